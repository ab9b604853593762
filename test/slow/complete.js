import { readFile } from "node:fs/promises";
import { fetchJson } from "../support/app.js";

/** Fetches a page, and each script, style and icon that it names. */
async function pageLoads(t, url, ...alsoNeeded) {
  const page = await fetch(url);
  const assets = [...(await page.text()).matchAll(/<(?:script|link)\b[^>]*\b(?:src|href)="(?!data:)([^"]+)"/g)].map(
    ([, path]) => path,
  );
  t.ok(page.ok && assets.length > 0, `${new URL(url).pathname} is a page`);
  for (const asset of [...assets, ...alsoNeeded]) {
    const response = await fetch(new URL(asset, page.url));
    t.ok(response.ok && (await response.text()).length > 0, asset);
  }
}

/** Asks a service with the default settings for everything that rests on a file being in the package. */
export async function isComplete(t, { url }) {
  const product = await fetchJson(`${url}/op/mult?x=123456789&y=987654321`);
  t.equal(product.body.result, String(123456789n * 987654321n), "/op");
  const length = await fetchJson(`${url}/eval`, { expr: "sqrt(x*x + y*y)", operands: { x: 3, y: 4 } });
  t.equal(length.body.result, "5", "/eval, on a worker");
  const run = await fetchJson(`${url}/run`, { source: "output(read() * read());", N: 100, input: [12, 34] });
  t.strictSame(run.body.output, ["408"], "/run, on a worker");

  const committed = await readFile(new URL("../../openapi.yaml", import.meta.url), "utf8");
  t.ok((await (await fetch(`${url}/openapi.yaml`)).text()) === committed, "/openapi.yaml");
  await pageLoads(t, `${url}/docs`);
  await pageLoads(t, `${url}/`, "explorer/worker.js");
}
