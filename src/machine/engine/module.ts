/** A WebAssembly module of functions from i32 to i32, over the RAM's memory. */
import { Op, Type, WasmWriter } from "./wasm.js";

/** Its argument is local 0, and `locals` are the types of the others. */
export interface FunctionSource {
  readonly locals: readonly number[];
  readonly body: Uint8Array;
}

export type WasmFunction = (argument: number) => number;

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const FUNCTION_TYPE = 0x60;
const Kind = { function: 0, memory: 2 } as const;
const name = (text: string): number[] => [text.length, ...Array.from(text, (letter) => letter.charCodeAt(0))];

function list<Item>(items: readonly Item[], write: (out: WasmWriter, item: Item, at: number) => void): WasmWriter {
  const out = new WasmWriter().unsigned(items.length);
  items.forEach((item, at) => write(out, item, at));
  return out;
}

function writeFunction(out: WasmWriter, { locals, body }: FunctionSource): void {
  const declarations = list(locals, (declared, type) => declared.op(1).op(type));
  out.sized(declarations.append(body).op(Op.end).bytes);
}

export function encodeModule(functions: readonly FunctionSource[]): Uint8Array<ArrayBuffer> {
  const binary = new WasmWriter().append(MAGIC_AND_VERSION);
  binary.op(Section.type).sized([1, FUNCTION_TYPE, 1, Type.i32, 1, Type.i32]);
  binary.op(Section.import).sized([1, ...name("ram"), ...name("memory"), Kind.memory, 0, 0]);
  binary.op(Section.function).sized(list(functions, (out) => out.op(0)).bytes);
  const exported = list(functions, (out, _, at) =>
    out
      .append(name(`${at}`))
      .op(Kind.function)
      .unsigned(at),
  );
  binary.op(Section.export).sized(exported.bytes);
  return binary.op(Section.code).sized(list(functions, writeFunction).bytes).bytes;
}

/** The functions, in the order they were encoded. */
export const instantiate = (binary: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): WasmFunction[] =>
  Object.values(
    new WebAssembly.Instance(new WebAssembly.Module(binary), { ram: { memory } }).exports,
  ) as WasmFunction[];

export const compileFunction = (source: FunctionSource, memory: WebAssembly.Memory): WasmFunction =>
  instantiate(encodeModule([source]), memory)[0];
