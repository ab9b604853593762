/**
 * The state of one RAM, all in one WebAssembly memory, so that the interpreter and the engine can take turns on it.
 * Pages that are never touched cost address space only.
 */
import { OPCODE_NAMES } from "./instructions.js";

export interface RamOptions {
  readonly N: number;
  /** Every value and address stays below this. At most 2^53. */
  readonly valueLimit: number;
  /** How many cells the host provides. Those past `valueLimit` could not be addressed, and are left out. */
  readonly cellLimit: number;
  /** The longest input that `begin` will be given. */
  readonly inputLimit: number;
  readonly outputLimit: number;
  /** Keeps a `Profile`, for a program of this many instructions. */
  readonly profiledLength?: number;
}

/** What a run records beyond its counts. */
export interface Profile {
  /** The clock just after each output. */
  readonly outputTimes: Float64Array;
  /** By the index of a block's first instruction, how often the engine entered the block. */
  readonly blockVisits: BigUint64Array;
  /** 1 for each cell that `markStored` or a `Store` has reached. `control[Control.storedCells]` is their number. */
  readonly stored: Uint8Array;
  /** 1 for each word of the input that `Input i j` has read. */
  readonly inputSeen: Uint8Array;
}

export interface InputUse {
  /** 1 for each word that has been read, and up to the last of them 0 for the others. */
  readonly isRead: Uint8Array;
  /** True if `Input i j` has read any. */
  readonly isIndexed: boolean;
}

/** Positions in `Ram.control`. */
export const Control = {
  inputRead: 0,
  inputLength: 1,
  outputLength: 2,
  storedCells: 3,
  fuel: 4,
  halted: 5,
  cellCount: 6,
} as const;

/** Positions in `Ram.parameters`. */
export const Parameter = { N: 0, valueLimit: 1 } as const;

const PAGE_BYTES = 2 ** 16;
const HOST_PAGE_BYTES = 2 ** 12;

/** All that 32-bit WebAssembly can address. */
export const MAX_MEMORY_BYTES = 2 ** 32;

export class MemoryTooLarge extends RangeError {
  override readonly name = "MemoryTooLarge";

  constructor(
    readonly bytes: number,
    reason: string,
  ) {
    super(`The machine needs ${Math.ceil(bytes / 2 ** 20)} MiB of memory, but ${reason}.`);
  }
}

/** Up to 2^31 the sum of two values fits 32 bits. Above it a cell is a double, which is exact below 2^53. */
export const MOST_INTEGER_LIMIT = 2 ** 31;

const cellArrayFor = (valueLimit: number) => (valueLimit <= MOST_INTEGER_LIMIT ? Uint32Array : Float64Array);

function layOut({ valueLimit, cellLimit, inputLimit, outputLimit, profiledLength }: RamOptions) {
  let bytes = 0;
  const region = (length: number, bytesEach: number) => {
    const offset = bytes;
    bytes += Math.ceil((length * bytesEach) / 8) * 8;
    return [offset, length] as const;
  };
  const cellCount = Math.min(cellLimit, valueLimit);
  const cellBytes = cellArrayFor(valueLimit).BYTES_PER_ELEMENT;
  const profiled = (length: number) => (profiledLength === undefined ? 0 : length);
  const regions = {
    control: region(Object.keys(Control).length, 4),
    clock: region(1, 8),
    opcodeCounts: region(OPCODE_NAMES.length, 4),
    parameters: region(Object.keys(Parameter).length, cellBytes),
    input: region(inputLimit, 8),
    output: region(outputLimit, 8),
    outputTimes: region(profiled(outputLimit), 8),
    blockVisits: region(profiledLength ?? 0, 8),
    inputSeen: region(profiled(inputLimit), 1),
    // What depends on N comes last, so that the rest lies in the same place for every N.
    cells: region(cellCount, cellBytes),
    stored: region(profiled(cellCount), 1),
  };
  return { ...regions, bytes: Math.ceil(bytes / PAGE_BYTES) * PAGE_BYTES };
}

export const ramBytes = (options: RamOptions): number => layOut(options).bytes;

/** The most cells that WebAssembly can address beside the rest of such a RAM. */
export function cellsThatFit(options: Omit<RamOptions, "cellLimit">): number {
  const bytesEach = cellArrayFor(options.valueLimit).BYTES_PER_ELEMENT + (options.profiledLength === undefined ? 0 : 1);
  return Math.floor((MAX_MEMORY_BYTES - PAGE_BYTES - ramBytes({ ...options, cellLimit: 0 })) / bytesEach);
}

