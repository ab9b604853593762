/** Requests to /op that arrive together are answered together, and no client may be able to tell. */
import t from "tap";
import { GROUP_SIZE } from "#src/server/fast-path/query-groups.js";
import { rawConnection, readyApp } from "../support/app.js";

const requestFor = (path, headers = "") => `GET ${path} HTTP/1.1\r\nHost: test\r\n${headers}\r\n`;
const LAST = requestFor("/op/add?x=1&y=2", "Connection: close\r\n");

/** The status of each response in a stream, and its result or its problem's code. */
const outcomesIn = (text) =>
  text.split(/(?=HTTP\/1\.1 \d{3})/).map((response) => {
    const { result, code } = JSON.parse(response.split("\r\n\r\n")[1]);
    return `${response.split(" ")[1]} ${result ?? code}`;
  });

for (const environment of [{}, { CORS_ORIGINS: "*" }]) {
  t.test(`each request gets its own outcome, in order, with ${JSON.stringify(environment)}`, async (t) => {
    const { listen, get } = await readyApp(t, environment);
    const url = await listen();
    const queriesOf = (client) =>
      Array.from({ length: 2 * GROUP_SIZE + 7 }, (_, at) => {
        const [x, y] = [1000 * client + at, at % 5];
        if (at % 17 === 3) return ["/op/nothing?x=1", "404 unknown_operation"];
        return [`/op/div?x=${x}&y=${y}`, y === 0 ? "422 undefined" : `200 ${Math.floor(x / y)}`];
      });
    const clients = await Promise.all([1, 2, 3].map(async (n) => ({ ...(await rawConnection(url)), n })));
    const heard = clients.map(({ socket, listen, n }) => {
      socket.write(queriesOf(n).reduce((text, [path]) => text + requestFor(path), "") + LAST);
      return listen();
    });
    const wanted = clients.map(({ n }) => [...queriesOf(n).map(([, outcome]) => outcome), "200 3"]);
    t.same((await Promise.all(heard)).map(outcomesIn), wanted);
    const metrics = (await get("/metrics")).text.split("\n");
    for (const status of ["200", "404", "422"]) {
      const count = wanted.flat().filter((outcome) => outcome.startsWith(status)).length;
      t.ok(metrics.includes(`cstpp_http_requests_total{route="/op/:op",status="${status}"} ${count}`), status);
    }
  });
}

t.test("a request is answered whatever follows it on its connection", async (t) => {
  const url = await (await readyApp(t)).listen();
  const exchange = async (send) => {
    const { socket, listen } = await rawConnection(url);
    send(socket);
    return listen();
  };
  const good = requestFor("/op/mult?x=6&y=7");
  t.same(outcomesIn(await exchange((socket) => socket.end(good))), ["200 42"]);
  t.same(outcomesIn(await exchange((socket) => socket.write(`${good}\0\r\n`))), ["200 42", "400 invalid_request"]);
  await exchange((socket) => socket.write(good, () => socket.resetAndDestroy()));
  t.same(outcomesIn(await exchange((socket) => socket.write(LAST))), ["200 3"]);
});

t.test("a fault in one query is logged, and the rest of its group is answered", async (t) => {
  const { service, get, lines } = await readyApp(t);
  const writer = service.answerWriter();
  const { write } = writer;
  writer.write = (out, op, ...rest) => {
    if (op === "sub") throw new TypeError("broken");
    write.call(writer, out, op, ...rest);
  };
  const responses = await Promise.all(["add", "sub", "mult"].map((op) => get(`/op/${op}?x=7&y=6`)));
  t.same(
    responses.map(({ body }) => body.result ?? body.code),
    ["13", "internal_error", "42"],
  );
  t.has(lines, [{ msg: "request failed", err: { message: "broken" } }]);
});
