/** What the layers above build with. */
export { Builder, type Variable } from "./builder.js";
export { Cursor, tabulate } from "./cursor.js";
export type { Word } from "./graph.js";
export { constantSize, growth, multiplyGrowth, scaled, type Size } from "./size.js";
export { Table, type TableDefinition } from "./table.js";
