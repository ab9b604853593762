/** Expressions and scripts by their documented meaning, on BigInt. It shares only acorn with the product. */
import { parse } from "acorn";
import { ORACLES } from "./oracles.js";

const OPERATIONS = { "+": "add", "-": "sub", "*": "mult", "/": "div", "%": "mod", "**": "pow" };
Object.assign(OPERATIONS, { "<<": "shl", ">>": "shr", "&": "and", "|": "or" });
const COMPARISONS = {
  "<": (x, y) => x < y,
  ">": (x, y) => x > y,
  "<=": (x, y) => x <= y,
  ">=": (x, y) => x >= y,
  "==": (x, y) => x === y,
  "!=": (x, y) => x !== y,
};

class Stop {
  constructor(code, node, value) {
    Object.assign(this, { code, line: node.loc.start.line, value: value?.toString() });
  }
}

function polyinv(value, ...coefficients) {
  const at = (k) => coefficients.reduceRight((sum, coefficient) => sum * k + coefficient, 0n);
  let [low, high] = [-1n, value];
  if (at(high) < value) return "undefined";
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    if (at(middle) >= value) high = middle;
    else low = middle;
  }
  return high;
}

class Evaluator {
  output = [];
  /** Every variable and array so far, as { value } or { cells }. */
  boxes = [];
  globals = Object.create(null);

  constructor(settings) {
    Object.assign(this, settings);
  }

  below(limit, value, node) {
    if (value >= limit) throw new Stop("register_bound", node, value);
    return value;
  }

  declare(scope, name, box) {
    this.boxes.push((scope[name] = box));
  }

  operate(name, operands, node) {
    const result =
      name === "polyinv" ? polyinv(...operands) : ORACLES[name](...operands, { N: this.N, limit: this.limit });
    if (typeof result === "string") throw new Stop(result, node);
    return result;
  }

  binary(operator, x, y, node) {
    const comparison = COMPARISONS[operator.slice(0, 2)];
    // In a script, a short shift by a constant is a product, which cannot overflow.
    if (operator === "<<" && this.words && node.right.type === "Literal" && y <= 16n) return x << y;
    return comparison ? BigInt(comparison(x, y)) : this.operate(OPERATIONS[operator], [x, y], node);
  }

  /** [get, set] */
  locate(node, scope) {
    if (node.type === "Identifier") return [() => scope[node.name].value, (value) => (scope[node.name].value = value)];
    const [box, index] = [scope[node.object.name], this.below(this.words, this.value(node.property, scope), node)];
    return [() => box.cells.get(index) ?? 0n, (value) => box.cells.set(index, value)];
  }

  stored(node, scope) {
    return this.below(this.storable, this.value(node, scope), node);
  }

  call(node, scope) {
    const { name } = node.callee;
    const routine = scope[name];
    if (!routine) {
      const args = node.arguments.map((argument) => this.value(argument, scope));
      if (name === "output") return (this.output.push(String(this.below(this.words, args[0], node))), 0n);
      if (name !== "read") return this.operate(name, args, node);
      if (this.input.length === 0) throw new Stop("input_exhausted", node);
      return this.below(this.words, BigInt(this.input.shift()), node);
    }
    const inner = Object.create(this.globals);
    node.arguments.forEach((argument, at) => {
      const box = scope[argument.name]?.cells ? scope[argument.name] : { value: this.stored(argument, scope) };
      this.declare(inner, routine.params[at].name, box);
    });
    const isIsolated = routine.body.body[0]?.directive === "isolated";
    const saved = isIsolated ? this.boxes.map((box) => [box, structuredClone(box)]) : [];
    const result = this.run(routine.body, inner)?.value ?? 0n;
    for (const [box, before] of saved) Object.assign(box, before);
    return result;
  }

