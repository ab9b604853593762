/** Installs the package as a user would. It needs npm's registry, and sees only what is committed. */
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { satisfies } from "semver";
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

/** `npm run --ignore-scripts` hands its flag down, and `npm pack` would then build nothing. */
const AS_A_USER = ["-u", "npm_config_ignore_scripts", ...WITHOUT_TAP];

async function run(cwd, ...command) {
  const { stdout } = await promisify(execFile)("env", [...AS_A_USER, ...command], { cwd }).catch((error) => {
    throw new Error(error.message + error.stdout);
  });
  return stdout.trim();
}

async function emptyDirectory(t) {
  const directory = await mkdtemp(join(tmpdir(), "cstpp-package-"));
  t.teardown(() => rm(directory, { recursive: true }));
  return directory;
}

const read = (file) => readFile(join(CHECKOUT, file), "utf8");
const { version, engines } = JSON.parse(await read("package.json"));
const manual = await read("docs/deployment.md");

const [major, minor = 0, patch = 0] = /^>=([\d.]+)$/.exec(engines.node)[1].split(".");
const LOWEST_NODE = `${major}.${minor}.${patch}`;
const IMAGE_NODE = /BASE_IMAGE=node:(\d+)/.exec(await read("Dockerfile"))[1];
/** The first that refuses git URLs and install scripts unless it is told otherwise. */
const STRICT_NPM = "12";

/** Installs programs from the registry, and returns the `PATH=` that puts them first. */
async function pathWith(dependencies) {
  const folder = await emptyDirectory(t);
  await writeFile(join(folder, "package.json"), JSON.stringify({ dependencies, allowScripts: { node: true } }));
  await run(folder, "npm", "install", "--prefer-offline");
  return `PATH=${join(folder, "node_modules/.bin")}${delimiter}${process.env.PATH}`;
}

t.setTimeout(900_000);

const paths = {
  [LOWEST_NODE]: await pathWith({ node: LOWEST_NODE }),
  [IMAGE_NODE]: await pathWith({ node: IMAGE_NODE, npm: STRICT_NPM }),
};
const npm = (cwd, ...args) => run(cwd, paths[IMAGE_NODE], "npm", ...args);

/** Follows the manual's `npm install` line whose last word matches `example`, with `specifier` in that word's place. */
async function installsFrom(t, example, specifier) {
  const lines = manual.match(/(?<=^npm )install [^#\n]*/gm).map((line) => line.trim().split(" "));
  const project = await emptyDirectory(t);
  await writeFile(join(project, "package.json"), JSON.stringify({ type: "module" }));
  await npm(project, ...lines.find((words) => example.test(words.at(-1))).slice(0, -1), specifier);
  // Fastify's own range of light-my-request reaches versions that ask for Node 22. Ours is there to narrow it.
  const { packages } = JSON.parse(await readFile(join(project, "package-lock.json"), "utf8"));
  const tooNew = Object.keys(packages).filter((name) => !satisfies(LOWEST_NODE, packages[name].engines?.node ?? "*"));
  t.same(tooNew, [], "every installed package allows the lowest Node");

  await writeFile(join(project, "consumer.ts"), CONSUMER);
  await run(project, process.execPath, TSC, "--strict", "--module", "nodenext", "consumer.ts");

  for (const [node, path] of Object.entries(paths)) {
    await t.test(`on Node ${node}`, async (t) => {
      t.ok((await run(project, path, "node", "--version")).startsWith(`v${node}`));
      const service = await startService({}, { command: [path, "node_modules/.bin/cstpp", "serve"], cwd: project });
      t.teardown(() => service.stop());
      await isComplete(t, service);
      t.equal(await service.stop(), 0, "SIGTERM ends it cleanly");
      t.equal(await run(project, path, "node_modules/.bin/cstpp", "op", "mult", "12", "34"), "408", "the command");
      t.equal(await run(project, path, "node", "consumer.js"), "408", "the library, from TypeScript");
    });
  }
}

// It installs every development dependency again, which takes minutes, so only `npm run check:package` asks for it.
if (process.env.FROM_GIT) t.test("from a git URL", (t) => installsFrom(t, /^git\+/, `git+${pathToFileURL(CHECKOUT)}`));

t.test("from npm pack", async (t) => {
  // In a clone, so that nothing left in dist/ can stand in for what the build should make.
  const clone = await emptyDirectory(t);
  await run(clone, "git", "clone", "--quiet", CHECKOUT, ".");
  await symlink(join(CHECKOUT, "node_modules"), join(clone, "node_modules"));
  await npm(clone, "pack");
  await installsFrom(t, /\.tgz$/, join(clone, `cstpp-${version}.tgz`));
});
