/** The response to a batch, written a turn at a time. */
import type { Given } from "../../api/operands.js";
import { Problem } from "../../api/problem.js";
import type { Metrics } from "../http/metrics.js";
import { Turn } from "../turns.js";
import type { AnswerWriter } from "./answer-writer.js";
import { ByteWriter } from "./byte-writer.js";
import { PlainBatch } from "./plain-batch.js";

type Queries = readonly unknown[] | PlainBatch;

/** Reading the clock takes as long as a short query, so it waits until about this many instructions have run. */
const WORK_PER_LOOK = 2 ** 14;

const isQuery = (query: unknown): query is Given & { op: string } => typeof (query as Given | null)?.op === "string";

/** Shared by all batches: each clears it when its turn starts, and copies it before the turn ends. */
const out = new ByteWriter();

function writeParsed(query: unknown, writer: AnswerWriter, metrics: Metrics): void {
  if (!isQuery(query)) {
    const detail = 'A query is an object that names its operation, such as {"op": "mult", "x": "12", "y": "34"}.';
    throw new Problem("invalid_request", detail, { parameter: "op" });
  }
  const { op, ...operands } = query;
  writer.write(out, op, operands);
  metrics.countQuery(op, writer.latestTotal);
}

/** Returns whether the query took the short way. */
function writePlain(batch: PlainBatch, at: number, writer: AnswerWriter, metrics: Metrics): boolean {
  const op = batch.op(at);
  const wasQuick = writer.writeScanned(out, op, batch, at);
  metrics.countQuery(op, writer.latestTotal);
  return wasQuick;
}

/** Returns the count of a plain query that took the short way. Any other may have taken long, whatever it counts. */
function writeResult(queries: Queries, at: number, writer: AnswerWriter, metrics: Metrics): number {
  try {
    if (!(queries instanceof PlainBatch)) writeParsed(queries[at], writer, metrics);
    else if (writePlain(queries, at, writer, metrics)) return writer.latestTotal;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    out.text(JSON.stringify({ error }));
  }
  return WORK_PER_LOOK;
}

/** Writes results from position `start` on until the turn is over. Returns the position after them. */
function writeDuring(turn: Turn, queries: Queries, start: number, writer: AnswerWriter, metrics: Metrics): number {
  for (let at = start, work = 0; at < queries.length; at++) {
    if (work >= WORK_PER_LOOK) {
      if (turn.over) return at;
      work = 0;
    }
    if (at > 0) out.ascii(",");
    work += writeResult(queries, at, writer, metrics);
  }
  return queries.length;
}

/** One chunk of the response for each turn. */
export async function* batchResults(
  queries: Queries,
  writer: AnswerWriter,
  metrics: Metrics,
): AsyncGenerator<Uint8Array> {
  const turn = new Turn();
  let at = 0;
  do {
    await turn.next();
    out.clear();
    if (at === 0) out.ascii('{"results":[');
    at = writeDuring(turn, queries, at, writer, metrics);
    if (at === queries.length) out.ascii("]}");
    yield out.snapshot();
  } while (at < queries.length);
}
