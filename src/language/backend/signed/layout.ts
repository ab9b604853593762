/**
 * Where values lie. Every value is one word, and every such word is an address, so one Load tells much about it.
 *
 * With M = c * N + floor, the small integer v is the word Z + v, where Z = 3M past the first table. That leaves room
 * for a table at the sum of two such words, so neither of the look-ups that follow has an address to add:
 *
 *     at Z + v       the word of -v - 1 for 0 <= v < M, and otherwise 0
 *     at 2Z + s      the word of s for -M <= s < M, and otherwise 0
 *     at 2Z + 3M + v v itself for v >= 0, and the word of -v - 1 for v < 0
 *
 * The special values lie just below Z - M, and have 0 in both their cells. Anything else points to the heap: an array
 * to its length, and the rest to a tag. A tag is a cell that holds its own address.
 */
import { type Builder, type Node, Table, type Word } from "../../../compiler/index.js";
import type { Cells } from "../../../machine/trail.js";
import { compute, constant, type Linear, plus, sizeOf, times, total } from "../bounds.js";
import { peek } from "../peek.js";
import { kindsOf, NEGATIVE, POSITIVE, SMALL, SPECIAL, type Type, type Value, ZERO } from "./types.js";

const SPECIALS = kindsOf(SPECIAL);

/** Stores what `round` gives, as pairs of address and value, for each word from `first` up to `end`. */
function sweep(code: Builder, first: Word, end: Word, round: (word: Word) => [Word, Word][]): void {
  const word = code.variable(first);
  code.store(end, 1);
  code.loop((exit) => {
    for (const [address, value] of round(word.value)) code.store(address, value);
    code.increase(word);
    code.ifNonzero(code.load(word.value), exit);
  });
  code.store(end, 0);
}

function integerTable(M: Linear): Table {
  const firstCell = { word: (code: Builder) => code.program.freeCell, atMost: [] };
  return new Table({
    name: "INTEGERS",
    summary: "For signed integers below M = c * N in size: complements, sums within range, and magnitudes.",
    size: total([sizeOf(times(M, 10)), firstCell], 0),
    registers: ["the integer 0", "distance to the magnitudes"],
    fill(code, self) {
      const at = (multiple: number, less = 0): Word =>
        self.address(code, compute(code, plus(times(M, multiple), constant(-less))));
      const [zero, distance] = [self.register(code, 0), self.register(code, 1)];
      code.define(zero, at(3));
      code.define(distance, at(6));
      const [least, minusOne, end] = [at(2), at(3, 1), at(4)];
      code.step("sums", () => {
        const sum = code.variable(least);
        sweep(code, code.add(zero, least), code.add(zero, end), (address) => {
          const { value } = sum;
          code.increase(sum);
          return [[address, value]];
        });
      });
      code.step("complements and magnitudes", () => {
        const [complement, magnitude] = [code.variable(minusOne), code.variable(0)];
        sweep(code, zero, end, (word) => {
          const [negative, plain] = [complement.value, magnitude.value];
          complement.value = code.load(code.add(negative, minusOne));
          code.increase(magnitude);
          return [
            [word, negative],
            [code.add(word, distance), plain],
            [code.add(negative, distance), word],
          ];
        });
      });
    },
  });
}

export class Layout {
  /** The heap's first free address, less Z. Adding an index's word to such a place gives the element's address. */
  private readonly free: Node;
  private readonly table: Table;
  /** Registers that the set-up computes, by name. */
  private readonly settled = new Map<string, { readonly register: Node; readonly compute: () => Word }>();
  /** By the kind's digits in base 32, since a Map is slow to tell large powers of two apart. */
  private readonly tags = new Map<string, { readonly kind: Type; readonly register: Node }>();
  private isSettingUp = false;
  /** How many times M cells the program takes from the heap whatever it does. */
  reserved = 0;

  constructor(
    private readonly code: Builder,
    readonly M: Linear,
  ) {
    this.table = integerTable(M);
    this.free = code.program.nameRegister("free place");
    // Twice its address must lie within the table, so nothing large may come before it.
    code.program.firstTables.push(this.table);
  }

