/** `npm run check:image`: runs what deploy/build-without-docker.sh built, as the image's own configuration says to. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import t from "tap";
import { startService } from "../support/service-process.js";
import { isComplete } from "./complete.js";

const IMAGE = "localhost/cstpp";
const buildah = (...args) => execFileSync("buildah", ["--storage-driver=vfs", ...args], { encoding: "utf8" }).trim();

const { config } = JSON.parse(buildah("inspect", "--type=image", IMAGE)).Docker;
const container = buildah("from", "--pull-never", IMAGE);
const root = buildah("mount", container);
t.teardown(() => buildah("rm", container));

/** `buildah run` cannot make the root read-only, so this does, in a mount namespace that ends with the command. */
function inImage(command, ...variables) {
  const confine = 'mount --bind -o ro "$0" "$0" && mount -t proc proc "$0/proc" && exec "$@"';
  const enter = ["chroot", `--userspec=${config.User}`, root, "env", "-i", `--chdir=${config.WorkingDir}`];
  return ["unshare", "--mount", "sh", "-c", confine, root, ...enter, ...config.Env, ...variables, ...command];
}

function runInImage(command, ...variables) {
  const [file, ...args] = inImage(command, ...variables);
  return spawnSync(file, args, { encoding: "utf8" });
}

t.test("the image serves", async (t) => {
  const service = await startService({}, { command: inImage([...config.Entrypoint, ...config.Cmd], "PORT=0") });
  t.teardown(() => service.stop());
  const { port } = new URL(service.url);
  const healthCheck = () => runInImage(config.Healthcheck.Test.slice(1), `PORT=${port}`).status;

  t.comment(`Node ${runInImage(["node", "--version"]).stdout.trim()}`);
  t.ok(config.Env.includes("HOST=0.0.0.0"), "it listens on every address");
  t.match(readFileSync(`/proc/${service.pid}/status`, "utf8"), /^Uid:(\t1000){4}$/m, "the service is not root");
  t.match(runInImage(["touch", "/tmp/file"]).stderr, "Read-only file system", "the root is read-only");
  t.equal(runInImage(["test", "-e", "node_modules/typescript"]).status, 1, "the build's tools are left behind");
  await isComplete(t, service);
  t.equal(healthCheck(), 0, "the health check passes");
  t.equal(await service.stop(), 0, "SIGTERM ends it cleanly");
  t.equal(healthCheck(), 1, "and then the health check fails");
});
