/** The service's rival: Fastify with BigInt and no checks. It is sent one real answer of each operation, for its shape. */
import { once } from "node:events";
import Fastify from "fastify";
import { keepTicksFast } from "#src/service/ticks.js";
import { NATIVE } from "./native.js";

// The service gains by this, so its rival gets it too.
keepTicksFast();

const [samples] = await once(process, "message");
const app = Fastify();

app.get("/op/:op", ({ params: { op }, query: { x, y } }, reply) => {
  const { instructions, machine } = samples[op];
  const result = String(NATIVE[op](BigInt(x), y && BigInt(y)));
  reply.send({ op, operands: { x, y }, status: "ok", result, instructions, machine });
});

process.send(await app.listen({ port: 0, host: "127.0.0.1" }));
