/** The worked example that the page opens on. */
import { EXAMPLES } from "./examples.js";
import { type ServedMachine, startPosition, type State } from "./state.js";

/** A phone should not start by building the tables of a large server. */
const isLight = ({ N, d, root }: ServedMachine): boolean => N ** (1 / root) <= 2 ** 18 && d <= 8;

const LIGHT_MACHINE = { N: 65536, d: 4, form: "procedure", root: 1 } as const;

export function defaultState(served: ServedMachine): State {
  const { N, d, form, root } = isLight(served) ? served : LIGHT_MACHINE;
  const inRange = (value: bigint): string => String(value % BigInt(N) ** BigInt(d));
  const operands = { x: inRange(123456789n), y: inRange(987654321n) };
  const op = served.ops.includes("mult") ? "mult" : served.ops[0];
  return {
    view: "ask",
    query: { op, expr: "sqrt(x*x + y*y)", operands, N: String(N), d: String(d), form, root: String(root) },
    scale: { op: "mult", d: "4" },
    step: startPosition(),
    write: { ...EXAMPLES[0].settings, lines: [], position: startPosition() },
  };
}
