import { answerJson } from "../../api/answer.js";
import type { Limits } from "../../api/limits.js";
import type { Given } from "../../api/operands.js";
import { query } from "../../api/queries.js";
import type { Machine } from "../../machine/machine.js";
import type { ByteWriter } from "./byte-writer.js";
import type { PlainBatch } from "./plain-batch.js";
import { QuickQuery } from "./quick-query.js";

/** Writes the answers of `query` as JSON, which is all ASCII. A method that throws a `Problem` has written nothing. */
export class AnswerWriter {
  private readonly quick: ReadonlyMap<string, QuickQuery>;

  constructor(
    private readonly machine: Machine,
    private readonly limits: Limits,
  ) {
    const { procedures } = machine.image;
    this.quick = new Map(procedures.map((one) => [one.name, new QuickQuery(machine, one, limits.operandLength)]));
  }

  /** The count of the latest query. */
  get latestTotal(): number {
    return this.machine.ram.total;
  }

  write(out: ByteWriter, op: string, given: Given): void {
    if (!this.quick.get(op)?.writeGiven(given, out)) this.writeGenerally(out, op, given);
  }

  /** Answers a query of a plain batch, and returns whether it took the short way. */
  writeScanned(out: ByteWriter, op: string, batch: PlainBatch, at: number): boolean {
    if (this.quick.get(op)?.writeScanned(batch, at, out)) return true;
    this.writeGenerally(out, op, batch.operands(at));
    return false;
  }

  private writeGenerally(out: ByteWriter, op: string, given: Given): void {
    out.text(answerJson({ op }, query(this.machine, op, given, this.limits)));
  }
}
