/** What the layers above build with. */
export { Builder, type Variable } from "./builder.js";
export { Cursor, tabulate } from "./cursor.js";
export type { Allowance, Node, Routine, Word } from "./graph.js";
export { type Bound, collectTerms, growth, growthOf, knownAtMost, multiplyGrowth } from "./growth.js";
export { constantSize, quantity, scaled, type Size, sizeFrom, sumSize } from "./size.js";
export { Table, type TableDefinition, UserTable } from "./table.js";
