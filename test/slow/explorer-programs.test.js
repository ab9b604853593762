/** In Chromium: Write your own, Share, and what holds for the whole page. */
import { readdir, readFile } from "node:fs/promises";
import t from "tap";
import { openApp } from "../support/app.js";
import { cardOf, fieldOf, launch, linkTo, press, shows, visit } from "../support/browser.js";

const browser = await launch(t);
const grouped = (number) => number.toLocaleString("en");
const LINKS = new URL("../explorer/version-1-links.json", import.meta.url);
const { whole, partial } = JSON.parse(await readFile(LINKS, "utf8"));
const MARKUP = `<img src=x onerror="document.title='run'">`;

const outputOf = (page) => page.locator(".outputs");
const alertOf = (page) => page.locator(".activity .message");
const valuesOf = (page, labels) => Promise.all(labels.map((label) => fieldOf(page, label).inputValue()));

async function type(page, source) {
  await page.getByRole("textbox", { name: "Source" }).press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

async function run(page, source) {
  await type(page, source);
  await page.keyboard.press("ControlOrMeta+Enter");
}

if (browser) {
  const { post, listen, service } = await openApp(t);
  const url = await listen();
  await service.startup.ready;

  await t.test("write your own", async (t) => {
    const page = await visit(t, browser, linkTo(url, { view: "write" }));
    await shows(t, outputOf(page), /^2 3 5 7 11 .* 197 199$/);
    for (const file of await readdir(new URL("../../examples", import.meta.url))) {
      await fieldOf(page, "Example").selectOption(file);
      const source = await readFile(new URL(`../../examples/${file}`, import.meta.url), "utf8");
      const [language, N, input] = await valuesOf(page, ["Language", "N", "Input"]);
      const { body } = await post("/run", { language, source, N, input: input.match(/\d+/g) ?? [] });
      await shows(t, outputOf(page), body.output.join(" "));
      await shows(t, page.locator(".total"), grouped(body.instructions.total));
      await shows(
        t,
        cardOf(page, "Delays between outputs"),
        new RegExp(`longest delay is ${grouped(Math.max(...body.delays.slice(1)))}\\.`),
      );
    }

    await fieldOf(page, "Language").selectOption("script");
    await type(page, "let x = 1;\nx = y;");
    await shows(t, page.locator(".cm-lintRange-error"), "y");
    await shows(t, alertOf(page), /^Line 2, column 5: /);

    const source = "for (let i = 1; i < 4; i++) {\n  output(i * i);\n}\noutput(read());";
    await fieldOf(page, "Input").fill("7");
    await run(page, source);
    await shows(t, outputOf(page), "1 4 9 7");
    const { byLine } = (await post("/run", { language: "script", source, N: 200, input: [7] })).body.instructions;
    await shows(t, page.locator(".cm-counts span"), Object.values(byLine).map(grouped).join("\n"));
    await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
    for (const soFar of ["–", "1", "1 4"]) {
      await press(page, "Run");
      await shows(t, page.locator(".cm-executing"), /output\(i \* i\)/);
      await shows(t, cardOf(page, "Table reads").locator(".words"), soFar);
    }
    await page.locator(".cm-line").last().click();
    await shows(t, page.locator(".marked code"), /^Input \d+$/m);

    await fieldOf(page, "Input").fill("");
    await press(page, "Compile and run");
    await shows(t, alertOf(page), "On line 4, there is no input left to read.");
    await shows(t, page.locator(".cm-line:has(.cm-lintRange-error)"), "output(read());");
    await shows(t, outputOf(page), "1 4 9");
  });

  await t.test("an endless loop can be stopped, even after the service has gone", async (t) => {
    const own = await openApp(t);
    const write = { source: "output(1);\nwhile (1) {}", budget: "1e6" };
    const page = await visit(t, browser, linkTo(await own.listen(), { view: "write", write }));
    await shows(t, alertOf(page), /^On line 2, the budget of 1000000 instructions ran out/);
    own.app.server.closeAllConnections();
    await own.app.close();

    await fieldOf(page, "Budget").fill("1e10");
    await press(page, "Compile and run");
    await shows(t, page.locator(".working span"), /^Running: /);
    await press(page, "Stop");
    await shows(t, alertOf(page), "Stopped.");
    await run(page, "output(6 * 7);");
    await shows(t, outputOf(page), "42");
    await press(page, "Ask");
    await shows(t, page.locator(".result"), grouped(123456789n * 987654321n));
  });

  await t.test("share", async (t) => {
    const isWhole = async (page) => {
      await shows(t, outputOf(page), "42");
      await shows(t, page.locator(".cm-line:first-child"), "; doubles its input × 2");
      t.same(await valuesOf(page, ["Language", "N", "Input", "c", "d", "Budget"]), [
        "listing",
        "50",
        "21",
        "3",
        "",
        "1e3",
      ]);
      await shows(t, page.locator(".clock"), "2 of 5");
      await shows(t, page.locator(".rows [aria-selected=true] code"), "Move 1 0");
      await shows(t, page.locator(".cm-breakpoints span"), "●");
      await press(page, "Step through");
      await shows(t, page.locator(".clock"), /^12 of /);
      const labels = ["Expression", "a", "b", "N", "d", "Form", "Root", "Part of the run"];
      t.same(await valuesOf(page, labels), [
        "a * b + 1",
        "0x10",
        "1 000",
        "2^10",
        "2",
        "expression",
        "2",
        "preprocessing",
      ]);
      await press(page, "Ask");
      await shows(t, page.locator(".result"), "16,001");
      await press(page, "See it scale");
      t.same(await valuesOf(page, ["Operation", "d"]), ["div", "1"]);
      await press(page, "Write your own");
    };
    const page = await visit(t, browser, `${url}/#${whole.fragment}`, {
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await isWhole(page);
    await press(page, "Copy link");
    await shows(t, page.locator("#share"), "Copied");
    const copied = await page.evaluate("navigator.clipboard.readText()");

    await page.goto(`${url}/#${partial.fragment}`);
    await shows(t, page.locator(".result"), "142");
    await fieldOf(page, "y").fill("8");
    await page.waitForURL(({ hash }) => hash !== `#${partial.fragment}`);
    await page.reload();
    await shows(t, page.locator(".result"), "125");
    // As on plain HTTP.
    await page.evaluate("window.kept = navigator.clipboard; delete Navigator.prototype.clipboard");
    await press(page, "Copy link");
    await shows(t, page.locator("#share"), "Copied");
    t.equal(await page.evaluate("kept.readText()"), page.url());

    await page.goto(copied.slice(0, -9));
    await shows(t, page.locator("#notice"), /^This link is damaged: it was cut short/);
    await shows(t, page.locator(".result"), grouped(123456789n * 987654321n));
    await page.goto(copied.replace("#v1.", "#v7."));
    await shows(t, page.locator("#notice"), /^This link has version 7/);
    await isWhole(await visit(t, browser, copied));
  });

  await t.test("users' markup stays text", async (t) => {
    const expr = `x + /* ${MARKUP} */ 1`;
    const state = {
      query: { op: "expression", expr },
      scale: { op: MARKUP },
      write: { source: `output(read() * /* ${MARKUP} */ N);`, input: "2" },
    };
    const page = await visit(t, browser, linkTo(url, state));
    const isText = async (selector) => {
      await shows(t, page.locator(selector), /<img src=x/);
      t.equal(await page.locator("img[src=x]").count(), 0);
    };
    await isText(".asked");
    await isText(".curl");
    await fieldOf(page, "x").fill(MARKUP);
    await isText(".activity .message");
    await press(page, "See it scale");
    await isText(".activity .message");
    await press(page, "Write your own");
    await shows(t, outputOf(page), "400");
    await isText(".cm-line");
    t.equal(await page.title(), "Write your own · cstpp");
  });

  await t.test("every view fits a phone, and the theme follows the system until it is chosen", async (t) => {
    const options = { viewport: { width: 340, height: 640 }, colorScheme: "dark" };
    const page = await visit(t, browser, linkTo(url, { scale: { op: "rule30" } }), options);
    for (const [tab, sign] of Object.entries({
      Ask: ".result",
      "Step through": ".current",
      "Write your own": ".current",
      "See it scale": ".working :text('Running')",
    })) {
      await press(page, tab);
      await page.locator(sign).first().waitFor();
      t.equal(await page.evaluate("document.documentElement.scrollWidth"), 340, tab);
    }
    const isDark = async () =>
      Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.documentElement).backgroundColor"))) < 128;
    t.ok(await isDark());
    await press(page, "Light");
    await page.reload();
    await page.getByRole("button", { name: "Dark" }).waitFor();
    t.notOk(await isDark());
  });
}
