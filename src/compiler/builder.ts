import type { Note } from "../machine/trail.js";
import { Emitter } from "./emitter.js";
import { type Allowance, Block, type Graph, type Routine, type Word } from "./graph.js";
import { type Bound, growth, growthOf, multiplyGrowth } from "./growth.js";

/** A variable of the multi-memory RAM. It lives until the end of the step, block, branch or loop that declared it. */
export interface Variable {
  value: Word;
}

/** A jump whose target is not built yet, with the variables' values as it leaves. */
interface PendingJump {
  readonly from: Block;
  readonly step: number;
  readonly values: Word[];
}

type Body = () => void;

/**
 * The paper's multi-memory RAM, with the conditions and loops of its "algorithmic conventions".
 * Callbacks run once, now, to generate code. A word may be used only where its computation has surely run:
 * take one out of a branch, block or loop through a variable or `merge`.
 */
export class Builder extends Emitter {
  private variables: Variable[] = [];
  /** What each variable holds at this point of the code. */
  private values: Word[] = [];
  /** That of the innermost counted loop around this point of the code. */
  private enclosing: Allowance = { rounds: growth(1, 0) };

  variable(initial: Word = 0): Variable {
    const slot = this.variables.length;
    const valuesInScope = (): Word[] => {
      if (this.variables[slot] !== variable) throw new Error("A variable was used outside its scope.");
      return this.values;
    };
    const variable: Variable = {
      get value() {
        return valuesInScope()[slot];
      },
      set value(word) {
        valuesInScope()[slot] = word;
      },
    };
    this.variables.push(variable);
    this.values.push(initial);
    return variable;
  }

  /** Adds to a variable. */
  increase(variable: Variable, amount: Word = 1): void {
    variable.value = this.add(variable.value, amount);
  }

  /** Names a step of the algorithm, for listings and traces. */
  step<T>(name: string, body: () => T): T {
    const declared = this.variables.length;
    const result = this.annotate({ path: [...this.stepList.steps[this.currentStep].path, name] }, body);
    this.variables.length = this.values.length = declared;
    return result;
  }

  ifZero(test: Word, then: Body, otherwise?: Body): void {
    this.branch(test, then, otherwise);
  }

  ifNonzero(test: Word, then: Body, otherwise?: Body): void {
    this.branch(test, otherwise, then);
  }

  /** Runs `body`, in which `exit()` jumps to just past it. */
  block(body: (exit: Body) => void): void {
    const declared = this.variables.length;
    const jumps: PendingJump[] = [];
    const { scopeNote } = this;
    this.scoped(() => body(() => this.leave(jumps, declared)));
    if (jumps.length > 0) this.leave(jumps, declared);
    this.join(jumps);
    this.returnTo(scopeNote);
  }

  /** Repeats `body` until it calls `exit()`. `again()` starts the next round at once. */
  loop(body: (exit: Body, again: Body) => void): void {
    this.block((exit) => {
      if (!this.open) return;
      const head = new Block();
      head.parameters = this.values.map(() => this.node("parameter", []));
      const again = (): void =>
        this.close({ kind: "jump", target: head, args: this.values.slice(0, head.parameters.length) });
      again();
      this.enter(head, head.parameters);
      const { line } = this.stepList.steps[this.currentStep];
      const round = (): void => {
        body(exit, again);
        again();
      };
      if (line === undefined) round();
      else this.annotate({ loopLine: line }, round);
    });
  }

  /** Lets the loops that share it start `count` rounds in all, each time that the run passes this point. */
  allowance(count: Bound): Allowance {
    const [each, passes] = [growthOf(count), this.enclosing.rounds];
    return { rounds: each && passes && multiplyGrowth(each, passes) };
  }

  /**
   * A `loop` that starts at most `count` rounds, the one that exits included. The bound on a table's fill is made of
   * these counts. An allowance made further out counts the rounds of an inner loop over all its runs.
   */
  loopAtMost(count: Bound | Allowance, body: (exit: Body, again: Body) => void): void {
    const outer = this.enclosing;
    this.enclosing = typeof count === "object" && "rounds" in count ? count : this.allowance(count);
    this.loop((exit, again) => {
      this.open!.allowance = this.enclosing;
      body(exit, again);
    });
    this.enclosing = outer;
  }

  /** The words that `body` passes to `give`, which also jumps out of it. A shorter list is padded with zeros. */
  merge(body: (give: (words: readonly Word[]) => void) => void): Word[] {
    const declared = this.variables.length;
    const jumps: PendingJump[] = [];
    const give = (words: readonly Word[]): void => this.leave(jumps, declared, words);
    const { scopeNote } = this;
    this.scoped(() => body(give));
    give([]);
    const longest = Math.max(declared, ...jumps.map(({ values }) => values.length));
    for (const { values } of jumps) while (values.length < longest) values.push(0);
    this.join(jumps);
    this.returnTo(scopeNote);
    return this.values.splice(declared);
  }

