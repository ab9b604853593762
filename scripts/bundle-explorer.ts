/** Bundles the explorer and copies Swagger UI into dist/web, where the service finds them. */
import { copyFile, cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { decodeText } from "#src/machine/text.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const ASSETS = "dist/web/assets";

const examples = await Promise.all(
  (await readdir("examples")).map(async (file) => [file, decodeText(await readFile(`examples/${file}`))] as const),
);

await rm("dist/web", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    page: "src/explorer/main.ts",
    worker: "src/explorer/worker/main.ts",
    style: "src/explorer/styles/index.css",
  },
  outdir: ASSETS,
  bundle: true,
  // An import of a Node module fails the build on this platform.
  platform: "browser",
  format: "esm",
  target: "es2023",
  minify: true,
  metafile: true,
  define: { EXAMPLE_FILES: JSON.stringify(Object.fromEntries(examples)) },
});
await copyFile("src/explorer/index.html", "dist/web/index.html");

const SWAGGER_CODE = ["swagger-ui-bundle.js", "swagger-ui.css"];
const SWAGGER_EXTRAS = ["favicon-32x32.png", "LICENSE", "NOTICE", "swagger-ui-bundle.js.LICENSE.txt"];
for (const file of [...SWAGGER_CODE, ...SWAGGER_EXTRAS]) {
  await cp(`node_modules/swagger-ui-dist/${file}`, `dist/web/docs/${file}`);
}
for (const file of [...Object.keys(metafile.outputs), ...SWAGGER_CODE.map((file) => `dist/web/docs/${file}`)])
  await writeFile(`${file}.gz`, gzipSync(await readFile(file)));

// The licences of the bundled packages ask to travel with their code.
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
let licences = "";
for (const folder of [...packages].sort()) {
  const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  licences += `${folder.split("node_modules/").at(-1)}\n\n${await readFile(`${folder}/${file}`, "utf8")}\n\n`;
}
await writeFile(`${ASSETS}/licences.txt`, licences);