  value(node, scope) {
    const value = (part) => this.value(part, scope);
    switch (node.type) {
      case "Literal":
        return BigInt(typeof node.value === "boolean" ? node.value : node.raw);
      case "Identifier":
      case "MemberExpression":
        return this.locate(node, scope)[0]();
      case "UnaryExpression":
        return BigInt(!value(node.argument));
      case "BinaryExpression":
        return this.binary(node.operator, value(node.left), value(node.right), node);
      case "LogicalExpression":
        return node.operator === "&&" ? value(node.left) && value(node.right) : value(node.left) || value(node.right);
      case "ConditionalExpression":
        return value(value(node.test) ? node.consequent : node.alternate);
      case "SequenceExpression":
        return node.expressions.map(value).at(-1);
      case "CallExpression":
        return this.call(node, scope);
      default: {
        const [get, set] = this.locate(node.left ?? node.argument, scope);
        const [old, right] = [get(), node.right ? value(node.right) : 1n];
        const result = node.operator === "=" ? right : this.binary(node.operator.slice(0, -1), old, right, node);
        set(this.below(this.storable, result, node));
        return node.prefix === false ? old : result;
      }
    }
  }

  /** Gives the jump that ended the statement, if any. */
  run(node, scope) {
    switch (node.type) {
      case "Program":
      case "BlockStatement": {
        const inner = node.type === "Program" ? scope : Object.create(scope);
        for (const each of node.body) if (each.type === "FunctionDeclaration") inner[each.id.name] = each;
        return node.body.reduce((jump, each) => jump ?? this.run(each, inner), undefined);
      }
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          const box = init?.elements ? { cells: new Map() } : { value: init ? this.stored(init, scope) : 0n };
          this.declare(scope, id.name, box);
        }
        return;
      case "IfStatement": {
        const branch = this.value(node.test, scope) ? node.consequent : node.alternate;
        return branch ? this.run(branch, scope) : undefined;
      }
      case "ForStatement":
      case "WhileStatement":
      case "DoWhileStatement":
        return this.loop(node, Object.create(scope));
      case "BreakStatement":
      case "ContinueStatement":
      case "ReturnStatement":
        return { type: node.type, value: node.argument && this.value(node.argument, scope) };
      case "ExpressionStatement":
        return void (node.directive || this.value(node.expression, scope));
    }
  }

  loop({ type, init, test, update, body }, scope) {
    if (init) this.run(init.declarations ? init : { type: "ExpressionStatement", expression: init }, scope);
    for (let skip = type === "DoWhileStatement"; skip || !test || this.value(test, scope); skip = false) {
      const jump = this.run(body, scope);
      if (jump?.type === "BreakStatement") return;
      if (jump?.type === "ReturnStatement") return jump;
      if (update) this.value(update, scope);
    }
  }
}

const read = (source) => parse(source, { ecmaVersion: 2022, locations: true });

function attempt(action, onStop) {
  try {
    return action();
  } catch (error) {
    if (error instanceof Stop) return onStop(error);
    throw error;
  }
}

/** A BigInt, "overflow" or "undefined". */
export function evaluateExpression(source, operands, { N, d }) {
  const evaluator = new Evaluator({ N: BigInt(N), limit: BigInt(N) ** BigInt(d) });
  const scope = Object.fromEntries(Object.entries(operands).map(([name, value]) => [name, { value }]));
  return attempt(
    () => evaluator.value(read(source).body[0].expression, scope),
    ({ code }) => code,
  );
}

/** { output }, and if the script fails also { code, line, value }. */
export function evaluateScript({ source, N, input = [], c = 16, d, power: exponent = 1 }) {
  const words = BigInt(c * N ** exponent);
  const power = BigInt(N ** exponent) ** BigInt(d ?? 1 + Math.ceil(Math.log2(c)));
  const limit = power > words ? power : words;
  const evaluator = new Evaluator({
    N: BigInt(N ** exponent),
    words,
    limit,
    storable: d ? limit : words,
    input: [...input],
  });
  const { output, globals } = evaluator;
  globals.N = { value: BigInt(N) };
  return attempt(
    () => (evaluator.run(read(source), globals), { output }),
    ({ code, line, value }) => ({ output, code: code === "overflow" ? "register_bound" : code, line, value }),
  );
}
