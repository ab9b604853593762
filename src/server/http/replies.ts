/** Ways to answer that take time. */
import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import { type Limits, overLimit } from "../../api/limits.js";

export const JSON_TYPE = "application/json; charset=utf-8";

/**
 * Runs `work` with a signal that aborts if the client goes away. The connection is silent meanwhile through no fault
 * of the client's, so its idle timer is stopped.
 */
export async function whileClientWaits<Result>(
  reply: FastifyReply,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { socket } = reply.request.raw;
  const { timeout } = socket;
  const controller = new AbortController();
  const abort = () => controller.abort();
  // A response that waits behind a pipelined one is never told of the close, so the socket is asked. Injected
  // requests have no timer.
  socket.once("close", abort);
  if (socket.destroyed) abort();
  if (timeout) socket.setTimeout(0);
  try {
    return await work(controller.signal);
  } finally {
    socket.off("close", abort);
    if (timeout) socket.setTimeout(timeout);
  }
}

/** Bounds how many long responses are under way, since each holds memory until its client has read it. */
export class Streams {
  private open = 0;

  constructor(private readonly limits: Limits) {}

  /** Holds a place until the response has ended or its connection has. */
  admit(reply: FastifyReply): void {
    const { streams } = this.limits;
    if (this.open >= streams) {
      throw overLimit("busy", "Too many long responses are under way; try again shortly.", "streams", streams);
    }
    const { socket } = reply.request.raw;
    if (socket.destroyed) return;
    this.open++;
    let held = true;
    const release = () => {
      if (held) this.open--;
      held = false;
      socket.off("close", release);
    };
    socket.once("close", release);
    reply.raw.once("finish", release);
  }

  /** Takes chunks of JSON no faster than the client reads them. */
  send(reply: FastifyReply, chunks: AsyncIterable<string | Uint8Array>): FastifyReply {
    this.admit(reply);
    return reply.type(JSON_TYPE).send(Readable.from(chunks, { objectMode: false }));
  }
}
