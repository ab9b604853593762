import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import t from "tap";
import { BadLink, decodeLink, encodeLink } from "#src/explorer/link.js";

/** Links like these are out in the world. Add to them, and never change them. */
const { whole, partial } = JSON.parse(readFileSync(new URL("version-1-links.json", import.meta.url), "utf8"));

const position = { phase: "query", time: 0, breakpoints: [] };
const query = { op: "mult", expr: "x", operands: {}, N: "9", d: "9", form: "procedure", method: "shortest", root: "1" };
const sinceVersion2 = { name: "", call: "", arguments: "", root: "", power: "", generate: "" };
const program = { language: "auto", source: "", N: "9", input: "", c: "", d: "9", budget: "", ...sinceVersion2 };
const DEFAULTS = {
  view: "ask",
  query,
  scale: { op: "mult", d: "9" },
  stepped: { ...query, N: "100", method: "paper" },
  step: position,
  write: { ...program, lines: [], position },
  growth: { measure: "own", isMeasured: false, held: program },
};

const packed = (json) => `v1.${deflateSync(json).toString("base64url")}`;
const refusal = (fragment) =>
  decodeLink(fragment, DEFAULTS).then(
    () => "opened",
    (error) => (error instanceof BadLink ? error.message : `crashed: ${error}`),
  );

t.test("version 1 links open whole, and step the query that they ask", async (t) => {
  const opened = ({ query: asked, write, ...rest }) => ({
    ...DEFAULTS,
    ...rest,
    query: { ...query, ...asked },
    stepped: { ...query, ...asked },
    write: { ...DEFAULTS.write, language: "script", ...write },
  });
  for (const { fragment, state } of [whole, partial]) t.strictSame(await decodeLink(fragment, DEFAULTS), opened(state));
  const later = packed('{"later":1,"scale":{"later":2},"write":{"root":"3"},"query":{"method":1}}');
  t.strictSame(await decodeLink(later, DEFAULTS), opened({}), "fields that it did not have are still ignored");
});

t.test("a link is written in the documented format, and any text survives it", async (t) => {
  const filled = Object.fromEntries(Object.keys(program).map((key) => [key, key === "language" ? "textbook" : key]));
  const full = {
    ...whole.state,
    query: { ...whole.state.query, method: "paper" },
    stepped: { ...query, op: "div" },
    write: { ...whole.state.write, ...filled },
    growth: { measure: "space", isMeasured: true, held: filled },
  };
  const link = await encodeLink(full);
  const [, payload] = /^v2\.([\w-]+)$/.exec(link);
  t.strictSame(JSON.parse(inflateSync(Buffer.from(payload, "base64url"))), full);
  t.strictSame(await decodeLink(link, DEFAULTS), full);
  for (const source of [
    ...fc.sample(fc.string({ unit: "binary" }), { seed: 6, numRuns: 20 }),
    "\ud800",
    "Add\n".repeat(1e5),
  ]) {
    const state = { ...DEFAULTS, write: { ...DEFAULTS.write, source } };
    t.ok((await decodeLink(await encodeLink(state), DEFAULTS)).write.source === source);
  }
});

t.test("a damaged link is refused, with the cause", async (t) => {
  const { fragment } = partial;
  const cut = Array.from({ length: fragment.length - 3 }, (_, length) => fragment.slice(0, length + 3));
  const changed = cut
    .slice(0, -1)
    .map((head) => `${head}${fragment[head.length] === "A" ? "B" : "A"}${fragment.slice(head.length + 1)}`);
  const messages = new Set(await Promise.all([...cut, ...changed, "v1.%%%", packed("{")].map(refusal)));
  t.same([...messages], ["This link is damaged: it was cut short or changed when it was copied."]);
  t.match(await refusal("top"), 'should start with "v2."');
  t.match(await refusal(fragment.replace("v1", "v3")), "has version 3, but this release reads versions 1 and 2");
  t.match(await refusal(packed("null")), "state has a value");
  t.match(await refusal(packed('{"view":"other"}')), "state.view has a value");
  t.match(await refusal(packed('{"query":{"operands":{"x":1}}}')), "state.query.operands has a value");
  t.match(await refusal(packed('{"write":{"position":{"time":-1}}}')), "state.write.position.time has a value");
});

t.test("a link holds 8 MiB and no more", async (t) => {
  const padded = (bytes) => packed("{}".padEnd(bytes));
  t.equal(await refusal(padded(8 * 2 ** 20)), "opened");
  t.match(await refusal(padded(8 * 2 ** 20 + 1)), "at most 8 MiB");
  await t.rejects(encodeLink({ ...DEFAULTS, write: { source: " ".repeat(8 * 2 ** 20) } }), /at most 8 MiB/);
});