function allocate(bytes: number): WebAssembly.Memory {
  if (bytes > MAX_MEMORY_BYTES) throw new MemoryTooLarge(bytes, "WebAssembly can address only 4096 MiB");
  try {
    return new WebAssembly.Memory({ initial: bytes / PAGE_BYTES, maximum: bytes / PAGE_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? new MemoryTooLarge(bytes, "the host cannot provide that much") : error;
  }
}

export class Ram {
  readonly N: number;
  readonly valueLimit: number;
  readonly memory: WebAssembly.Memory;
  /** The registers: `cells[i]` is R[i]. */
  readonly cells: Uint32Array | Float64Array;
  readonly input: Float64Array;
  readonly output: Float64Array;
  readonly control: Int32Array;
  /** For translated code, as cells. An N past the bound is given as the bound. */
  readonly parameters: Uint32Array | Float64Array;
  /** One number: the instructions executed since `begin`. */
  readonly clock: Float64Array;
  /** The same by opcode, modulo 2^32. An engine adds to them only if its tally is "opcodes". */
  readonly opcodeCounts: Uint32Array;
  readonly profile?: Profile;

  constructor(options: RamOptions) {
    if (!(options.valueLimit <= 2 ** 53)) {
      throw new RangeError(`Registers hold values below 2^53, but the register bound is ${options.valueLimit}.`);
    }
    const layout = layOut(options);
    this.N = options.N;
    this.valueLimit = options.valueLimit;
    this.memory = allocate(layout.bytes);
    const { buffer } = this.memory;
    this.cells = new (cellArrayFor(options.valueLimit))(buffer, ...layout.cells);
    this.input = new Float64Array(buffer, ...layout.input);
    this.output = new Float64Array(buffer, ...layout.output);
    this.control = new Int32Array(buffer, ...layout.control);
    this.control[Control.cellCount] = this.cells.length;
    this.parameters = new (cellArrayFor(options.valueLimit))(buffer, ...layout.parameters);
    this.parameters[Parameter.N] = Math.min(options.N, options.valueLimit);
    this.parameters[Parameter.valueLimit] = options.valueLimit;
    this.clock = new Float64Array(buffer, ...layout.clock);
    this.opcodeCounts = new Uint32Array(buffer, ...layout.opcodeCounts);
    if (options.profiledLength !== undefined) {
      this.profile = {
        outputTimes: new Float64Array(buffer, ...layout.outputTimes),
        blockVisits: new BigUint64Array(buffer, ...layout.blockVisits),
        stored: new Uint8Array(buffer, ...layout.stored),
        inputSeen: new Uint8Array(buffer, ...layout.inputSeen),
      };
    }
  }

  /** Instructions executed since `begin`. */
  get total(): number {
    return this.clock[0];
  }

  /** Where a field of `control` lies in the memory. */
  controlOffset(field: number): number {
    return this.control.byteOffset + 4 * field;
  }

  /** Starts a run on the first `inputLength` words of `input`, with no output and zero counts. The cells stay. */
  begin(inputLength: number): void {
    const { control, opcodeCounts } = this;
    control[Control.inputRead] = 0;
    control[Control.inputLength] = inputLength;
    control[Control.outputLength] = 0;
    this.clock[0] = 0;
    for (let opcode = 0; opcode < OPCODE_NAMES.length; opcode++) opcodeCounts[opcode] = 0;
  }

  /** Starts a run on `input`. */
  beginWith(input: readonly number[]): void {
    const wrong = input.find((word) => !Number.isSafeInteger(word) || word < 0);
    if (wrong !== undefined) throw new RangeError(`An input must be a natural number below 2^53, not ${wrong}.`);
    this.input.set(input);
    this.begin(input.length);
  }

  /**
   * Has the host provide the pages of these cells now, by a write that changes nothing. A page that is first read and
   * then written, as a table is when it is filled up to a mark, costs two page faults instead of one.
   */
  claim(start: number, end: number): void {
    const bytes = new Uint8Array(this.memory.buffer, this.cells.byteOffset, this.cells.byteLength);
    const size = this.cells.BYTES_PER_ELEMENT;
    for (let at = start * size; at < Math.min(end * size, bytes.length); at += HOST_PAGE_BYTES)
      Atomics.or(bytes, at, 0);
  }

  /** Notes in the profile, if there is one, that a cell has been written. */
  markStored(address: number): void {
    if (this.profile?.stored[address] !== 0) return;
    this.profile.stored[address] = 1;
    this.control[Control.storedCells]++;
  }

  /** Which words of the input have been read, by either form of `Input`. There must be a profile. */
  inputUse(): InputUse {
    const { inputSeen } = this.profile!;
    const [inOrder, indexed] = [this.control[Control.inputRead], inputSeen.lastIndexOf(1) + 1];
    return { isRead: inputSeen.slice(0, Math.max(inOrder, indexed)).fill(1, 0, inOrder), isIndexed: indexed > 0 };
  }

  /** A copy of what has been output since `begin`. */
  outputs(): number[] {
    return Array.from(this.output.subarray(0, this.control[Control.outputLength]));
  }
}
