/** The WebAssembly type and instructions for each width of cell. `shift` turns an address into a byte offset. */
import { Op, Type } from "./wasm.js";

export const INTEGER_CELL = {
  type: Type.i32,
  shift: 2,
  load: Op.i32Load,
  store: Op.i32Store,
  add: Op.i32Add,
  equal: Op.i32Eq,
  unequal: Op.i32Ne,
  atLeast: Op.i32GeU,
};

export const DOUBLE_CELL = {
  type: Type.f64,
  shift: 3,
  load: Op.f64Load,
  store: Op.f64Store,
  add: Op.f64Add,
  equal: Op.f64Eq,
  unequal: Op.f64Ne,
  atLeast: Op.f64Ge,
};
