/** Installs the package as a user would. It needs npm's registry, and sees only what is committed. */
import { execFile } from "node:child_process";
import { mkdtemp, readdir, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import t from "tap";
import { startService, WITHOUT_TAP } from "../support/service-process.js";
import { isComplete } from "./complete.js";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const TSC = join(CHECKOUT, "node_modules/typescript/bin/tsc");

const CONSUMER = `
import { type Answer, createMachine } from "cstpp";
const machine = createMachine({ N: 1000, ops: ["mult"] });
const answer: Answer = machine.query("mult", 12n, 34n);
console.log(String(answer.result));
// @ts-expect-error The entry is typed, so this is refused.
export const wrong = () => machine.query(7);
`;

async function run(cwd, ...command) {
  const { stdout } = await promisify(execFile)("env", [...WITHOUT_TAP, ...command], { cwd }).catch((error) => {
    throw new Error(error.message + error.stdout);
  });
  return stdout.trim();
}

async function emptyDirectory(t) {
  const directory = await mkdtemp(join(tmpdir(), "cstpp-package-"));
  t.teardown(() => rm(directory, { recursive: true }));
  return directory;
}

async function installsFrom(t, specifier) {
  const project = await emptyDirectory(t);
  await writeFile(join(project, "package.json"), JSON.stringify({ type: "module" }));
  await run(project, "npm", "install", "--prefer-offline", specifier);

  const service = await startService(
    {},
    { command: [join(project, "node_modules/.bin/cstpp"), "serve"], cwd: project },
  );
  t.teardown(() => service.stop());
  await isComplete(t, service);
  t.equal(await service.stop(), 0, "SIGTERM ends it cleanly");

  await writeFile(join(project, "consumer.ts"), CONSUMER);
  await run(project, process.execPath, TSC, "--strict", "--module", "nodenext", "consumer.ts");
  t.equal(await run(project, process.execPath, "consumer.js"), "408", "the library, from TypeScript");
}

t.setTimeout(600_000);
t.jobs = 2;

// It installs every development dependency again, which takes minutes, so only `npm run check:package` asks for it.
if (process.env.FROM_GIT) t.test("from a git URL", (t) => installsFrom(t, `git+${pathToFileURL(CHECKOUT)}`));

t.test("from npm pack", async (t) => {
  // In a clone, so that nothing left in dist/ can stand in for what the build should make.
  const clone = await emptyDirectory(t);
  await run(clone, "git", "clone", "--quiet", CHECKOUT, ".");
  await symlink(join(CHECKOUT, "node_modules"), join(clone, "node_modules"));
  await run(clone, "npm", "pack");
  const tarball = (await readdir(clone)).find((name) => name.endsWith(".tgz"));
  await installsFrom(t, join(clone, tarball));
});
