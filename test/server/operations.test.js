import t from "tap";
import { createMachine } from "#src/index.js";
import { assemble } from "#src/machine/assembler.js";
import { wholeProgram } from "#src/machine/program.js";
import { openApp, readyApp } from "../support/app.js";

const { get, post, send, service } = await readyApp(t);
const TOP = 1000n ** 4n;
const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);

const ORACLES = {
  add: (x, y) => x + y,
  sub: (x, y) => (x > y ? x - y : 0n),
  mult: (x, y) => x * y,
  div: (x, y) => x / y,
};

t.test("answers are right, and the same however the operands are spelled", async (t) => {
  const values = [0n, 1n, 999n, 1000n, 123456789n, TOP - 1n];
  for (const [op, oracle] of Object.entries(ORACLES)) {
    for (const [x, y] of values.flatMap((x) => values.slice(1).map((y) => [x, y]))) {
      const plain = await get(`/op/${op}?x=${x}&y=${y}`);
      const spelled = await get(`/op/${op}?Y=+0${y}&X=0x${x.toString(16)}`);
      const { instructions, ...rest } = plain.body;
      const operands = { x: `${x}`, y: `${y}` };
      t.strictSame(rest, { op, operands, status: "ok", result: `${oracle(x, y)}`, machine: { N: 1000, d: 4 } });
      t.ok(sum(instructions.byOpcode) === instructions.total && instructions.total <= instructions.bound);
      t.equal(spelled.text, plain.text);
    }
  }
});

t.test("overflow is an answer", async (t) => {
  const { get } = await readyApp(t, { RAM_N: "10", RAM_D: "2", RAM_OPS: "pow" });
  t.has(await get("/op/pow?x=3&y=4"), { status: 200, body: { status: "ok", result: "81" } });
  t.hasStrict(await get("/op/pow?x=10&y=2"), { status: 200, body: { status: "overflow", result: null } });
});

t.test("problems", async (t) => {
  const cases = [
    ["/op/div?x=1&y=0", 422, { code: "undefined", detail: /y = 0/ }],
    [`/op/add?x=1&y=${TOP}`, 422, { code: "operand_out_of_range", operandLimit: `${TOP}`, dNeeded: 5, parameter: "y" }],
    ["/op/add?x=1", 400, { code: "invalid_operand", detail: /y is missing/ }],
    ["/op/add?x=1&y=", 400, { code: "invalid_operand", detail: /y is empty/ }],
    ["/op/add?x=1&y=2&y=2", 400, { code: "invalid_operand", detail: /y is repeated/ }],
    ["/op/add?x=1&y=2&__proto__=3", 400, { code: "invalid_operand", detail: /unknown/ }],
    ["/op/pred?x=1&y=2", 400, { code: "invalid_operand", detail: /"y" is an unknown/ }],
    ["/op/add?x=1.23457E+19&y=2", 400, { code: "invalid_operand", detail: /spreadsheet/ }],
    ["/op/multiply?x=1&y=2", 404, { code: "unknown_operation", nearest: "mult" }],
    ["/op/dvi/program", 404, { code: "unknown_operation" }],
    ["/op/sqrt?x=1", 404, { code: "unknown_operation", detail: /RAM_OPS/ }],
    [`/op/${"z".repeat(5000)}`, 404, { code: "unknown_operation", detail: /^.{1,120}$/ }],
    ["/op/add/program?format=pdf", 400, { code: "invalid_request", parameter: "format" }],
    ["/op/add/trace?x=1&y=2&offset=-1", 400, { code: "invalid_request", detail: /offset.*negative/ }],
    ["/op/%zz", 400, { code: "invalid_request" }],
    ["/nowhere", 404, { code: "not_found" }],
  ];
  for (const [url, status, body] of cases) {
    const headers = { "content-type": /^application\/problem\+json/ };
    t.match(await get(url), { status, headers, body: { status, requestId: /./, ...body } }, url.slice(0, 40));
  }
});

t.test("the list, the machine and the programs agree", async (t) => {
  const { ops } = (await get("/op")).body;
  const machine = (await get("/machine")).body;
  t.same(
    ops.map(({ name }) => name),
    ["pred", "add", "sub", "mult", "div", "mod"],
  );
  t.has(machine, { N: 1000, d: 4, operandLimit: `${TOP}`, primitives: ["Add"] });
  const { instructions, tables } = machine.preprocessing;
  t.equal(sum(tables.map((table) => table.instructions)), instructions);
  const { perN, fixed } = machine.preprocessingBound;
  t.ok(instructions <= perN * 1000 + fixed);
  const alone = createMachine({ N: 1000, ops: ["pred"] }).describe().preprocessing;
  t.strictSame(ops[0].preprocessing, {
    instructions: alone.instructions,
    cells: sum(alone.tables.map(({ cells }) => cells)),
  });
  for (const { name, operands, bound } of ops) {
    const program = (await get(`/op/${name}/program`)).body;
    t.has(program, { op: name, operands, bound, registers: machine.registers, preprocessingBound: { perN, fixed } });
    t.equal(JSON.stringify(program), JSON.stringify(wholeProgram(service.machine().image, name)));
    const listing = await get(`/op/${name}/program?format=text`);
    t.match(listing.headers["content-type"], /^text\/plain/);
    t.equal(JSON.stringify(assemble(listing.text).instructions), JSON.stringify(program.code));
  }
});

