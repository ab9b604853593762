import autocannon from "autocannon";
import t from "tap";
import { fetchJson, until } from "../support/app.js";
import { ORACLES } from "../support/oracles.js";
import { Seeded } from "../support/seeded.js";
import { metricOf, startService } from "../support/service-process.js";
import { requireTool } from "../support/tools.js";
import { startNginx } from "./nginx.js";

const OPS = ["add", "sub", "mult", "xor"];
const SETTINGS = { RAM_N: "1000", RAM_D: "4", RAM_OPS: OPS.join(), RAM_LIMITS: "maxInstructions=1e15" };
const OPERAND_LIMIT = 1000n ** 4n;
const REQUESTS = 6000;
/** Enough that none reaches 1,000 requests: nginx closes it then, and autocannon drops a request without a word. */
const CONNECTIONS = 12;
/** Stays with a replica until that is killed or the client leaves. */
const ENDLESS = { language: "listing", source: "again: Jzero 0 again again", maxInstructions: 1e15 };

const nginx = requireTool(t, "nginx", "apt-get install nginx");

async function startReplica(t, settings) {
  const replica = await startService({ ...SETTINGS, ...settings });
  t.teardown(() => replica.stop("SIGKILL"));
  return replica;
}

const hostOf = ({ url }) => new URL(url).host;

/** The attempts behind one record of the access log, each as "host status". */
function attemptsOf({ replicas, replicaStatuses }) {
  const statuses = replicaStatuses.split(", ");
  return replicas.split(", ").map((host, position) => `${host} ${statuses[position]}`);
}

/** Sends REQUESTS varied queries, and calls `midway` when a third of them have been answered. */
async function load({ url }, midway) {
  const random = new Seeded("failover");
  const wrong = [];
  let answered = 0;
  const setupRequest = (request, context) => {
    const [op, x, y] = [random.pick(OPS), random.operand(OPERAND_LIMIT), random.operand(OPERAND_LIMIT)];
    Object.assign(context, { path: `/op/${op}?x=${x}&y=${y}`, wanted: String(ORACLES[op](x, y)) });
    return { ...request, path: context.path };
  };
  const onResponse = (status, body, context) => {
    if (status !== 200 || JSON.parse(body).result !== context.wanted) wrong.push({ ...context, status, body });
    if (++answered === REQUESTS / 3) midway();
  };
  const requests = [{ setupRequest, onResponse }];
  const { errors } = await autocannon({
    url,
    connections: CONNECTIONS,
    amount: REQUESTS,
    timeout: 60,
    bailout: 1,
    requests,
  });
  return { answered, errors, wrong: wrong.slice(0, 3) };
}

if (nginx) {
  t.test("a replica is killed under load, and no answer fails or is wrong", async (t) => {
    const [victim, survivor] = await Promise.all([startReplica(t), startReplica(t)]);
    const proxy = await startNginx(t, nginx, [victim, survivor]);
    const outcome = await load(proxy, () => victim.stop("SIGKILL"));
    t.strictSame(outcome, { answered: REQUESTS, errors: 0, wrong: [] });

    const histories = new Set((await proxy.finish()).map((record) => attemptsOf(record).join()));
    t.ok(histories.has(`${hostOf(victim)} 200`), "the victim had been answering");
    t.ok(histories.has(`${hostOf(victim)} 502,${hostOf(survivor)} 200`), "its requests went to the survivor");
  });

  t.test("a POST that its replica was working on is sent to another", async (t) => {
    const replicas = await Promise.all([startReplica(t), startReplica(t)]);
    const proxy = await startNginx(t, nginx, replicas);
    const answer = fetchJson(`${proxy.url}/run`, ENDLESS);
    const working = async (candidates) => {
      for (const replica of candidates) if ((await metricOf(replica, "cstpp_workers_busy")) > 0) return replica;
    };

    const first = await until(() => working(replicas));
    await first.stop("SIGKILL");
    const second = await until(() => working(replicas.filter((replica) => replica !== first)));
    await second.stop("SIGKILL");

    const { status, headers, body } = await answer;
    t.match({ status, body }, { status: 503, body: { code: "not_ready" } }, "with no replica left, nginx says so");
    t.equal(headers.get("retry-after"), "1");
    const [record] = await proxy.finish();
    t.strictSame(attemptsOf(record), [`${hostOf(first)} 502`, `${hostOf(second)} 502`]);
  });

  t.test("a 503 is tried on another replica, and does not take the first out of service", async (t) => {
    const narrow = { RAM_LIMITS: `${SETTINGS.RAM_LIMITS},workers=1,queue=0` };
    const [busy, free] = await Promise.all([startReplica(t, narrow), startReplica(t)]);
    const proxy = await startNginx(t, nginx, [busy, free]);
    const leave = new AbortController();
    t.teardown(() => leave.abort());
    fetchJson(`${busy.url}/run`, ENDLESS, leave.signal).catch(() => {});
    await until(() => metricOf(busy, "cstpp_workers_busy"));

    const run = { language: "listing", source: "GetN 0\nOutput 0\nHalt", N: 77 };
    for (let turn = 0; turn < 4; turn++) t.strictSame((await fetchJson(`${proxy.url}/run`, run)).body.output, ["77"]);
    await free.stop("SIGKILL");
    t.equal((await fetchJson(`${proxy.url}/op/mult?x=12&y=34`)).body.result, "408");

    const histories = (await proxy.finish()).map((record) => attemptsOf(record).join());
    t.ok(histories.includes(`${hostOf(busy)} 503,${hostOf(free)} 200`));
  });
}
