/** The paper's Fundamental Lemma: a script with operations becomes code of the multi-memory RAM, which can only add. */
import type { Builder } from "../../compiler/index.js";
import { enforce, type Limits } from "../limits.js";
import type { Place } from "../syntax/parse.js";
import { type Arithmetic, isComparison } from "../backend/arithmetic.js";
import type { Checks } from "../backend/checks.js";
import type { Naturals } from "../backend/naturals.js";
import { type Location, Memory } from "./memory.js";
import { exactly, type Numbers, type Value, ZERO } from "../backend/numbers.js";
import type { Assignment, Call, Cell, Loop, Name, ScriptTerm, Statement } from "./tree.js";

/** Where `break`, `continue` and `return` lead. acorn has seen to it that each is there when it is used. */
interface Jumps {
  readonly break?: () => void;
  readonly continue?: () => void;
  readonly return?: (value: Value) => void;
}

export class Lowering {
  private readonly code: Builder;
  private readonly numbers: Numbers;
  private readonly checks: Checks;
  private readonly arithmetic: Arithmetic;
  private readonly memory: Memory;
  private blocksCounted = 0;
  private branchVariables = 0;

  constructor(
    naturals: Naturals,
    private readonly limits: Limits,
  ) {
    ({ code: this.code, numbers: this.numbers, checks: this.checks, arithmetic: this.arithmetic } = naturals);
    this.memory = new Memory(naturals);
  }

  statements(statements: readonly Statement[], jumps: Jumps = {}): void {
    for (const statement of statements) {
      if (this.code.reachable) this.onLine(statement.place, () => this.statement(statement, jumps));
    }
  }

  private statement(statement: Statement, jumps: Jumps): void {
    const { code, memory } = this;
    switch (statement.kind) {
      case "block":
        return memory.scope(() => this.statements(statement.statements, jumps));
      case "term":
        return void this.kept(statement.term);
      case "declare":
        return memory.bind(statement.binding, statement.value ? this.stored(statement.value) : ZERO);
      case "array":
        return memory.declareArray(statement.binding, statement.repeats);
      case "if":
        return code.block((end) => {
          code.block((otherwise) => {
            this.jumpIf(statement.test, false, otherwise);
            this.statement(statement.then, jumps);
            if (statement.otherwise) end();
          });
          if (statement.otherwise) this.statement(statement.otherwise, jumps);
        });
      case "loop":
        return this.loop(statement, jumps);
      case "break":
      case "continue":
        return jumps[statement.kind]!();
      case "return":
        return jumps.return!(statement.value ? this.value(statement.value) : ZERO);
    }
  }

  private loop({ before, body, update, after }: Loop, jumps: Jumps): void {
    this.code.loop((exit) => {
      if (before) this.jumpIf(before, false, exit);
      this.code.block((next) => this.statement(body, { ...jumps, break: exit, continue: next }));
      if (update) this.kept(update);
      if (after) this.jumpIf(after, false, exit);
    });
  }

  /** Calls `jump` where the truth of the term is `expected`. A condition never becomes a number on the way. */
  private jumpIf(term: ScriptTerm, expected: boolean, jump: () => void): void {
    const { code, arithmetic } = this;
    if (term.kind === "not") return this.jumpIf(term.operand, !expected, jump);
    if (term.kind === "&&" || term.kind === "||") {
      const deciding = term.kind === "||";
      return code.block((skip) => {
        this.jumpIf(term.left, deciding, deciding === expected ? jump : skip);
        this.jumpIf(term.right, expected, jump);
      });
    }
    this.onLine(term.place, () => {
      if (term.kind !== "apply" || !isComparison(term.operation)) {
        return arithmetic.when(arithmetic.isNonzero(this.value(term)), expected, jump);
      }
      const [x, y] = term.args.map((argument) => this.value(argument));
      this.named(term.place, () => arithmetic.when(arithmetic.compare(term.operation, x, y), expected, jump));
    });
  }

  private value(term: ScriptTerm): Value {
    return this.code.reachable ? this.onLine(term.place, () => this.evaluate(term)) : ZERO;
  }

