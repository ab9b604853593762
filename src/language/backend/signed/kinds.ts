/** Tests of a value's kind, and of identity. Each takes only the steps that the value's type leaves open. */
import type { Builder, Word } from "../../../compiler/index.js";
import type { Flow, Jump } from "./flow.js";
import type { Layout } from "./layout.js";
import {
  isWithin,
  lowestKind,
  NATURAL,
  NEGATIVE,
  NEVER,
  SMALL,
  SPECIAL,
  TOP,
  type Type,
  UNSET,
  type Value,
  ZERO,
} from "./types.js";

/** The kinds whose cell holds 0. */
const BLANK = NEGATIVE | SPECIAL;

const countOf = (type: Type): number => type.toString(2).replaceAll("0", "").length;

/** A word that is 0 exactly for the values of some kinds. */
interface Probe {
  readonly zeros: Type;
  readonly word: () => Word;
}

export class Kinds {
  private readonly code: Builder;

  constructor(
    private readonly flow: Flow,
    private readonly layout: Layout,
  ) {
    this.code = flow.code;
  }

  /** Runs `then`, which must jump away, if the value is of these kinds. Gives the value as it is otherwise. */
  when<Known extends Value>(value: Known, kinds: Type, then: (value: Known) => void): Known {
    const { code, flow } = this;
    if (!code.reachable) return { ...value, ...NEVER };
    if (value.type & kinds) {
      // Read here, the cell also serves the tests and the arithmetic that follow.
      if (!(value.type & UNSET)) code.read(value.word);
      const test = (hit: Jump): void => flow.block((miss) => this.decide(value.word, value.type, kinds, hit, miss));
      flow.when(true, test, () => then(flow.narrow(value, kinds)));
    }
    return flow.narrow(value, ~kinds);
  }

  /** The value, if it is of these kinds. `otherwise` must jump away. */
  only<Known extends Value>(value: Known, kinds: Type, otherwise: (value: Known) => void): Known {
    return this.when(value, ~kinds, otherwise);
  }

  /** Jumps if x and y are the same word. */
  whenIdentical(x: Value, y: Value, jump: Jump): void {
    const { code, flow } = this;
    const shared = x.type & y.type;
    if (!shared) return;
    const same = (): void => {
      flow.narrow(x, shared);
      flow.narrow(y, shared);
      if (code.reachable) jump();
    };
    flow.block((differ) => {
      this.when(x, BLANK, () => {
        if (shared & BLANK) flow.ifNonzero(this.seenThrough(x.word, y.word, 1, code.load(y.word)), same);
        differ();
      });
      if (shared & ~BLANK) flow.ifZero(this.seenThrough(x.word, y.word, 0, code.load(y.word)), same);
    });
  }

  /** The paper's Equal: the cell at `address` while `mark` stands in the cell at `marked`, which holds `usual`. */
  private seenThrough(address: Word, marked: Word, mark: Word, usual: Word): Word {
    this.code.store(marked, mark);
    const seen = this.code.load(address);
    this.code.store(marked, usual);
    return seen;
  }

  private decide(word: Word, type: Type, wanted: Type, hit: Jump, miss: Jump): void {
    if (isWithin(type, wanted)) return hit();
    if (!(type & wanted)) return miss();
    const splitting = this.probes(word, type).filter(({ zeros }) => type & zeros && type & ~zeros);
    const settles = ({ zeros }: Probe): boolean => [wanted, ~wanted].some((side) => (type & zeros) === (type & side));
    const probe = splitting.find(settles) ?? splitting.at(0) ?? this.probeForOne(word, type, wanted);
    this.flow.ifZero(probe.word(), () => this.decide(word, type & probe.zeros, wanted, hit, miss));
    this.decide(word, type & ~probe.zeros, wanted, hit, miss);
  }

  /** Those that are safe on this type, the cheapest first. Following cells ends soonest for a natural, then an array. */
  private probes(word: Word, type: Type): Probe[] {
    const { code, layout } = this;
    if (type & UNSET) return [{ zeros: UNSET, word: () => word }];
    const follow = (times: number): Word => (times === 0 ? word : code.read(follow(times - 1)));
    const probes: (Probe | false)[] = [
      { zeros: BLANK, word: () => follow(1) },
      !(type & BLANK) && { zeros: NATURAL, word: () => follow(2) },
      !(type & (BLANK | NATURAL)) && { zeros: this.flow.analysis.arrays, word: () => follow(3) },
      isWithin(type, SMALL | SPECIAL) && { zeros: ZERO | SPECIAL, word: () => layout.magnitude(word) },
      isWithin(type, NATURAL) && { zeros: TOP, word: () => code.read(code.add(word, 1)) },
    ];
    return probes.filter((probe) => probe !== false);
  }

  /** For a type of special values only, or of tagged ones only. It singles out a kind from the side that has fewer. */
  private probeForOne(word: Word, type: Type, wanted: Type): Probe {
    const [inside, outside] = [type & wanted, type & ~wanted];
    const kind = lowestKind(inside === lowestKind(inside) || countOf(inside) <= countOf(outside) ? inside : outside);
    const marked = this.layout.single(kind).word;
    return kind & SPECIAL
      ? { zeros: ~kind, word: () => this.seenThrough(word, marked, marked, 0) }
      : { zeros: kind, word: () => this.seenThrough(this.code.read(word), marked, 0, marked) };
  }
}
