/** The paper's closure under composition: an expression over operations is itself an operation. */
import type { Builder } from "../compiler/index.js";
import type { Image } from "../machine/image.js";
import { CATALOGUE } from "../operations/catalogue.js";
import { compileOperations, type CompileOptions } from "../operations/compile.js";
import { RADIX_B } from "../operations/digits/radix.js";
import { ifAnyNonzero } from "../operations/digits/vector.js";
import { literal } from "../operations/numbers/constants.js";
import { bit, commonRadix, mergeNumbers, type Natural } from "../operations/numbers/natural.js";
import { call, type Failures, forParts, ifIsZero, type Operation } from "../operations/operation.js";
import { enforce, type Limits, withDefaults, withinProgramLimit } from "./limits.js";
import { fail, type Place, Source } from "./syntax/parse.js";
import { type Syntax, type Term, TermReader } from "./syntax/terms.js";

interface Operand {
  readonly kind: "operand";
  readonly place: Place;
  readonly position: number;
}

type Expression = Term<Operand>;

class ExpressionReader extends TermReader<Operand> {
  /** In order of first use. */
  readonly operands: string[] = [];
  private nodes = 0;

  read(): Expression {
    const [first, second] = this.source.program.body;
    if (!first) fail("The expression is empty.", { line: 1, column: 1 });
    if (first.type !== "ExpressionStatement") this.source.fail("Expected an expression, not a statement.", first);
    if (second) this.source.fail("Expected one expression, but another starts here.", second);
    return this.term(first.expression);
  }

  protected count(): void {
    enforce(this.source.limits, "expressionNodes", ++this.nodes);
  }

  protected own(node: Syntax, place: Place): Operand | undefined {
    if (node.type !== "Identifier") return undefined;
    if (!this.operands.includes(node.name)) this.operands.push(node.name);
    return { kind: "operand", place, position: this.operands.indexOf(node.name) };
  }
}

/** True if the term is at least each of its arguments, so that it is too large whenever one of them is. */
function isAtLeastItsArguments({ operation, args }: Extract<Expression, { kind: "apply" }>): boolean {
  if (operation.name === "mult") return args.some((factor) => factor.kind === "literal" && factor.value > 0);
  return operation.name === "add";
}

function evaluate(code: Builder, root: Expression, operands: readonly Natural[], failures: Failures): Natural {
  /** A choice between operands and literals stays in their base. What else a branch gives is known only inside it. */
  const radixFor = (...options: Expression[]) =>
    options.every(({ kind }) => kind === "operand" || kind === "literal")
      ? commonRadix(code, ...options.map(part))
      : RADIX_B;

  const part = (term: Expression): Natural => value(term, forParts(failures));

  function value(term: Expression, failures: Failures): Natural {
    // After a failure that is certain, such as x / 0, nothing more can run.
    if (!code.reachable) return bit(0);
    const step = (body: () => Natural): Natural => (code.reachable ? code.step(term.place.text, body) : bit(0));
    switch (term.kind) {
      case "literal":
        return literal(code, term.value);
      case "operand":
        return operands[term.position];
      case "apply": {
        const args = term.args.map((arg) => (isAtLeastItsArguments(term) ? value(arg, failures) : part(arg)));
        return step(() => call(code, term.operation, args, failures));
      }
      case "not": {
        const operand = part(term.operand);
        return step(() => bit(code.merge((give) => ifIsZero(code, operand, () => give([1])))[0] ?? 0));
      }
      case "&&":
      case "||": {
        const left = part(term.left);
        return step(() =>
          mergeNumbers(code, radixFor(term.left, term.right), (give) => {
            if (term.kind === "&&") ifIsZero(code, left, () => give(bit(0)));
            else ifAnyNonzero(code, left.digits, () => give(left));
            give(value(term.right, failures));
          }),
        );
      }
      case "?:": {
        const test = part(term.test);
        return step(() =>
          mergeNumbers(code, radixFor(term.then, term.otherwise), (give) => {
            ifAnyNonzero(code, test.digits, () => give(value(term.then, failures)));
            give(value(term.otherwise, failures));
          }),
        );
      }
    }
  }
  return value(root, failures);
}

/**
 * The operation that an expression computes. Its operands are the names in order of first use, and its functions
 * are `operations`. Throws `SourceError` or `LimitExceeded`.
 */
export function composedOperation(
  source: string,
  operations: readonly Operation[] = CATALOGUE,
  limits?: Partial<Limits>,
): Operation {
  const reader = new ExpressionReader(new Source(source, withDefaults(limits)), operations);
  const root = reader.read();
  return {
    name: "expression",
    operands: reader.operands,
    summary: root.place.text,
    hasParts: true,
    apply: (code, operands, context) => evaluate(code, root, operands, context),
  };
}

export interface ExpressionOptions extends Omit<CompileOptions, "maxInstructions"> {
  readonly limits?: Partial<Limits>;
}

/** An image with one forward-only procedure, named "expression". Throws `SourceError` or `LimitExceeded`. */
export function compileExpression(source: string, { limits, ...options }: ExpressionOptions): Image {
  const operation = composedOperation(source, CATALOGUE, limits);
  return withinProgramLimit(withDefaults(limits), (maxInstructions) =>
    compileOperations([operation], { ...options, maxInstructions }),
  );
}
