import t from "tap";
import { CATALOGUE } from "#src/operations/catalogue.js";
import { DEFAULT_LIMITS } from "#src/api/limits.js";
import { checkFit } from "#src/api/memory.js";
import { HOST_LIMITS, readSettings } from "#src/host/environment.js";
import { hostMemory } from "#src/host/memory.js";
import { fitLimits } from "#src/server/startup/fit-limits.js";
import { speakAs } from "#src/language/advice.js";

speakAs("command");

const MIB = 2 ** 20;

t.test("defaults, which an empty variable leaves alone", async (t) => {
  const ops = CATALOGUE.map(({ name }) => name);
  const machine = { N: 65536, d: 4, ops, form: "procedure", method: "shortest", root: 1 };
  const defaults = {
    ...machine,
    port: 3000,
    host: "127.0.0.1",
    logLevel: "info",
    corsOrigins: [],
    limits: HOST_LIMITS,
  };
  t.strictSame(readSettings({}), defaults);
  t.strictSame(readSettings({ RAM_N: "", RAM_D: " ", RAM_OPS: "", PORT: "", HOST: "", LOG_LEVEL: "" }), defaults);
  t.has(DEFAULT_LIMITS, {
    operandLength: 4096,
    bodyBytes: 4 * MIB,
    batchQueries: 10_000,
    expressionNodes: 200,
    nesting: 100,
    programInstructions: 2_000_000,
    defaultInstructions: 10 ** 8,
    maxInstructions: 10 ** 10,
    memoryCells: 2 ** 26,
    outputWords: 100_000,
  });
});

t.test("spellings, and the flag wins", async (t) => {
  const environment = {
    RAM_N: "2^20\r",
    RAM_D: "not read",
    RAM_OPS: " Mult, add,mult,",
    RAM_FORM: "Expression",
    HOST: "[::1]",
    LOG_LEVEL: "DEBUG",
    CORS_ORIGINS: "https://A.example/, http://localhost:5173",
    RAM_LIMITS: "queue=0, maxInstructions = 1e6",
  };
  t.hasStrict(readSettings(environment, { d: "8" }), {
    N: 1048576,
    d: 8,
    ops: ["add", "mult"],
    form: "expression",
    host: "::1",
    logLevel: "debug",
    corsOrigins: ["https://a.example", "http://localhost:5173"],
    limits: { queue: 0, maxInstructions: 1e6, defaultInstructions: 1e6, batchQueries: 10_000 },
  });
  t.has(readSettings({ RAM_N: "2^40", RAM_D: "32", RAM_ROOT: "3", PORT: "0" }), {
    N: 2 ** 40,
    d: 32,
    root: 3,
    port: 0,
  });
});

t.test("a wrong value gives one line with the setting, the cause and what it accepts", async (t) => {
  const wrong = [
    ["RAM_N", "1", "out of range"],
    ["RAM_N", "2^40+1", "out of range"],
    ["RAM_N", "9^999999999", "out of range"],
    ["RAM_N", "65,536", "ambiguous"],
    ["RAM_N", "1\n2", "groups of three"],
    ["RAM_D", "0", "out of range"],
    ["RAM_D", "33", "out of range"],
    ["RAM_D", "4.5", "fraction"],
    ["RAM_OPS", "add,mul", "nearest operation is mult"],
    ["RAM_OPS", ",", "no operation"],
    ["RAM_FORM", "formula", "unknown"],
    ["RAM_ROOT", "0", "out of range"],
    ["PORT", "65536", "out of range"],
    ["PORT", "http", "not a natural number"],
    ["HOST", "http://localhost", "not an address"],
    ["LOG_LEVEL", "loud", "unknown"],
    ["CORS_ORIGINS", "example.org", "not an origin"],
    ["CORS_ORIGINS", "https://example.org/app", "not an origin"],
    ["RAM_LIMITS", "worker=2", "nearest limit is workers"],
    ["RAM_LIMITS", "workers=0", "out of range"],
    ["RAM_LIMITS", "workers", "empty"],
  ];
  for (const [variable, value, cause] of wrong) {
    const message = new RegExp(`^${variable} \\(--[a-z-]+\\) .*${cause}.* It accepts .+$`);
    t.throws(() => readSettings({ [variable]: value }), { name: "SettingError", message }, `${variable}=${value}`);
  }
});

t.test("memory", async (t) => {
  const settings = readSettings({});
  const host = { bytes: 8192 * MIB, holder: "this host" };
  for (const none of [0, null, 2 ** 64]) t.same(hostMemory(host.bytes, none), host, `${none} is no limit`);
  const container = hostMemory(host.bytes, 512 * MIB);

  t.doesNotThrow(() => checkFit(settings, 384 * MIB, container));
  t.throws(() => checkFit(settings, 384 * MIB + 1, container), { message: /^RAM_N .* this container has 512 MiB/ });
  t.doesNotThrow(() => checkFit(settings, 4096 * MIB, host));
  t.throws(() => checkFit(settings, 4096 * MIB + 1, host), { message: /WebAssembly can address 4096 MiB/ });

  const limits = { ...DEFAULT_LIMITS, workers: 2 };
  t.equal(fitLimits(limits, 100 * MIB, host), limits);
  const { memoryCells, cacheBytes } = fitLimits(limits, 20 * MIB, container);
  t.ok(memoryCells > 2 ** 22 && 2 * 8 * memoryCells + cacheBytes < 108 * MIB, "runs and the cache share what is left");
});

t.test("quotes around a variable's value are dropped", async (t) => {
  const bare = { RAM_N: "2^10", RAM_OPS: "add, mult", HOST: "::1", CORS_ORIGINS: "*", RAM_LIMITS: "queue=3", PORT: "" };
  for (const mark of ['"', "'"]) {
    const quoted = Object.entries(bare).map(([name, text]) => [name, `${mark}${text}${mark}\r`]);
    t.strictSame(readSettings(Object.fromEntries(quoted)), readSettings(bare), mark);
  }
  t.equal(readSettings({ RAM_N: `"1'500"` }).N, 1500);
  for (const RAM_N of ['"100', `"100'`, '"1""0"']) t.throws(() => readSettings({ RAM_N }), /^RAM_N .* not a natural/);
});
