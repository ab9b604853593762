/**
 * What each section of the preprocessing leaves in memory, as formulas on BigInt. They are written from what a table
 * means, and share no code with its fill.
 *
 * A key is a regular expression for the section's name. Its value takes the `quantities` at N and the captured parts of
 * the name, and gives:
 *
 * - `length`, of each plane, and `padded` if free cells follow the table;
 * - `planes`, a function of the index for each, or else `entry(index, plane)`;
 * - `filled`, for a list whose length is not its table's: how many rows it needs;
 * - `registers`, by name.
 *
 * An entry or a register is a BigInt, or `address(plane, index)`.
 */
import { DIGIT_TABLES } from "./digit-tables.js";
import { LIBRARY_TABLES } from "./library-tables.js";
import { bitLength, ceilingRoot, remembered } from "./numbers.js";

export const SPECIFICATIONS = { ...DIGIT_TABLES, ...LIBRARY_TABLES };

/** The numbers that follow from N, by their definitions. */
export function quantities(image, N) {
  const [d, root, leastBase] = [image.d, image.root, image.footprint.leastBase].map(BigInt);
  const reference = ceilingRoot(N, root);
  const evenRoot = 2n * ((ceilingRoot(reference, 2n) + 1n) / 2n);
  const B = evenRoot > leastBase ? evenRoot : leastBase;
  const k = bitLength(B - 1n);
  const [W, l] = [1n << k, k / 2n];
  const V = 1n << l;
  const results = remembered(() => new Map());
  return {
    ...{ N, d, root, method: image.method, leastBase, reference, B, k, W, l, V },
    bases: { N, B, W, V1: V },
    bits: { W: k, V1: l },
    address: (plane, index) => ({ plane, index }),
    /** `compute(...parts)`, worked out once for all the tables. */
    shared(compute, ...parts) {
      const known = results(compute);
      if (!known.has(`${parts}`)) known.set(`${parts}`, compute(...parts));
      return known.get(`${parts}`);
    },
  };
}

export function specify(name, at, specifications) {
  for (const [pattern, specification] of Object.entries(specifications)) {
    const parts = new RegExp(`^${pattern}$`).exec(name)?.slice(1);
    if (parts) return specification(at, ...parts.map((part) => (/^\d+$/.test(part) ? BigInt(part) : part)));
  }
  throw new Error(`Table ${name} has no specification. Add its formula in test/support/formulas.`);
}
