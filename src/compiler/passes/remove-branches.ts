/**
 * The paper's reduction of a constant-time procedure to one addition expression.
 * Every block runs. Each gets a bit that says whether the procedure would have reached it, and where paths meet,
 * a value is the sum over the paths of bit * value, as in the paper's z = sum of v(theta_k) * b_k.
 */
import { Builder } from "../builder.js";
import { type Block, isTemporary, type Node, type Word } from "../graph.js";

/** The two table reads that stand in for tests. */
export interface Gates {
  /** 1 if word = 0, else 0. */
  isZero(code: Builder, word: Word): Word;
  /** bit * word. */
  keepIf(code: Builder, bit: Word, word: Word): Word;
}

interface Path {
  readonly taken: Word;
  readonly args: readonly Word[];
  /** How many words have been output on it. */
  readonly outputs: number;
}

/**
 * Rebuilds `source` without branches. It must have no loop and no store, read its input before it branches,
 * and keep its table reads in range on branches not taken (see `Emitter.guard`).
 * A path that halts after fewer outputs than another gives meaningless words for the rest.
 */
export function removeBranches(source: Builder, gates: Gates): Builder {
  const code = new Builder(source.program, undefined, source.stepList);
  const rebuilt = new Map<Node, Word>();
  const translate = (word: Word): Word => (isTemporary(word) ? rebuilt.get(word)! : word);
  const keepIf = (bit: Word, word: Word): Word =>
    bit === 1 || word === 0 ? word : word === 1 ? bit : gates.keepIf(code, bit, word);
  const choose = (options: readonly { taken: Word; word: Word }[]): Word =>
    options.every(({ word }) => word === options[0].word)
      ? options[0].word
      : code.add(...options.map(({ taken, word }) => keepIf(taken, word)));

  const arriving = new Map<Block, Path[]>([[source.blocks[0], [{ taken: 1, args: [], outputs: 0 }]]]);
  const done = new Set<Block>();
  const lead = (target: Block, path: Path): void => {
    if (done.has(target)) throw new Error("A loop cannot become an addition expression.");
    arriving.set(target, [...(arriving.get(target) ?? []), path]);
  };
  const outputs: { taken: Word; word: Word; step: number }[][] = [];
  let halted = false;

  for (const block of source.blocks) {
    const paths = arriving.get(block)!;
    arriving.delete(block);
    done.add(block);
    let written = paths[0].outputs;
    if (paths.some((path) => path.outputs !== written))
      throw new Error("Paths that meet must have output equally many words.");
    const taken = arriving.size === 0 && !halted ? 1 : code.add(...paths.map((path) => path.taken));
    block.parameters.forEach((parameter, at) => {
      code.currentStep = parameter.step;
      rebuilt.set(parameter, choose(paths.map((path) => ({ taken: path.taken, word: path.args[at] }))));
    });

    for (const node of block.nodes) {
      const { kind, step } = node;
      const args = node.args.map(translate);
      code.currentStep = step;
      if (kind === "output") (outputs[written++] ??= []).push({ taken, word: args[0], step });
      else if (kind === "sum") rebuilt.set(node, code.add(...args));
      else if (kind === "load") rebuilt.set(node, code.read(args[0]));
      else if (kind === "guard") rebuilt.set(node, keepIf(taken, args[0]));
      else if (kind === "div" || kind === "mod") rebuilt.set(node, code[kind](args[0], args[1]));
      else if (kind === "getN") rebuilt.set(node, code.getN());
      else if (kind === "input" && taken === 1) rebuilt.set(node, code.input());
      else throw new Error(`This ${kind} cannot be part of an addition expression.`);
    }

    const { exit } = block;
    const args = exit.args.map(translate);
    code.currentStep = block.exitStep;
    if (exit.kind === "jump") lead(exit.target, { taken, args, outputs: written });
    else if (exit.kind === "branch") {
      const zero = gates.isZero(code, args[0]);
      lead(exit.ifZero, { taken: keepIf(taken, zero), args: [], outputs: written });
      lead(exit.otherwise, { taken: keepIf(taken, gates.isZero(code, zero)), args: [], outputs: written });
    } else halted = true;
  }

  for (const options of outputs) {
    code.currentStep = options.at(-1)!.step;
    code.output(choose(options));
  }
  code.halt();
  return code;
}