  private kept(term: ScriptTerm): Value {
    return this.numbers.keep(this.value(term));
  }

  private evaluate(term: ScriptTerm): Value {
    const { code, numbers, checks, arithmetic } = this;
    switch (term.kind) {
      case "literal":
        return numbers.literal(term.value);
      case "N":
        return numbers.givenN();
      case "name":
      case "cell":
        return this.locate(term).get();
      case "read":
        return this.named(term.place, () => checks.input());
      case "readAt": {
        const position = this.value(term.value);
        return this.named(term.place, () => checks.input(position));
      }
      case "output": {
        const value = this.value(term.value);
        this.named(term.place, () => code.output(checks.word(value, "output").word));
        return ZERO;
      }
      case "apply": {
        const args = term.args.map((argument) => this.value(argument));
        return code.reachable ? this.named(term.place, () => arithmetic.apply(term.operation, args)) : ZERO;
      }
      case "not":
        return numbers.merge((give) => this.jumpIf(term, true, () => give(exactly(1))));
      case "&&":
      case "||":
        return numbers.merge((give) => {
          const left = this.value(term.left);
          arithmetic.when(arithmetic.isNonzero(left), term.kind === "||", () => give(term.kind === "||" ? left : ZERO));
          give(this.value(term.right));
        });
      case "?:":
        return numbers.merge((give) => {
          code.block((otherwise) => {
            this.jumpIf(term.test, false, otherwise);
            give(this.value(term.then));
          });
          give(this.value(term.otherwise));
        });
      case "sequence":
        return term.terms.reduce<Value>((_, part) => this.kept(part), ZERO);
      case "assign":
        return this.assign(term);
      case "call":
        return this.inline(term);
    }
  }

  private stored(term: ScriptTerm): Value {
    const value = this.value(term);
    return this.onLine(term.place, () => this.named(term.place, () => this.numbers.keep(this.checks.stored(value))));
  }

  private locate(target: Name | Cell): Location {
    if (target.kind === "name") return this.memory.variable(target);
    const index = this.value(target.index);
    return this.memory.cell(target.array, this.named(target.place, () => this.checks.word(index, "index")).word);
  }

  private assign(assignment: Assignment): Value {
    const { arithmetic } = this;
    const { target, keptIf } = assignment;
    const location = this.locate(target);
    if (keptIf === undefined) return this.store(location, assignment);
    return this.numbers.merge((give) => {
      const old = location.get();
      arithmetic.when(arithmetic.isNonzero(old), keptIf, () => give(old));
      give(this.store(location, assignment));
    });
  }

  private store(location: Location, { place, operation, value: term, givesOldValue }: Assignment): Value {
    const old = operation ? location.get() : ZERO;
    const value = this.value(term);
    if (!this.code.reachable) return ZERO;
    return this.named(place, () => {
      const result = this.checks.stored(operation ? this.arithmetic.apply(operation, [old, value]) : value);
      location.set(this.numbers.keep(result));
      return givesOldValue ? old : result;
    });
  }

  private inline({ routine, args }: Call): Value {
    const { memory } = this;
    const passed = args.map(
      (argument) => (argument.kind === "name" && memory.arrayNamed(argument)) || this.stored(argument),
    );
    const run = (): Value =>
      this.numbers.merge((give) =>
        memory.scope(() => {
          routine.parameters.forEach((parameter, at) => memory.bind(parameter, passed[at]));
          this.statements(routine.body, { return: give });
        }),
      );
    return routine.isIsolated ? memory.isolate(run) : run();
  }

  private named<T>({ text }: Place, body: () => T): T {
    return this.code.step(text, body);
  }

  private onLine<T>({ line }: Place, body: () => T): T {
    const { blocks } = this.code;
    const result = this.code.annotate({ line }, body);
    this.branchVariables += (blocks.length - this.blocksCounted) * this.memory.registersInScope;
    this.blocksCounted = blocks.length;
    enforce(this.limits, "branchVariables", this.branchVariables);
    return result;
  }
}
