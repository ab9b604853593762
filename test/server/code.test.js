import t from "tap";
import { readyApp } from "../support/app.js";

const { post, get, service } = await readyApp(t);
const evaluate = (expr, operands, more) => post("/eval", { expr, operands, ...more });
const run = (source, more) => post("/run", { language: "script", source, ...more });

t.test("/eval composes operations, also those that /op has not loaded", async (t) => {
  const expr = "sqrt(x*x + y*y)";
  const answer = { expr, operands: { x: "3", y: "4" }, status: "ok", result: "5", machine: { N: 1000, d: 4 } };
  t.hasStrict(await evaluate(expr, { x: "3", y: 4 }), { status: 200, body: answer });
  t.has(await evaluate(expr, { Y: "4e11", x: "3e11" }), { body: { result: "500000000000" } });
  t.has(await evaluate("2 * 3"), { body: { result: "6" } });
  t.hasStrict(await evaluate("pow(x, x)", { x: 100 }), { status: 200, body: { status: "overflow", result: null } });
  const { text } = await post("/eval", '{"expr": "__proto__ + \u00e9", "operands": {"__proto__": 1, "\u00e9": 2}}');
  t.match(text, '"operands":{"__proto__":"1","\u00e9":"2"},"status":"ok","result":"3"');
});

t.test("N, d, form and root", async (t) => {
  const product = (more) => evaluate("x * y", { x: 7, y: 6 }, more);
  t.has(await product({ N: 2, d: "3" }), { body: { result: "42", machine: { N: 2, d: 3 } } });
  t.has(await product({ N: "1e12", d: 1, root: 3 }), { body: { result: "42", machine: { N: 1e12, d: 1 } } });
  const { instructions } = (await product({ form: "expression" })).body;
  t.equal(instructions.total, instructions.bound);
  t.has(await product({ N: 2, d: 2 }), { status: 422, body: { code: "operand_out_of_range", dNeeded: 3 } });
});

t.test("method is the service's unless a request names one", async (t) => {
  const paper = await readyApp(t, { RAM_METHOD: "paper" });
  t.has((await get("/machine")).body, { method: "shortest" });
  t.has((await paper.get("/machine")).body, { method: "paper" });
  const request = { expr: "x * y", operands: { x: 7, y: 6 } };
  const boundOf = ({ body }) => body.instructions.bound;
  const [shortest, asPrinted] = (await Promise.all([get, paper.get].map((ask) => ask("/op/mult?x=7&y=6")))).map(
    boundOf,
  );
  t.ok(shortest < asPrinted);
  t.equal(boundOf(await post("/eval", request)), shortest);
  t.equal(boundOf(await post("/eval", { ...request, method: "paper" })), asPrinted);
  t.equal(boundOf(await paper.post("/eval", request)), asPrinted);
  t.match(await post("/eval", { ...request, method: "long" }), { status: 400, body: { detail: /method/ } });
});

t.test("program adds the program and the formula to the same answer", async (t) => {
  const ask = (more) => evaluate("b - a", { a: 5, b: 9 }, { d: 1, ...more });
  const { program, ...answer } = (await ask({ program: true })).body;
  t.strictSame(answer, (await ask()).body);
  t.has(program, { operands: ["b", "a"], bound: answer.instructions.bound });
  t.match((await ask({ program: true, form: "expression" })).body.expression, /a_0/);
});

t.test("/eval's problems", async (t) => {
  const cases = [
    [["x +\n * 2", { x: 1 }], 400, { code: "syntax_error", line: 2, column: 2 }],
    [["x / y", { x: 1, y: 0 }], 422, { code: "undefined" }],
    [["x / y", { x: 1 }], 400, { code: "invalid_operand", detail: /y is missing/ }],
    [["x / y", { x: 1, y: 1, z: 1 }], 400, { code: "invalid_operand", detail: /"z" is an unknown/ }],
    [["x / y", { x: "1,500", y: 1 }], 400, { code: "invalid_operand", detail: /ambiguous/ }],
    [["1", []], 400, { code: "invalid_request", parameter: "operands" }],
    [["1", {}, { N: 1 }], 400, { code: "invalid_request", parameter: "N" }],
    [["1", {}, { d: 33 }], 400, { code: "invalid_request", parameter: "d" }],
    [["1", {}, { n: 10 }], 400, { code: "invalid_request", detail: /"n"/ }],
    [["x * x", { x: 1 }, { N: "2^40" }], 413, { code: "too_large", limit: "memoryCells" }],
  ];
  for (const [request, status, body] of cases)
    t.match(await evaluate(...request), { status, body }, JSON.stringify(request));
});

