import t from "tap";
import { readyApp } from "../support/app.js";

/** `request(size)` passes at `maximum`, and is refused by name just above. */
async function boundary(t, limit, maximum, request) {
  t.equal((await request(maximum)).status, 200, `${limit} at ${maximum}`);
  const { status, body } = await request(maximum + 1);
  t.match(
    { status, body },
    { status: 413, body: { code: "too_large", limit, maximum, detail: limit } },
    `${limit} above`,
  );
}

const { get, post } = await readyApp(t);
const listing = (source, more) => post("/run", { language: "listing", source, ...more });

t.test("the limits on requests, at their defaults", async (t) => {
  await boundary(t, "operandLength", 4096, (length) => get(`/op/pred?x=${"1".padStart(length, "0")}`));
  await boundary(t, "bodyBytes", 4 * 2 ** 20, (bytes) => post("/batch", '{"queries": []}'.padEnd(bytes)));
  await boundary(t, "batchQueries", 10_000, (count) =>
    post("/batch", { queries: Array(count).fill({ op: "pred", x: 1 }) }),
  );
  await boundary(t, "traceSteps", 10_000, (limit) => get(`/op/pred/trace?x=1&limit=${limit}`));
  await boundary(t, "nesting", 100, (depth) =>
    post("/batch", `{"queries": ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`),
  );
});

t.test("the limits on code, at their defaults", async (t) => {
  // A sum of k terms has 2k - 1 nodes, and each ! is one more.
  const balanced = (terms) => (terms === 1 ? "x" : `(${balanced(terms >> 1)} + ${balanced(terms - (terms >> 1))})`);
  const withNodes = (nodes) => "!".repeat(nodes - 199) + balanced(100);
  await boundary(t, "expressionNodes", 200, (nodes) =>
    post("/eval", { expr: withNodes(nodes), operands: { x: 1 }, d: 1 }),
  );
  await boundary(t, "nesting", 100, (depth) =>
    post("/eval", { expr: `${"!".repeat(depth)}x`, operands: { x: 1 }, d: 1 }),
  );
  await boundary(t, "maxInstructions", 1e10, (maxInstructions) => listing("Halt", { maxInstructions }));
  await boundary(t, "memoryCells", 2 ** 26, (cells) => listing(`Cst 2 ${cells - 1}\nStore 2 2\nHalt`, { N: "2^26" }));
  await boundary(t, "outputWords", 100_000, (words) => listing(`${"Output 0\n".repeat(words)}Halt`));
});

t.test("the size of a program", async (t) => {
  const request = { expr: "x * x", operands: { x: 2 }, program: true };
  const size = (await post("/eval", request)).body.program.code.length;
  const within = async (limit) =>
    (await readyApp(t, { RAM_LIMITS: `programInstructions=${limit}` })).post("/eval", request);
  t.equal((await within(size)).status, 200);
  t.has(await within(size - 1), { status: 413, body: { limit: "programInstructions", maximum: size - 1 } });
});

t.test("a run's budget is 10^8 unless it asks for more", async (t) => {
  const spent = { status: 422, body: { code: "budget_exceeded" } };
  // A loop of four instructions walks N cells to a mark: 4 N + 7 in all, and the padding.
  const counting = (padding) =>
    `${"Cst 9 0\n".repeat(padding)}GetN 0\nCst 1 10\nAdd\nStore 0 1\nCst 0 10\nCst 1 1\n` +
    "loop: Add\nLoad 2 0\nMove 3 2\nJzero 2 loop end\nend: Halt";
  const N = 24_999_998;
  t.has(await listing(counting(1), { N }), { body: { instructions: { total: 1e8 } } });
  t.has(await listing(counting(2), { N }), spent);
  t.has(await listing(counting(2), { N, maxInstructions: 1e8 + 1 }), { status: 200 });
});

t.test("an expression's budget includes its preprocessing", async (t) => {
  const { get, post } = await readyApp(t, { RAM_OPS: "mult", RAM_LIMITS: "defaultInstructions=1000" });
  const ask = (more) => post("/eval", { expr: "x * y", operands: { x: 2, y: 3 }, ...more });
  const { total } = (await ask()).body.instructions;
  const needed = (await get("/machine")).body.preprocessing.instructions + total;
  t.has(await ask({ maxInstructions: needed }), { status: 200 });
  t.has(await ask({ maxInstructions: needed - 1 }), { body: { code: "budget_exceeded" } });
  t.has(await ask({ N: 1001 }), { body: { code: "budget_exceeded" } }, "a request's own N gets the default budget");
});
