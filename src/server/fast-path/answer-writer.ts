/**
 * This folder is the fast path for plain queries, whose operands are just decimal digits. Every query still runs on the
 * RAM; what is saved is the host's work around it. A response is the same, byte for byte, as `query` of api/queries.ts
 * would give, and whatever is not plain goes there.
 *
 * Without each part, the server's CPU time for a request rises by about this much. The figures are medians of short
 * rounds with and without it, taken in turn, for `mult` at the default settings: on 32 connections, or in batches of
 * 1,000. They are good to some 2 points, and a special case that saves under 2% is not worth its lines.
 *
 *     /op      query-groups.ts     44%   requests that arrive together are answered together
 *                                   5%   the response is written past Fastify
 *                                   5%   and is counted without a hook
 *              quick-query.ts      17%   from decimal to digits and back (decimal.ts), with no BigInt and no objects
 *              ticks.ts      up to 15%   depending on when the garbage collector ran
 *     /batch   plain-batch.ts      45%   the body is read in place
 *                                  17%   a run of one operation's name is decoded once
 *              byte-writer.ts      19%   text is copied a word at a time
 *                                   8%   `ascii`, in a batch that had to be parsed
 *              batch-results.ts     8%   the clock is read only now and then
 */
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
