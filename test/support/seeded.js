import { createHash } from "node:crypto";

/** An endless, repeatable source of choices, for load whose length is not known in advance. */
export class Seeded {
  #drawn = 0;

  /** @param {string | number} seed */
  constructor(seed) {
    this.seed = seed;
  }

  /**
   * A BigInt below `limit`. Eight spare bytes make it as good as uniform.
   * @param {bigint} limit
   */
  below(limit) {
    const outputLength = Math.ceil(limit.toString(16).length / 2) + 8;
    const digest = createHash("shake128", { outputLength }).update(`${this.seed} ${this.#drawn++}`).digest("hex");
    return BigInt(`0x${digest}`) % limit;
  }

  /** A number below `count`. */
  index(count) {
    return Number(this.below(BigInt(count)));
  }

  /**
   * @template Item
   * @param {readonly Item[]} list
   */
  pick(list) {
    return list[this.index(list.length)];
  }

  /**
   * Below `limit`: small enough to be an exponent, of any length, of full length, or the greatest.
   * @param {bigint} limit
   */
  operand(limit) {
    const bits = limit.toString(2).length;
    const anyLength = 2n << this.below(BigInt(bits));
    const ceiling = this.pick([4n, BigInt(bits), anyLength, anyLength, anyLength, limit, limit]);
    return this.index(50) === 0 ? limit - 1n : this.below(ceiling) % limit;
  }
}
