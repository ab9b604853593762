/** The README repeats figures that the code determines. */
import { readFileSync } from "node:fs";
import { createMachine } from "cstpp";
import t from "tap";

const readme = readFileSync(new URL("../README.md", import.meta.url), "utf8");
const machine = createMachine();

t.test("its example answer is the real one", async (t) => {
  const shown = JSON.parse(/^\{"op".*?\}$/ms.exec(readme)[0]);
  const real = JSON.stringify(machine.query("mult", 123456789, 987654321), (_, value) =>
    typeof value === "bigint" ? String(value) : value,
  );
  t.strictSame(shown, { op: "mult", ...JSON.parse(real) });
});

t.test("so are its bounds", async (t) => {
  const [names, , counts] = /^\| `add` .*\n.*\n.*$/m.exec(readme)[0].split("\n");
  const bounds = new Map(machine.operations().map(({ name, bound }) => [name, bound.toLocaleString("en-US")]));
  t.strictSame(
    counts.match(/[\d,]+/g),
    names.match(/\w+/g).map((name) => bounds.get(name)),
  );
});