t.test("a trace's pages make up the query", async (t) => {
  const query = "x=987654321&y=12345";
  const answer = (await get(`/op/div?${query}`)).body;
  const { code, entry } = (await get("/op/div/program")).body;
  const steps = [];
  for (let page; (page = (await get(`/op/div/trace?${query}&offset=${steps.length}`)).body).steps.length > 0;) {
    t.has(page, answer);
    steps.push(...page.steps);
  }
  t.equal(steps.length, answer.instructions.total);
  t.equal(steps[0].index, entry);
  t.ok(steps.every(({ index, instruction }) => String(code[index]) === String(instruction)));
  t.ok(steps.some(({ table }) => table?.name));
});

t.test("a batch has one answer or problem for each query, in order", async (t) => {
  const queries = [
    { op: "mult", x: "12", y: 34 },
    { op: "div", x: 1, y: 0 },
    { op: "nope", x: 1 },
    null,
    { x: 1 },
    { op: "pred", x: 2 ** 53 },
    { op: "pred", x: 1, y: 1 },
    { op: "pred", X: "1e3" },
  ];
  const { results } = (await post("/batch", { queries })).body;
  t.strictSame(results[0], (await get("/op/mult?x=12&y=34")).body);
  t.strictSame(
    results.map(({ error, result }) => error?.code ?? result),
    [
      "408",
      "undefined",
      "unknown_operation",
      "invalid_request",
      "invalid_request",
      "invalid_operand",
      "invalid_operand",
      "999",
    ],
  );
  t.strictSame((await post("/batch", { queries: [] })).body, { results: [] });
});

t.test("a JSON body is read exactly", async (t) => {
  const pred = (x) => `{"queries": [{"op": "pred", "x": ${x}}]}`;
  const resultOf = async (payload) => (await post("/batch", payload)).body.results[0].result;
  for (const x of ["5.0", "50e-1", "0.5E1"]) t.equal(await resultOf(pred(x)), "4", x);
  t.equal(await resultOf(`\ufeff${pred(5)}`), "4", "after a byte-order mark");
  t.equal(await resultOf(Buffer.from(`\ufeff${pred(5)}`, "utf16le")), "4", "in UTF-16");

  const refused = [
    [pred("5.0000000000000000001"), /fraction/],
    [pred("1e-400"), /fraction/],
    [pred('1, "\\u0078": 2'), /"x" is repeated/],
    ['{"queries": [', /not valid JSON/],
    ["", /not valid JSON/],
    ["[]", /expected object/],
    ["{}", /queries is missing/],
    ['{"queries": [], "query": 1}', /unknown field "query"/],
  ];
  for (const [payload, detail] of refused) t.match(await post("/batch", payload), { status: 400, body: { detail } });
  const form = { method: "POST", url: "/batch", payload: "{}", headers: { "content-type": "text/plain" } };
  t.match(await send(form), { status: 400, body: { detail: /Content-Type: application\/json/ } });
});

t.test("until the tables are built it is alive, and says how far it is", async (t) => {
  const { get, post, service } = await openApp(t, { RAM_N: "2^20", RAM_D: "2" });
  const waiting = { status: 503, headers: { "retry-after": "1" }, body: { code: "not_ready" } };
  t.has(await get("/healthz"), { status: 200 });
  t.has(await get("/op/mul"), { status: 404 });
  for (const url of ["/op", "/op/mult?x=1&y=2", "/op/mult/program", "/machine"]) t.has(await get(url), waiting, url);
  t.has(await post("/batch", { queries: [] }), waiting);

  const seen = new Set();
  for (let probe; (probe = await get("/readyz")).status === 503; await new Promise(setImmediate)) {
    seen.add(probe.body.progress.instructions);
  }
  t.ok(seen.size > 3, `/readyz answered at ${seen.size} points of the preprocessing`);
  t.has(await get("/op/mult?x=6&y=7"), { body: { result: "42" } });

  service.stopping = true;
  t.has(await get("/readyz"), { status: 503, body: { progress: { phase: "stopping" } } });
});
