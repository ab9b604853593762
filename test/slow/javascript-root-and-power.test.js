import t from "tap";
import { replay } from "../support/direct-listing.js";
import { agrees, inNode, onRam } from "../support/javascript.js";
import { randomJavaScript } from "../support/random-javascript.js";
import { sweep, thinned } from "../support/sweep.js";

const SEARCH = `const key = readAt(N + 1);
let [low, high] = [1, N + 1];
while (low < high) {
  const middle = Math.floor((low + high) / 2);
  if (readAt(middle) < key) low = middle + 1;
  else high = middle;
}
console.log(low);`;

t.test("N is the user's N, and values are JavaScript's, under a root or a power", async (t) => {
  const source =
    "const a = [N, -N]; for (let i = 0; i < N && i < 3; i++) a.push((N - i) % 1000); console.log(a, N * 2)";
  // At root 3 and c = 1, small integers end at 263 for these N.
  const sizes = [263, 2, 262, 264, 1e9].map((N) => ({ N, root: 3, c: 1 }));
  for (const request of thinned([...sizes, { N: 7, power: 3 }], 5)) agrees(t, source, request, JSON.stringify(request));
});

t.test("random programs give Node's output under a root or a power, or a part of it and a stated stop", async (t) => {
  for (let at = 0; at < sweep(0, 16); at++) {
    const { source, ...called } = randomJavaScript(`root and power ${at}`);
    const request = { ...called, ...(at % 2 === 0 ? { N: 500, c: 1, root: 2 } : { N: 7, power: 2 }) };
    try {
      agrees(t, source, request, `program ${at}`);
    } catch (error) {
      t.match(error, { code: /^(not_an_integer|thrown)$/, line: Number }, `program ${at} stops`, { source });
      t.strictSame(error.output, inNode(source, request).output.slice(0, error.output.length));
    }
  }
});

t.test("the set-up follows the root, and the small integers the power", async (t) => {
  const [small, large] = [1e9, 8e9].map((N) => onRam("console.log(read() + 1)", { N, root: 3, input: [1] }));
  const ratio = large.instructions.setup / small.instructions.setup;
  t.ok(ratio > 1.9 && ratio <= 2, `${ratio}`);
  const square = "const a = Array(N * N).fill(1); console.log(a.length)";
  t.match(onRam(square, { N: 50, c: 2 }).warnings, { length: 1 });
  t.strictSame(onRam(square, { N: 50, c: 2, power: 2 }).warnings, []);
});

t.test("a binary search reads few cells, at wide positions too, and another RAM repeats it", async (t) => {
  const N = 3000;
  const numbers = Array.from({ length: N }, (_, at) => 7 * at - 9000);
  for (const options of thinned([{ c: 1, root: 3 }, { c: 2 }])) {
    const answer = onRam(SEARCH, { N, input: [...numbers, numbers[2776]], program: true, ...options });
    t.match(answer, { output: ["2777"], cellsRead: 13 });
    t.strictSame(replay(answer, N), { output: answer.tape.output.map(String), count: answer.instructions.total });
  }
});

t.test("readAt leaves read and the arguments alone, and stops where the input has no such position", async (t) => {
  const source = "function f(a) { return [readAt(2), read(), a, readAt(1), read()] }";
  const answer = onRam(source, { N: 2, call: "f", arguments: [[4]], input: [-5, 1e15, 7] });
  t.strictSame([answer.result, answer.cellsRead], [[1e15, -5, [4], -5, 1e15], 2]);
  const exhausted = { code: "input_exhausted", line: 2 };
  t.throws(() => onRam("readAt(1);\nread(), read()", { input: [1] }), exhausted);
  for (const position of thinned([3, 0, 1e15, -1, Infinity], 2)) {
    t.throws(() => onRam(`const at = ${position};\nreadAt(at)`, { input: [1, 2] }), {
      ...exhausted,
      message: /readAt/,
    });
  }
  const long = Array.from({ length: 400 }, (_, at) => at % 9);
  t.match(onRam("console.log(readAt(N * 100 * 2))", { N: 2, input: long }).output, ["3"], "an input far longer than N");
});
