/** openapi.yaml, as the tools that users give it to see it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createConfig, lintFromString } from "@redocly/openapi-core";
import openapiTS, { astToString } from "openapi-typescript";
import t from "tap";
import ts from "typescript";

const source = readFileSync(new URL("../../openapi.yaml", import.meta.url), "utf8");

t.test("it passes Redocly's recommended rules", async (t) => {
  const findings = await lintFromString({ source, config: await createConfig({ extends: ["recommended"] }) });
  t.same(
    findings.filter(({ severity }) => severity === "error").map(({ message }) => message),
    [],
  );
});

const CLIENT = `
type Schemas = components["schemas"];
export const code: Schemas["Program"]["code"] = [["Cst", 2, 7], ["Jzero", 2, 0, 3], ["Output", 2], ["Halt"]];
export const target = (one: Schemas["Instruction"]): number => (one[0] === "Jzero" ? one[3] : 0);
export const refusal: Schemas["Problem"]["code"] = "rate_limited";
// @ts-expect-error An argument is missing.
export const short: Schemas["Instruction"] = ["Cst", 2];
`;

t.test("openapi-typescript gives types that a client can use", async (t) => {
  const file = join(t.testdir({ "client.ts": astToString(await openapiTS(source)) + CLIENT }), "client.ts");
  const program = ts.createProgram([file], { strict: true, types: [], lib: ["lib.es5.d.ts"] });
  t.same(
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText),
    [],
  );
});
