import fc from "fast-check";
import t from "tap";
import { readyApp } from "../support/app.js";
import { fuzzOptions } from "../support/fuzz.js";
import { sweep } from "../support/sweep.js";

// Low limits keep every generated job short.
const RAM_LIMITS = "maxInstructions=1e6,programInstructions=20000,memoryCells=1e6";
const { send, get, post, lines } = await readyApp(t, { RAM_N: "100", RAM_D: "3", RAM_OPS: "all", RAM_LIMITS });
const names = (await get("/op")).body.ops.map(({ name }) => name);

const mostly = (usual, ...others) => fc.oneof({ arbitrary: usual, weight: 6 * others.length }, ...others);
const joined = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((some) => some.join(" "));
const text = fc.string({ unit: "binary", maxLength: 12 });
const odd = fc.constantFrom(
  "",
  "-1",
  "1.5",
  "1,500",
  "9^999999999",
  "2^40",
  "2^53",
  "__proto__",
  "1e400",
  2 ** 53,
  -0,
  0.5,
);
const number = (usual) => mostly(usual, odd, fc.jsonValue({ maxDepth: 1 }));
const operand = number(fc.nat(999_999));
const op = mostly(fc.constantFrom(...names), text, fc.constantFrom("constructor", "__proto__", ".."));

const pair = fc.tuple(mostly(fc.constantFrom("x", "y", "X", "offset", "limit", "format"), text), operand);
const query = mostly(
  fc.tuple(operand, operand).map(([x, y]) => [
    ["x", x],
    ["y", y],
  ]),
  fc.array(pair, { maxLength: 4 }),
);
const encode = (value) => encodeURIComponent(typeof value === "string" ? value : JSON.stringify(value));
const url = fc
  .tuple(op, fc.constantFrom("", "", "/trace", "/program", "/%", "/x"), query)
  .map(
    ([name, part, pairs]) => `/op/${encode(name)}${part}?${pairs.map((both) => both.map(encode).join("=")).join("&")}`,
  );

const expression = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("x", "y", "0", "7", "99999999999999999999"),
    fc
      .tuple(tie("term"), fc.constantFrom(..."+ - * / % ** << < && ||".split(" ")), tie("term"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(fc.constantFrom(...names), fc.array(tie("term"), { minLength: 1, maxLength: 2 }))
      .map(([name, terms]) => `${name}(${terms})`),
  ),
})).term;
const options = {
  N: number(fc.integer({ min: 2, max: 300 })),
  d: number(fc.integer({ min: 1, max: 4 })),
  maxInstructions: number(fc.nat(1e6)),
  program: mostly(fc.boolean(), odd),
};
const evaluation = fc.record(
  {
    expr: mostly(
      expression.map((term) => `x + y + ${term}`),
      text,
    ),
    operands: mostly(fc.record({ x: number(fc.nat(3)), y: number(fc.nat(3)) }), fc.jsonValue({ maxDepth: 1 })),
    form: fc.constantFrom("procedure", "expression"),
    root: number(fc.integer({ min: 1, max: 40 })),
    ...options,
  },
  { requiredKeys: ["expr", "operands"] },
);

const STATEMENTS = [
  "output(x);",
  "x = read();",
  "x = x * x;",
  "x++;",
  "A[x] = N;",
  "x = A[x] / x;",
  "while (x)",
  "if (x < 3)",
];
const INSTRUCTIONS = [
  "Input 0",
  "Output 0",
  "Add",
  "GetN 1",
  "Load 0 0",
  "Store 0 1",
  "Jzero 0 0 1",
  "Cst 1 99999999999",
  "Div",
  "Halt",
];
const code = fc.oneof(
  joined(STATEMENTS, 6).map((body) => ({ language: "script", source: `let x = 2; const A = []; ${body} output(1);` })),
  joined(
    INSTRUCTIONS.map((line) => `${line}\n`),
    8,
  ).map((source) => ({ language: "listing", source })),
  fc.record({ language: fc.constantFrom("script", "listing"), source: text }),
);
const run = fc
  .tuple(
    code,
    fc.record(
      { input: fc.array(number(fc.nat(50)), { maxLength: 3 }), c: number(fc.nat(40)), ...options },
      { requiredKeys: [] },
    ),
  )
  .map((parts) => Object.assign({}, ...parts));

const GENERATORS = [
  "N",
  "array(N)",
  "random(N - 16)",
  "graph(N, N / 0)",
  "[sorted(N)]",
  "adjacency(0, N)",
  "-1",
  "tree(",
  "N^99",
];
const scale = fc
  .tuple(
    code,
    fc.record(
      {
        maxInstructions: fc.nat(1e6),
        generate: mostly(fc.array(fc.constantFrom(...GENERATORS), { maxLength: 2 }).map(String), text, odd),
        sizes: mostly(fc.array(options.N, { maxLength: 5 }), odd),
        seed: number(fc.nat()),
        d: options.d,
      },
      { requiredKeys: ["maxInstructions"] },
    ),
  )
  .map((parts) => Object.assign({}, ...parts));

const batch = fc.record({
  queries: fc.array(mostly(fc.record({ op, x: operand, y: operand }, { requiredKeys: ["op"] }), fc.jsonValue())),
});

/** A valid body with one stretch replaced by any bytes. */
const damaged = fc.tuple(batch, fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })).map(([body, at, cut, bytes]) => {
  const whole = Buffer.from(JSON.stringify(body));
  return Buffer.concat([whole.subarray(0, at % whole.length), bytes, whole.subarray((at % whole.length) + cut)]);
});
const stray = fc.record({
  method: fc.constantFrom("GET", "POST", "PUT", "DELETE", "OPTIONS"),
  url: fc.constantFrom("/batch", "/eval", "/run", "/op", "/machine", "/docs/static/%00", "/docs/static/..%2f..", "//"),
  headers: fc.record({ "content-type": mostly(fc.constant("application/json"), fc.string()) }),
  payload: fc.oneof(fc.json(), text),
});

const TARGETS = [
  ["/op", 1000, url, get],
  ["/batch", 300, batch, (body) => post("/batch", body)],
  ["damaged bodies", 500, damaged, (body) => post("/batch", body)],
  ["stray requests", 500, stray, send],
  ["/eval", 150, evaluation, (body) => post("/eval", body)],
  ["/run", 300, run, (body) => post("/run", body)],
  ["/scale", 150, scale, (body) => post("/scale", body)],
];

for (const [name, runs, arbitrary, request] of TARGETS) {
  t.test(`${name}: every response is an answer, or a problem that blames the request`, async (t) => {
    const statuses = new Set();
    const property = fc.asyncProperty(arbitrary, async (value) => {
      const { status, body, headers } = await request(value);
      statuses.add(status);
      const isProblem = /problem\+json/.test(headers["content-type"]) && body.status === status && body.detail !== "";
      if (status !== 200 && !(status < 500 && isProblem)) throw new Error(JSON.stringify([status, body, lines.at(-1)]));
    });
    await t.resolves(fc.assert(property, { ...fuzzOptions(sweep(runs / 5, runs)), timeout: 60_000 }));
    t.ok(statuses.has(200), `the statuses were ${[...statuses]}`);
  });
}

t.test("afterwards it still answers", async (t) => {
  t.has(await get("/op/mult?x=999999&y=999999"), { body: { result: "999998000001" } });
});
