/** The timed operations as one would write them with BigInt. The tests' oracles are too plain to be a fair rival. */

/** Newton's method from the square root of a double. One step leads to the root or above, and the rest descend. */
function sqrt(x: bigint): bigint {
  if (x < 2n) return x;
  const step = (root: bigint) => (root + x / root) >> 1n;
  let root = step(BigInt(Math.floor(Math.sqrt(Math.min(Number(x), Number.MAX_VALUE)))));
  while (root * root > x) root = step(root);
  return root;
}

export const NATIVE: Record<string, (x: bigint, y: bigint) => bigint> = {
  mult: (x, y) => x * y,
  div: (x, y) => x / y,
  sqrt,
};

export const TIMED = Object.keys(NATIVE);
