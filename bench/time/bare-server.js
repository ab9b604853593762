/**
 * The service's rival: Fastify with BigInt and no checks. It is sent one real answer of each operation, for its shape.
 * With `grouped`, it answers together the requests of one turn of the event loop, as the service does.
 */
import { once } from "node:events";
import Fastify from "fastify";
import { keepTicksFast } from "#src/server/fast-path/ticks.js";
import { NATIVE } from "./native.js";

// The service gains by this, so its rival gets it too.
keepTicksFast();

const [{ samples, grouped }] = await once(process, "message");

function answer({ params: { op }, query: { x, y } }) {
  const { instructions, machine } = samples[op];
  const result = String(NATIVE[op](BigInt(x), y && BigInt(y)));
  return { op, operands: { x, y }, status: "ok", result, instructions, machine };
}

const waiting = [];

function answerWaiting() {
  const replies = waiting.splice(0);
  replies.map(({ request }) => answer(request)).forEach((body, at) => replies[at].send(body));
}

const app = Fastify();
app.get("/op/:op", (request, reply) => {
  if (!grouped) reply.send(answer(request));
  else if (waiting.push(reply) === 1) setImmediate(answerWaiting);
});

process.send(await app.listen({ port: 0, host: "127.0.0.1" }));
