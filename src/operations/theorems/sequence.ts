/** Unary operations that grow so fast that all their values below B^length fit a table of B rows. */
import { type Builder, Cursor, Table, type TableDefinition, type Word } from "../../compiler/index.js";
import { type Digits, type Radix, RADIX_N } from "../digits/radix.js";
import { resize } from "../digits/vector.js";
import { arithmeticRadix, asDigit, type Natural, withinLimit } from "../numbers/natural.js";
import { digitPlanes, rowInBaseN, type RowReader } from "../numbers/tabulated.js";
import { type Context, type Operation, UNARY } from "../operation.js";
import { BASE } from "../tables/base.js";

export interface Sequence extends Pick<Operation, "name" | "summary"> {
  /** Emits code that passes f(0), f(1), ... to `put`, up to the last value below B^length. It must see that B is above their number. */
  readonly generate: (code: Builder, length: number, put: (value: Digits) => void) => void;
  readonly scratch?: (length: number) => TableDefinition["scratch"];
}

function sequenceTable({ name, summary, generate, scratch }: Sequence, length: number): Table {
  const tableName = `${name.toUpperCase()}_${length}`;
  return new Table({
    name: tableName,
    summary: `${summary}, for each x where that is below B^${length}.`,
    size: BASE,
    planes: [`${tableName}_FITS`, ...digitPlanes(tableName, length)],
    scratch: scratch?.(length),
    fill(code, self) {
      const cursor = new Cursor(code, self);
      generate(code, length, (value) => cursor.put(1, ...resize(value, length)));
    },
  });
}

/** The value at `index`, in base N or B. */
export function lookUp(code: Builder, sequence: Sequence, radix: Radix, index: Word, context: Context): Natural {
  const { limit, overflow } = context;
  const table = sequenceTable(sequence, limit);
  const read: RowReader = (code, index, missing) => {
    const [fits, ...digits] = table.row(code, index);
    code.ifZero(fits, missing);
    return digits;
  };
  return code.step("look up", () =>
    radix === RADIX_N
      ? rowInBaseN(code, table, read, index, overflow)
      : withinLimit(read(code, index, overflow), limit),
  );
}

/** The operation that looks its value up. */
export const tabulated = (sequence: Sequence): Operation => ({
  name: sequence.name,
  operands: UNARY,
  summary: sequence.summary,
  overflows: true,
  apply: (code, [x], context) =>
    lookUp(code, sequence, arithmeticRadix(code, x), asDigit(code, x, context.overflow), context),
});