  /** A place for `goto`. No variable may be in scope there. */
  label(): Block {
    return Object.assign(new Block(), { isLabel: true });
  }

  goto(label: Block): void {
    this.close({ kind: "jump", target: label, args: [] });
  }

  /** Builds the code at a label, which must end in a `goto` or a halt. Other labels' code sees none of its words. */
  atLabel(label: Block, body: Body): void {
    this.enter(label, []);
    this.scoped(body);
  }

  /** Builds code that stands apart from the present code, and sees none of its words and variables. */
  separately(body: Body): Graph {
    const { blocks, open, variables, values, computed, computedOrder, scopeNote } = this;
    const graph = [new Block()];
    this.scopeNote = undefined;
    [this.blocks, this.open, this.variables, this.values] = [graph, graph[0], [], []];
    this.computed = new Map();
    this.computedOrder = [];
    body();
    Object.assign(this, { blocks, open, variables, values, computed, computedOrder, scopeNote });
    return graph;
  }

  /** The graph of a routine, whose `body` turns `arity` arguments into its result. */
  routineBody(arity: number, body: (args: Word[]) => Word): Graph {
    return this.separately(() => {
      const args = Array.from({ length: arity }, (_, at) => this.fetch(this.program.argument(at)));
      this.define(this.program.argument(0), body(args));
    });
  }

  call(routine: Routine, args: readonly Word[]): Word {
    if (!this.open) return 0;
    args.forEach((arg, at) => this.define(this.program.argument(at), arg));
    const target = new Block();
    this.note({ routine: "call" });
    this.close({ kind: "jump", target, args: [], through: routine });
    this.enter(target, this.values);
    this.note({ routine: "return" });
    return this.fetch(this.program.argument(0));
  }

  private branch(test: Word, whenZero?: Body, whenNonzero?: Body): void {
    if (!this.open) return;
    if (typeof test === "number") return this.scoped(test === 0 ? whenZero : whenNonzero);
    const arms = [whenZero, whenNonzero].map((body) => ({ body, block: new Block() }));
    this.close({ kind: "branch", ifZero: arms[0].block, otherwise: arms[1].block, args: [test] });
    // An empty arm goes first: variables then stay in their registers, and its jump can be dropped.
    if (!whenNonzero) arms.reverse();
    const before = this.values;
    const jumps: PendingJump[] = [];
    for (const { body, block } of arms) {
      this.enter(block, before);
      this.scoped(body);
      this.leave(jumps, before.length);
    }
    this.join(jumps);
  }

  /** Forgets, after `body`, the variables it declared and the expressions it computed. */
  private scoped(body?: Body): void {
    const declared = this.variables.length;
    const known = this.computedOrder.length;
    body?.();
    for (const key of this.computedOrder.splice(known)) this.computed.delete(key);
    this.variables.length = this.values.length = declared;
  }

  /** Where jumps from inner scopes meet. The note is a copy, so that an enclosing block sees that there were some. */
  private returnTo(scopeNote?: Note<Word>): void {
    if (scopeNote && scopeNote !== this.scopeNote) this.note({ ...scopeNote });
  }

  private enter(block: Block, values: readonly Word[]): void {
    this.blocks.push((this.open = block));
    this.values = [...values];
  }

  private leave(jumps: PendingJump[], declared: number, results: readonly Word[] = []): void {
    if (!this.open) return;
    jumps.push({ from: this.open, step: this.currentStep, values: this.values.slice(0, declared).concat(results) });
    this.open = undefined;
  }

  /** Opens the block that `jumps` lead to, with a parameter for each variable on which they differ. */
  private join(jumps: readonly PendingJump[]): void {
    if (jumps.length === 0) return;
    const [first] = jumps;
    if (jumps.length === 1 && first.from === this.blocks.at(-1)) {
      this.open = first.from;
      this.values = first.values;
      return;
    }
    const target = new Block();
    const differing: number[] = [];
    const values = first.values.map((value, slot) => {
      if (jumps.every((jump) => jump.values[slot] === value)) return value;
      const parameter = this.node("parameter", []);
      differing.push(slot);
      target.parameters.push(parameter);
      return parameter;
    });
    for (const { from, step, values } of jumps) {
      from.exit = { kind: "jump", target, args: differing.map((slot) => values[slot]) };
      from.exitStep = step;
    }
    this.enter(target, values);
  }
}
