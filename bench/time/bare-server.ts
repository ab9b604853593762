/**
 * The service's rival: Fastify with BigInt and no checks. It is sent one real answer of each operation, for its shape.
 * With `grouped`, it answers together the requests of one turn of the event loop, as the service does.
 */
import { once } from "node:events";
import Fastify, { type FastifyReply, type FastifyRequest } from "fastify";
import { keepTicksFast } from "#src/server/fast-path/ticks.js";
import type { AnswerJson } from "../service.js";
import { NATIVE } from "./native.js";

export interface BareSettings {
  readonly samples: Record<string, AnswerJson>;
  readonly grouped: boolean;
}

interface Route {
  Params: { op: string };
  Querystring: { x: string; y?: string };
}

// The service gains by this, so its rival gets it too.
keepTicksFast();

const [{ samples, grouped }] = (await once(process, "message")) as [BareSettings];

function answer({ params: { op }, query: { x, y } }: FastifyRequest<Route>) {
  const { instructions, machine } = samples[op];
  const result = String(NATIVE[op](BigInt(x), y ? BigInt(y) : 0n));
  return { op, operands: { x, y }, status: "ok", result, instructions, machine };
}

const waiting: FastifyReply<Route>[] = [];

function answerWaiting() {
  const replies = waiting.splice(0);
  replies.map(({ request }) => answer(request)).forEach((body, at) => void replies[at].send(body));
}

const app = Fastify();
app.get<Route>("/op/:op", (request, reply) => {
  if (!grouped) reply.send(answer(request));
  else if (waiting.push(reply) === 1) setImmediate(answerWaiting);
});

process.send!(await app.listen({ port: 0, host: "127.0.0.1" }));
