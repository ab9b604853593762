import type { Builder } from "../../compiler/index.js";
import { multiplyByHalves } from "./multiply-by-halves.js";
import { multiplyByTriangles } from "./multiply-by-triangles.js";
import { multiply } from "./multiply.js";
import { type Digits, followsPaper, type Radix, RADIX_N } from "./radix.js";

/** x * y, cut to `most` digits, in base N or B and by the program's method. */
export function multiplyIn(code: Builder, radix: Radix, x: Digits, y: Digits, most = Infinity): Digits {
  const length = Math.min(most, x.length + y.length);
  if (radix !== RADIX_N) return code.step("multiply", () => multiply(code, x, y, length));
  if (x.length === 0 || y.length === 0) return [];
  return followsPaper(code) ? multiplyByHalves(code, x, y).slice(0, length) : multiplyByTriangles(code, x, y, length);
}
