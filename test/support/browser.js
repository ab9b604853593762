/** Real Chromium on the real service. */
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { requireTool } from "./tools.js";

/** It must reach nothing but the service. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Undefined if Chromium is missing. The browser closes when test `t` ends. */
export async function launch(t) {
  const executablePath = requireTool(t, "chromium", "on Debian: apt-get install chromium");
  if (!executablePath) return undefined;
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  t.teardown(() => browser.close());
  return browser;
}

/** A fresh page at `url`. Test `t` fails if it logs an error, breaks its policy or asks another host for anything. */
export async function visit(t, browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) complaints.push(`asked for ${request.url()}`);
  });
  await page.addInitScript(
    `addEventListener("securitypolicyviolation", (e) => console.error("policy", e.violatedDirective))`,
  );
  t.teardown(async () => {
    await context.close();
    if (complaints.length > 0) throw new Error(complaints.join("\n"));
  });
  await page.goto(url);
  return page;
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const fieldOf = (page, label) => page.getByLabel(label, { exact: true });
export const cardOf = (page, name) => page.getByRole("region", { name, exact: true });

/** Waits until the text of `locator` matches, and passes. If it never does, the failure shows what it was. */
export async function shows(t, locator, expected) {
  const matches = (text) => (expected instanceof RegExp ? expected.test(text) : text === expected);
  let text;
  for (const deadline = Date.now() + 45_000; Date.now() < deadline; await sleep(20)) {
    if (matches((text = (await locator.allInnerTexts()).join("\n")))) return t.pass(`shows ${expected}`);
  }
  throw new Error(`${locator} should show ${expected}, but shows "${text}"`);
}

/** A link with the fields of `state`, and the defaults for the rest. */
export const linkTo = (url, state) => `${url}/#v1.${deflateSync(JSON.stringify(state)).toString("base64url")}`;
