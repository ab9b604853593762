/** What can be known of the compose file and the Kubernetes manifests without an engine or a cluster. */
import { readFileSync } from "node:fs";
import t from "tap";
import { parse } from "yaml";
import { fitLimits } from "#src/server/startup/fit-limits.js";
import { SETTINGS } from "#src/api/settings.js";
import { readSettings } from "#src/host/environment.js";
import { VERSION } from "#src/host/version.js";
import { openApp } from "../support/app.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const readYaml = (path) => parse(read(path), { merge: true });
const gibibytes = (text) => 2 ** 30 * Number(/^(\d+)Gi?$/.exec(text)[1]);
const IMAGE_PORT = Number(/PORT=(\d+)/.exec(read("Dockerfile"))[1]);

/** More than the default machine's tables take. */
const TABLE_BYTES = 64 * 2 ** 20;

function suitsTheService(t, { environment, memory, graceSeconds }) {
  const variables = Object.values(SETTINGS).map(({ variable }) => variable);
  t.strictSame(
    Object.keys(environment).filter((name) => !variables.includes(name)),
    [],
    "every variable is a setting",
  );
  const { limits } = readSettings(environment);
  const container = { bytes: gibibytes(memory), holder: "this container" };
  t.strictSame(fitLimits(limits, TABLE_BYTES, container), limits, "the memory limit lowers none of the service's");
  t.ok(graceSeconds > limits.shutdownSeconds, "requests in flight have their time");
}

t.test("docker-compose.yml", async (t) => {
  const { replica, proxy } = readYaml("docker-compose.yml").services;
  const defaultOf = (text) => /^\$\{\w+:-(.*)\}$/.exec(text)[1];
  suitsTheService(t, {
    environment: Object.fromEntries(Object.entries(replica.environment).map(([name, text]) => [name, defaultOf(text)])),
    memory: replica.deploy.resources.limits.memory,
    graceSeconds: parseInt(replica.stop_grace_period),
  });
  t.has([replica, proxy], [{ read_only: true }, { read_only: true }]);
  const nginx = read(proxy.volumes[0].split(":")[0]);
  t.match(nginx, `server replica:${IMAGE_PORT} `);
  t.match(nginx, `listen ${proxy.ports[0].split(":").at(-1)};`);
});

t.test("deploy/kubernetes", async (t) => {
  const { resources, images } = readYaml("deploy/kubernetes/kustomization.yaml");
  const objects = Object.fromEntries(
    resources.map((file) => readYaml(`deploy/kubernetes/${file}`)).map((object) => [object.kind, object]),
  );
  for (const [kind, object] of Object.entries(objects)) {
    const models = await import(`kubernetes-models/${object.apiVersion}/${kind}`);
    t.doesNotThrow(() => new models[kind](object).validate(), `the ${kind} matches the API's schema`);
  }

  const { Deployment, Service, HorizontalPodAutoscaler, PodDisruptionBudget } = objects;
  const { metadata, spec: pod } = Deployment.spec.template;
  const [container] = pod.containers;
  for (const selector of [
    Deployment.spec.selector.matchLabels,
    PodDisruptionBudget.spec.selector.matchLabels,
    Service.spec.selector,
  ])
    t.has(metadata.labels, selector);
  t.equal(HorizontalPodAutoscaler.spec.scaleTargetRef.name, Deployment.metadata.name);
  t.strictSame(container.ports, [{ name: Service.spec.ports[0].targetPort, containerPort: IMAGE_PORT }]);
  t.has(images, [{ name: container.image, newTag: VERSION }]);
  suitsTheService(t, {
    environment: Object.fromEntries(container.env.map(({ name, value }) => [name, value])),
    memory: container.resources.limits.memory,
    graceSeconds: pod.terminationGracePeriodSeconds - container.lifecycle.preStop.sleep.seconds,
  });

  const { get, service } = await openApp(t);
  const probe = async (name) => (await get(container[name].httpGet.path)).status;
  const probeAll = () => Promise.all(["startupProbe", "livenessProbe", "readinessProbe"].map(probe));
  await service.startup.ready;
  t.strictSame(await probeAll(), [200, 200, 200]);
  service.stopping = true;
  t.strictSame(await probeAll(), [200, 200, 503], "a replica that is not ready is not restarted");
});