  /** The cells that lie in front of the heap, beside the tables. */
  get overhead(): Linear {
    return plus(times(this.M, 3), constant(this.tags.size));
  }

  get zero(): Word {
    return this.table.register(this.code, 0);
  }

  /** A word that depends on N at most, so that the set-up computes it. */
  ready(name: string, compute: () => Word): Word {
    if (this.isSettingUp) return compute();
    if (!this.settled.has(name)) this.settled.set(name, { register: this.code.program.nameRegister(name), compute });
    return this.settled.get(name)!.register;
  }

  /** For an integer that is below the floor in size, and so is small for every N. */
  small(value: number): Value {
    const { code, zero } = this;
    if (value === 0) return { word: zero, type: ZERO, constant: 0 };
    const word = this.ready(`the integer ${value}`, () =>
      value > 0 ? code.add(zero, value) : code.read(code.add(zero, -value - 1)),
    );
    return { word, type: value > 0 ? POSITIVE : NEGATIVE, constant: value };
  }

  /** The one value of a special kind, or the tag of any other. A tag is itself a value of its kind. */
  single(type: Type): Value {
    const { code, table } = this;
    const position = SPECIALS.indexOf(type);
    if (position >= 0) {
      const place = plus(times(this.M, 2), constant(-1 - position));
      return { word: this.ready(`special value ${position}`, () => table.address(code, compute(code, place))), type };
    }
    const key = type.toString(32);
    if (!this.tags.has(key)) {
      if (this.isSettingUp) throw new Error("The set-up has placed the tags already.");
      this.tags.set(key, { kind: type, register: code.program.nameRegister(`tag ${this.tags.size}`) });
    }
    return { word: this.tags.get(key)!.register, type };
  }

  /** The word of x + y + extra for the words of two small integers, or 0 if that is not small. */
  sum(x: Word, y: Word, extra = 0): Word {
    return this.code.read(this.code.add(x, y, extra));
  }

  /** For a natural number its plain value, for a negative one its complement's word, and for a special value 0. */
  magnitude(word: Word): Word {
    return this.code.read(this.code.add(word, this.table.register(this.code, 1)));
  }

  /** The place of so many fresh cells, which hold 0. Nothing is ever freed. A full heap traps on the register bound. */
  allocatePlace(cells: Word): Word {
    const place = this.code.fetch(this.free);
    this.code.define(this.free, this.code.add(place, cells));
    return place;
  }

  /** The address of fresh cells, of which the first hold `words`. */
  allocate(words: readonly Word[], cells: Word = words.length): Word {
    return this.fill(this.code.add(this.allocatePlace(cells), this.zero), words);
  }

  fill(first: Word, words: readonly Word[]): Word {
    const { code } = this;
    let address = first;
    words.forEach((word, at) => {
      if (at > 0) address = code.add(address, 1);
      if (word !== 0) code.store(address, word);
    });
    return first;
  }

  /** The layout in a RAM whose set-up is over. `kindOf` is `SMALL` for a small integer, and undefined for an array. */
  seenIn(cells: Cells) {
    const zero = peek(cells, this.zero);
    const M = (peek(cells, this.table.register(this.code, 1)) - zero) / 3;
    const kindOf = (word: number): Type | undefined => {
      if (word < zero + M) return word < zero - M ? SPECIALS[zero - M - 1 - word] : SMALL;
      return [...this.tags.values()].find(({ register }) => peek(cells, register) === cells[word])?.kind;
    };
    return { zero, M, kindOf };
  }

  /** The last step of the set-up, once all other code is built. */
  setUp(): void {
    const { code } = this;
    this.isSettingUp = true;
    code.define(this.free, code.program.freeCell);
    for (const { register } of this.tags.values()) {
      const tag = this.allocate([], 1);
      code.store(tag, tag);
      code.define(register, tag);
    }
    for (const { register, compute } of this.settled.values()) code.define(register, compute());
  }
}
