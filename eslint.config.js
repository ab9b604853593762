import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each layer may import only from the layers before it. */
const CORE = ["machine", "compiler", "operations", "language", "api"];

/** By folder, the folders that it may import from. */
const ALLOWED = {
  ...Object.fromEntries(CORE.map((layer, position) => [layer, CORE.slice(0, position)])),
  explorer: CORE,
  host: CORE,
  server: [...CORE, "host"],
  cli: [...CORE, "host"],
};
const RUNS_IN_BROWSER = [...CORE, "explorer"];

/** `from` is how the files spell the way to src/. */
function importRules(files, from, allowed, patterns = []) {
  const regex = `^${from}(${Object.keys(ALLOWED)
    .filter((folder) => !allowed.includes(folder))
    .join("|")})/`;
  const direction = { regex, message: `Import only from ${allowed.join(", ")}.` };
  return { files, rules: { "no-restricted-imports": ["error", { patterns: [direction, ...patterns] }] } };
}

const message = "This also runs in the browser.";
const nodeModules = { regex: `^(node:|(${builtinModules.join("|")})$)`, message };
const nodeGlobals = ["Buffer", "global", "process", "require", "setImmediate"].map((name) => ({ name, message }));
const sourcesOf = (folder) => `src/${folder}/**/*.ts`;

const layerRules = [
  ...Object.entries(ALLOWED).map(([folder, below]) =>
    importRules(
      [sourcesOf(folder)],
      "(\\.\\./)+",
      [...below, folder],
      RUNS_IN_BROWSER.includes(folder) ? [nodeModules] : [],
    ),
  ),
  importRules(["src/index.ts"], "\\./", [...CORE, "host"]),
  importRules(["src/cli.ts"], "\\./", [...CORE, "host", "cli"]),
  // The rules above see only static imports. `cstpp serve`, in cli.ts, is the one way into the server.
  {
    files: ["src/**/*.ts"],
    ignores: ["src/cli.ts"],
    rules: { "no-restricted-syntax": ["error", "ImportExpression[source.value=/\\.\\x2fserver\\x2f/]"] },
  },
  { files: RUNS_IN_BROWSER.map(sourcesOf), rules: { "no-restricted-globals": ["error", ...nodeGlobals] } },
];

export default defineConfig(
  { ignores: ["dist", ".tap", "examples"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] },
  },
  layerRules,
);
