/** The certificate of constant delay: the longest path from an output to the next one, or to the end. */
import { planCode } from "./engine/plan.js";
import { type Code, lengthOf, Opcode, WORDS_PER_INSTRUCTION } from "./instructions.js";

/**
 * What an `Output` instruction is to its program. A delay runs from one that is "whole" through the next that is not
 * a "part" of an output. After the "report" of a failure there is no delay to measure.
 */
export type OutputRole = "whole" | "part" | "report";

export type DelayFinding =
  | { readonly kind: "bounded"; readonly bound: number }
  /** A cycle without an output is entered at the instruction `head`. `writesPart` if it has a part of one. */
  | { readonly kind: "loop"; readonly head: number; readonly writesPart: boolean }
  | { readonly kind: "no output" }
  | { readonly kind: "too many calls" };

/** Instructions without a jump between them, as one chain of calls reaches them. */
interface Stretch {
  /** Stretches are numbered as they are found from the start, so a loop's head has the least number in it. */
  readonly number: number;
  readonly start: number;
  length: number;
  role?: OutputRole;
  next: Stretch[];
  /** From its start through the end of the delay. `ON_PATH` while that is being worked out. */
  longest?: number;
}

const ON_PATH = -1;
const UNKNOWN = "?";
/** Chains of calls can be exponentially many. Following this many instructions beyond the code's own takes a second. */
const MOST_REPEATED = 2 ** 22;
const COST_OF_STRETCH = 8;

/**
 * The control flow, with a copy of each routine for each chain of calls to it. A chain is the state of the return
 * bits, one character each. A bit is known from the `Cst` that sets it until it is tested or loaded, and a test of
 * one that is not known may go either way, so every run is a path here.
 */
function stretchesOf(
  code: Code,
  roleOf: (at: number) => OutputRole,
  returnBits: readonly number[],
  cuts: readonly number[] = [],
) {
  const { origin, words } = code;
  const length = lengthOf(code);
  const { startsBlock } = planCode(code);
  for (const cut of cuts) startsBlock[cut - origin] = 1;
  const placeOf = new Map(returnBits.map((register, place) => [register, place]));
  const found: [Stretch, string][] = [];
  const byChain = new Map<string, Map<number, Stretch>>();
  const reach = (start: number, chain: string): Stretch[] => {
    if (start === length) return [];
    const known = byChain.get(chain) ?? byChain.set(chain, new Map()).get(chain)!;
    if (!known.has(start)) {
      known.set(start, { number: found.length, start, length: 0, next: [] });
      found.push([known.get(start)!, chain]);
    }
    return [known.get(start)!];
  };
  const withBit = (chain: string, place: number | undefined, value: string): string =>
    place === undefined ? chain : chain.slice(0, place) + value + chain.slice(place + 1);

  function follow(stretch: Stretch, chain: string): Stretch[] {
    for (let at = stretch.start; ;) {
      const word = at++ * WORDS_PER_INSTRUCTION;
      const [opcode, place, second] = [words[word], placeOf.get(words[word + 1]), words[word + 2]];
      stretch.length++;
      if (opcode === Opcode.Halt) return [];
      if (opcode === Opcode.Jzero) {
        const bit = place === undefined ? UNKNOWN : chain[place];
        const targets = [...(bit === "1" ? [] : [second]), ...(bit === "0" ? [] : [words[word + 3]])];
        return targets.flatMap((target) => reach(target - origin, withBit(chain, place, UNKNOWN)));
      }
      if (opcode === Opcode.Output) stretch.role = roleOf(origin + at - 1);
      else if (opcode === Opcode.Cst) chain = withBit(chain, place, second === 0 ? "0" : "1");
      else if (opcode !== Opcode.Store) chain = withBit(chain, place, UNKNOWN);
      if (stretch.role || startsBlock[at] === 1) return reach(at, chain);
    }
  }

  reach(0, UNKNOWN.repeat(returnBits.length));
  let allowance = (1 + COST_OF_STRETCH) * length + MOST_REPEATED;
  for (const [stretch, chain] of found) {
    stretch.next = follow(stretch, chain);
    allowance -= stretch.length + COST_OF_STRETCH;
    if (allowance < 0) return undefined;
  }
  return found.map(([stretch]) => stretch);
}

const longestOf = (stretches: readonly Stretch[]): number =>
  stretches.reduce((most, { longest }) => Math.max(most, longest!), 0);

const withinDelay = ({ role, next }: Stretch): Stretch[] => (role === "whole" || role === "report" ? [] : next);

/** Sets `longest` for all that `first` leads to, by a depth-first search. Gives a cycle if it meets one. */
function measureFrom(first: Stretch, onward = withinDelay): Stretch[] | undefined {
  const path = first.longest === undefined ? [first] : [];
  for (let last; (last = path.at(-1));) {
    last.longest = ON_PATH;
    const next = onward(last);
    const open = next.find(({ longest }) => longest === undefined || longest === ON_PATH);
    if (open?.longest === ON_PATH) return path.slice(path.indexOf(open));
    if (open) path.push(open);
    else path.pop()!.longest = last.length + longestOf(next);
  }
  return undefined;
}

/** The bound holds whatever N, the memory and the input are. `returnBits` are those of the code's image. */
export function longestDelay(
  code: Code,
  roleOf: (at: number) => OutputRole = () => "whole",
  returnBits: readonly number[] = [],
): DelayFinding {
  const isWhole = (word: number, at: number) =>
    word === Opcode.Output &&
    at % WORDS_PER_INSTRUCTION === 0 &&
    roleOf(code.origin + at / WORDS_PER_INSTRUCTION) === "whole";
  if (!code.words.some(isWhole)) return { kind: "no output" };
  const stretches = stretchesOf(code, roleOf, returnBits);
  if (!stretches) return { kind: "too many calls" };
  const outputs = stretches.filter(({ role }) => role === "whole");
  if (outputs.length === 0) return { kind: "no output" };
  const starts = outputs.flatMap(({ next }) => next);
  for (const start of starts) {
    const cycle = measureFrom(start);
    if (!cycle) continue;
    const head = cycle.reduce((earliest, stretch) => (stretch.number < earliest.number ? stretch : earliest));
    return { kind: "loop", head: code.origin + head.start, writesPart: cycle.some(({ role }) => role === "part") };
  }
  return { kind: "bounded", bound: longestOf(starts) };
}

/** The longest path from one of `starts` up to the next, or through the end. Null if there is no bound on that. */
export function longestStep(code: Code, starts: readonly number[], returnBits: readonly number[] = []): number | null {
  const offsets = new Set(starts.map((start) => start - code.origin));
  const isStart = ({ start }: Stretch): boolean => offsets.has(start);
  const firsts = stretchesOf(code, () => "part", returnBits, starts)?.filter(isStart);
  const onward = ({ next }: Stretch): Stretch[] => next.filter((stretch) => !isStart(stretch));
  return firsts?.every((first) => !measureFrom(first, onward)) ? longestOf(firsts) : null;
}
