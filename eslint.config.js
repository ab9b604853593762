import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each layer may import only from the layers before it. */
const LAYERS = ["machine", "compiler", "operations", "language", "service", "explorer"];
const RUNS_IN_BROWSER = (layer) => layer !== "service";

const layerRules = LAYERS.map((layer, position) => {
  const patterns = LAYERS.slice(position + 1).map((later) => ({
    regex: `^(\\.\\./)+${later}/`,
    message: `${layer} stands below ${later}.`,
  }));
  if (RUNS_IN_BROWSER(layer)) patterns.push({ regex: "^node:", message: `${layer} also runs in the browser.` });
  return { files: [`src/${layer}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  { ignores: ["dist", ".tap", "examples"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  layerRules,
);
