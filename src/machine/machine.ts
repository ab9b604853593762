/** An image loaded at one N: preprocess once, then query in any order. */
import { Radix } from "./digits.js";
import { suits, type Translated } from "./engine/ahead.js";
import { DEFAULT_SLICE, Engine } from "./engine/engine.js";
import { specialise } from "./engine/specialise.js";
import { GAVE_UP } from "./engine/sums.js";
import { cellsNeeded, type Image, type Procedure, procedureOf, type ProcedureRef, registerLimit } from "./image.js";
import { lengthOf, nameCounts, type OpcodeCounts } from "./instructions.js";
import { Interpreter } from "./interpreter.js";
import { Preprocessing, type PreprocessingReport, type Progress } from "./preprocessing.js";
import { Control, Ram, ramBytes, type RamOptions } from "./ram.js";
import { tableViews, type TableView } from "./tables.js";
import { traceStep, type TraceStep } from "./trace.js";
import { Trap } from "./traps.js";

/** By the status word that a procedure outputs first. */
const STATUSES = ["ok", "overflow", "undefined"] as const;

export interface QueryResult {
  readonly status: (typeof STATUSES)[number];
  readonly result: bigint | null;
  readonly total: number;
  readonly byOpcode: OpcodeCounts;
}

export interface Page {
  readonly offset?: number;
  readonly limit?: number;
}

/** A RAM that can run `image` at N. A forward-only procedure outputs at most one word for each instruction. */
export const ramOptionsFor = (image: Image, N: number): RamOptions => ({
  N,
  valueLimit: registerLimit(image.registers, N),
  cellLimit: cellsNeeded(image, N),
  inputLimit: image.d * Math.max(0, ...image.procedures.map(({ operands }) => operands.length)),
  outputLimit: Math.max(0, ...image.procedures.map(lengthOf)),
});

/** The memory that `new Machine(image, N)` asks for. It refuses more than `MAX_MEMORY_BYTES`. */
export const bytesNeeded = (image: Image, N: number): number => ramBytes(ramOptionsFor(image, N));

/** A forward-only procedure executes no instruction twice, so one that outlasts its length is stopped. */
function finish(runner: Engine | Interpreter, procedure: Procedure): void {
  if (!runner.run(lengthOf(procedure))) throw new Trap("budget_exceeded", runner.at);
}

export class Machine {
  readonly ram: Ram;
  /** N^d. */
  readonly operandLimit: bigint;
  /** How long `preprocess` took, its pauses included. */
  preprocessingMilliseconds = 0;
  private readonly radix: Radix;
  private readonly runners = new Map<Procedure, () => number>();
  private readonly preprocessing: Preprocessing;

  /** `translations` are of the image's preprocessing. If one suits this N, it saves translating that again. */
  constructor(
    readonly image: Image,
    readonly N: number,
    translations: readonly Translated[] = [],
  ) {
    if (!Number.isSafeInteger(N) || N < 2) throw new RangeError(`N must be an integer from 2, not ${N}.`);
    this.ram = new Ram(ramOptionsFor(image, N));
    this.operandLimit = BigInt(N) ** BigInt(image.d);
    this.radix = new Radix(N);
    const translated = translations.find((translation) => suits(translation, this.ram));
    this.preprocessing = new Preprocessing(this.ram, image, translated);
  }

  get ready(): boolean {
    return this.preprocessing.done;
  }

  /** Builds the tables, yielding after at most `slice` instructions. A later call goes on where this one was left. */
  *preprocess(slice = DEFAULT_SLICE): Generator<Progress, void, void> {
    const started = performance.now() - this.preprocessingMilliseconds;
    while (!this.ready) {
      const progress = this.preprocessing.advance(slice);
      this.preprocessingMilliseconds = performance.now() - started;
      yield progress;
    }
  }

  /** Builds the tables without a pause. */
  preprocessAll(): this {
    const slices = this.preprocess();
    while (!slices.next().done);
    return this;
  }

  /** The sections that have finished. */
  report(): PreprocessingReport {
    return this.preprocessing.report();
  }

  tables(): TableView[] {
    return tableViews(this.image, this.ram);
  }

  query(reference: ProcedureRef, operands: readonly bigint[]): QueryResult {
    const procedure = procedureOf(this.image, reference);
    this.writeOperands(procedure, operands);
    this.runOnDigits(procedure);
    return this.answer();
  }

  /**
   * The engine alone: runs a procedure on the digits in `ram.input` and returns its count.
   * The status word and the result's digits are left in `ram.output`.
   */
  runOnDigits(procedure: Procedure): number {
    let runner = this.runners.get(procedure);
    if (!runner) this.runners.set(procedure, (runner = this.runnerOf(procedure)));
    return runner();
  }

  /** The reference interpreter at the entry of a query. Its steps are valid until the next query starts. */
  interpret(reference: ProcedureRef, operands: readonly bigint[]): Interpreter {
    const procedure = procedureOf(this.image, reference);
    this.writeOperands(procedure, operands);
    this.ram.begin(this.inputLength(procedure));
    return new Interpreter(this.ram, procedure);
  }

  /** Answers on the reference interpreter, and describes the executed instructions of one page. */
  trace(
    reference: ProcedureRef,
    operands: readonly bigint[],
    { offset = 0, limit = Infinity }: Page = {},
  ): QueryResult & { steps: TraceStep[] } {
    const procedure = procedureOf(this.image, reference);
    const interpreter = this.interpret(procedure, operands);
    const tables = this.tables();
    const steps: TraceStep[] = [];
    interpreter.run(offset);
    while (steps.length < limit && !interpreter.done) steps.push(traceStep(interpreter.step(), procedure, tables));
    finish(interpreter, procedure);
    return { ...this.answer(), steps };
  }

  /** The answer of the query that has just halted. */
  answer(): QueryResult {
    const { output, control, total, opcodeCounts } = this.ram;
    const length = control[Control.outputLength];
    const status = length > 0 ? STATUSES[output[0]] : undefined;
    if (!status) throw new RangeError("The procedure did not output a status word of 0, 1 or 2.");
    const result = status === "ok" ? this.radix.read(output, 1, length) : null;
    return { status, result, total, byOpcode: nameCounts(opcodeCounts) };
  }

  /** How many digits a query of the procedure reads. There is no query until the tables are built. */
  private inputLength(procedure: Procedure): number {
    if (!this.ready) throw new Error("The preprocessing has not finished.");
    return procedure.operands.length * this.image.d;
  }

  private runnerOf(procedure: Procedure): () => number {
    const { ram } = this;
    const inputLength = this.inputLength(procedure);
    const specialised = specialise(ram, procedure, this.image);
    let engine: Engine | undefined;
    return () => {
      const total = specialised ? specialised(inputLength) : GAVE_UP;
      if (total !== GAVE_UP) return total;
      ram.begin(inputLength);
      engine ??= new Engine(ram, procedure, "opcodes");
      engine.restart();
      finish(engine, procedure);
      return ram.total;
    };
  }

  private writeOperands({ name, operands: names }: Procedure, operands: readonly bigint[]): void {
    const { d } = this.image;
    if (operands.length !== names.length) {
      throw new RangeError(`${name} takes the operands (${names.join(", ")}), but was given ${operands.length}.`);
    }
    for (let k = 0; k < operands.length; k++) {
      if (operands[k] < 0n || operands[k] >= this.operandLimit) {
        throw new RangeError(`${names[k]} must be from 0 to N^d - 1 = ${this.operandLimit - 1n}.`);
      }
      this.radix.write(operands[k], this.ram.input, k * d, (k + 1) * d);
    }
  }
}
