/** The worked example that the page opens on. */
import { BLANK_PROGRAM, EXAMPLES } from "./examples.js";
import { type QueryState, type ServedMachine, startPosition, type State } from "./state.js";

/** A phone should not start by building the tables of a large server. */
const isLight = ({ N, d, root }: ServedMachine): boolean => N ** (1 / root) <= 2 ** 18 && d <= 8;

const LIGHT_MACHINE = { N: 65536, d: 4, form: "procedure", method: "shortest", root: 1 } as const;

/** The working base is 10 here, so every digit and every table can be followed by eye. */
export const SMALL_QUERY: QueryState = {
  op: "mult",
  expr: "x * y",
  operands: { x: "57", y: "42" },
  N: "100",
  d: "1",
  form: "procedure",
  method: "paper",
  root: "1",
};

export function defaultState(served: ServedMachine): State {
  const { N, d, form, method, root } = isLight(served) ? served : LIGHT_MACHINE;
  const inRange = (value: bigint): string => String(value % BigInt(N) ** BigInt(d));
  const operands = { x: inRange(123456789n), y: inRange(987654321n) };
  const op = served.ops.includes("mult") ? "mult" : served.ops[0];
  return {
    view: "ask",
    query: { op, expr: "sqrt(x*x + y*y)", operands, N: String(N), d: String(d), form, method, root: String(root) },
    scale: { op: "mult", d: "4" },
    stepped: structuredClone(SMALL_QUERY),
    step: startPosition(),
    write: { ...EXAMPLES[0], lines: [], position: startPosition() },
    growth: { measure: "own", isMeasured: false, held: BLANK_PROGRAM },
  };
}