t.test("an expression is compiled once, and the cache stays within its limit", async (t) => {
  const { post, service } = await readyApp(t, { RAM_LIMITS: "cacheBytes=5e6,workers=1,queue=0" });
  const jobs = t.capture(service.pool, "run", service.pool.run);
  const times = (k, x) => post("/eval", { expr: `x * ${k}`, operands: { x } });
  const together = await Promise.all(Array.from({ length: 50 }, (_, x) => times(1000, x)));
  t.same(
    together.map(({ body }) => body.result),
    together.map((_, x) => `${1000 * x}`),
  );
  await times(1000, 7);
  t.equal(jobs().length, 1);

  // Enough others to fill the cache twice, however large the tables of a product are.
  const others = Math.ceil((2 * 5e6) / service.cache.bytes);
  for (let k = 1; k <= others; k++) await times(1000 + k, 1);
  t.ok(service.cache.bytes > 0 && service.cache.bytes <= 5e6);
  jobs();
  t.has(await times(1000, 7), { body: { result: "7000" } });
  t.equal(jobs().length, 1, "the oldest has gone");
});

t.test("queries on a long expression do not mix, though each takes several turns", async (t) => {
  const operands = Array.from({ length: 8 }, (_, k) => 10n ** 40n + 12345n * BigInt(k));
  const ask = (x) => evaluate("x * x * x * x / (x + 1) / (x + 2)", { x: `${x}` }, { d: 14 });
  const answers = await Promise.all(operands.map(ask));
  t.ok(answers[0].body.instructions.total > 2 ** 16);
  t.same(
    answers.map(({ body }) => body.result),
    operands.map((x) => `${x ** 4n / (x + 1n) / (x + 2n)}`),
  );
});

t.test("/run", async (t) => {
  const source = "const square = [];\nfor (let i = 0; i < N; i++) square[i] = (i * i) % N;\noutput(square[read()]);";
  const { body } = await run(source, { N: "1e2", input: ["0xc"], program: true });
  t.strictSame(body.output, ["44"]);
  t.ok(body.instructions.setup < body.delays[0] && body.delays[0] <= body.instructions.total);
  t.ok(body.space >= 100 && body.program.code.length > body.program.entry);
  t.has(await run("output(N);"), { body: { output: ["1000"] } }, "N is the service's own by default");

  const listing = await run("Input 0\nInput 1\nAdd\nOutput 0\nHalt", { language: "listing", input: [20, 22] });
  t.has(listing.body, { output: ["42"], delays: [4], instructions: { total: 5, setup: 0 } });
});

t.test("/run's problems", async (t) => {
  const cases = [
    [["let x = ;"], 400, { code: "syntax_error", line: 1, column: 9 }],
    [["Halt\nMul", { language: "listing" }], 400, { code: "syntax_error", line: 2, column: 1 }],
    [["output(1);\noutput(read());"], 422, { code: "input_exhausted", line: 2 }],
    [
      ["let x = read();\noutput(x + x);", { N: 10, c: 2, input: [15] }],
      422,
      { code: "register_bound", line: 2, value: "30" },
    ],
    [["output(1 / read());", { input: [0] }], 422, { code: "undefined", line: 1 }],
    [["while (1) {}", { maxInstructions: 1000 }], 422, { code: "budget_exceeded" }],
    [["output(read());", { input: [1, -2] }], 400, { code: "invalid_operand", parameter: "input[1]" }],
    [["output(read());", { input: ["2^60"] }], 422, { code: "register_bound" }],
    [["LOAD 1", { language: "textbook", d: 2 }], 400, { code: "invalid_request", parameter: "d" }],
    [["Halt", { language: "listing", N: "2^40", c: "2^16" }], 400, { code: "invalid_request", parameter: "N" }],
    [["", { language: "python" }], 400, { code: "invalid_request", parameter: "language" }],
  ];
  for (const [request, status, body] of cases) t.match(await run(...request), { status, body }, request[0]);
});

t.test("no request changes another's answer", async (t) => {
  const requests = [1, 2, 3].flatMap((k) => {
    const [x, y] = [999_999_999_999 - 77_777 * k, 1000 ** k - k];
    return [
      () => get(`/op/div?x=${x}&y=${y}`),
      () => get(`/op/mult?x=${x}&y=${y}`),
      () => get(`/op/mod/trace?x=${x}&y=${y}&limit=5000`),
      () => get(`/op/div?x=${x}&y=0`),
      () => post("/batch", { queries: Array.from({ length: 3000 }, (_, j) => ({ op: "mod", x, y: j * k })) }),
      () => evaluate("x % y * x", { x, y }),
      () => evaluate("x % y * x", { x, y: 0 }),
      () => run(`const A = []; output(A[${k}]); A[1] = 7; A[2] = 7; A[3] = 7;`),
      () => run(`const A = []; A[${k}] = 5; let x = 1; while (1) x = x + x;`),
      () => run(`Output 9\nCst 9 ${k}\nHalt`, { language: "listing" }),
    ];
  });
  const textOf = async (request) => (await request()).text.replace(/"requestId":"[^"]*"/, "");
  const alone = [];
  for (const request of requests) alone.push(await textOf(request));
  const mixed = await Promise.all([...requests.toReversed(), ...requests].map(textOf));
  const expected = [...alone.toReversed(), ...alone];
  t.same(
    mixed.flatMap((text, position) => (text === expected[position] ? [] : [position])),
    [],
  );
  t.equal(service.pool.running, 0);
});
