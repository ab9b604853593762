/** A preprocessed machine that answers queries on the operations of its image. */
import type { Computer, Page, Answer as RamAnswer } from "../machine/computer.js";
import type { Image, Procedure } from "../machine/image.js";
import type { PreprocessingReport } from "../machine/preprocessing.js";
import type { TraceStep } from "../machine/trace.js";
import { CATALOGUE } from "../operations/catalogue.js";
import { type Answer, answerJson, answerOf } from "./answer.js";
import type { ByteWriter } from "./byte-writer.js";
import { nearest } from "./names.js";
import { type Given, OperandRange } from "./operands.js";
import type { PlainBatch } from "./plain-batch.js";
import { Problem, quote } from "./problem.js";
import { QuickQuery } from "./quick-query.js";

export interface OperationSummary {
  readonly name: string;
  readonly operands: readonly string[];
  readonly summary: string;
  readonly undefinedWhen?: string;
  readonly bound: number;
}

export interface MachineDescription extends Pick<Image, "d" | "form" | "root" | "primitives" | "registers"> {
  readonly N: number;
  /** N^d, in decimal. */
  readonly operandLimit: string;
  readonly preprocessing: PreprocessingReport & { readonly milliseconds: number };
}

const BY_NAME = new Map(CATALOGUE.map((operation) => [operation.name, operation]));

export const operationsNamed = (names: readonly string[]) => CATALOGUE.filter(({ name }) => names.includes(name));

export function unknownOperation(name: string, loaded: readonly string[]): Problem {
  const suggestion = nearest(name, loaded);
  const finding = BY_NAME.has(name)
    ? `${name} is not among the operations loaded (RAM_OPS)`
    : `There is no operation ${quote(name)}`;
  return new Problem("unknown_operation", `${finding}. The nearest is ${suggestion}.`, { nearest: suggestion });
}

export class Machine {
  readonly image: Image;
  private readonly range: OperandRange;
  private readonly loaded: ReadonlyMap<string, QuickQuery>;

  /** `computer` has finished its preprocessing, which took `milliseconds`. */
  constructor(
    private readonly computer: Computer,
    private readonly milliseconds: number,
    operandLength: number,
  ) {
    this.image = computer.image;
    this.range = new OperandRange(computer.N, this.image.d, operandLength);
    this.loaded = new Map(this.image.procedures.map((one) => [one.name, new QuickQuery(computer, one, operandLength)]));
  }

  /** The count of the latest query. */
  get latestTotal(): number {
    return this.computer.ram.total;
  }

  procedure(op: string): Procedure {
    const procedure = this.loaded.get(op)?.procedure;
    if (!procedure) throw unknownOperation(op, [...this.loaded.keys()]);
    return procedure;
  }

  /** `others` are the keys of `given` that are not meant as operands. */
  query(op: string, given: Given, others?: readonly string[]): Answer {
    const procedure = this.procedure(op);
    const values = this.range.read(procedure.operands, given, others);
    return this.conclude(procedure, values, this.computer.query(procedure, values));
  }

  /** Writes the same as JSON, which is all ASCII. If it throws a `Problem`, it has written nothing. */
  writeAnswer(out: ByteWriter, op: string, given: Given, others?: readonly string[]): void {
    if (this.loaded.get(op)?.writeGiven(given, others?.length ?? 0, out)) return;
    this.writeGenerally(out, op, given, others);
  }

  /** The same, for a query that is known not to take the short way. */
  writeGenerally(out: ByteWriter, op: string, given: Given, others?: readonly string[]): void {
    out.text(answerJson({ op }, this.query(op, given, others)));
  }

  /** The same for a query of a plain batch, if it can take the short way. Otherwise it returns false. */
  writeQuickly(out: ByteWriter, op: string, batch: PlainBatch, query: number): boolean {
    return this.loaded.get(op)?.writeScanned(batch, query, out) === true;
  }

  trace(op: string, given: Given, page: Page): Answer & { steps: TraceStep[] } {
    const procedure = this.procedure(op);
    const values = this.range.read(procedure.operands, given);
    const ran = this.computer.trace(procedure, values, page);
    return { ...this.conclude(procedure, values, ran), steps: ran.steps };
  }

  operations(): OperationSummary[] {
    return this.image.procedures.map(({ name, operands, summary, bound }) => {
      return { name, operands, summary, undefinedWhen: BY_NAME.get(name)?.undefinedWhen, bound: bound! };
    });
  }

  describe(): MachineDescription {
    const { d, form, root, primitives, registers } = this.image;
    const { instructions, tables } = this.computer.report();
    const preprocessing = { instructions, milliseconds: Math.round(this.milliseconds * 10) / 10, tables };
    const { N, limit } = this.range;
    return { N, d, form, root, operandLimit: String(limit), primitives, registers, preprocessing };
  }

  private conclude(procedure: Procedure, values: readonly bigint[], ran: RamAnswer): Answer {
    if (ran.status !== "undefined") return answerOf(procedure, values, ran, this.range);
    const { name } = procedure;
    const condition = BY_NAME.get(name)?.undefinedWhen;
    const reason = condition ? `: ${name} has no value when ${condition}` : "";
    throw new Problem("undefined", `${name}(${values.join(", ")}) is undefined${reason}.`);
  }
}
