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
const alertOf = (page) => page.locator(".activity .message").first();
const variablesOf = (page) => page.locator(".variables li");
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
      const [N, input, call, given, root, power] = await valuesOf(page, [
        "N",
        "Input",
        "Call",
        "Arguments",
        "Root",
        "Power",
      ]);
      const called = call && { call, arguments: JSON.parse(`[${given}]`) };
      const request = { source, N, input: input.match(/\d+/g) ?? [], root: root || 1, power: power || 1, ...called };
      const { body } = await post("/run", request);
      const printed = body.output.join(body.language === "javascript" ? "\n" : " ");
      const returned = call && `returns ${body.resultText ?? JSON.stringify(body.result)}`;
      await shows(t, outputOf(page), [printed, returned].filter(Boolean).join("\n"));
      const { own, setup } = body.instructions;
      const afterSetup = setup > 0 ? `, after ${grouped(setup)} of set-up` : "";
      await shows(t, page.locator(".cost p:first-child"), `${grouped(own)} instructions${afterSetup}.`);
      if (body.delays.length < 2) continue;
      const longest = grouped(Math.max(...body.delays.slice(1), body.finalDelay));
      await shows(t, cardOf(page, "Delays between outputs"), new RegExp(`longest delay is ${longest},`));
      const bound = body.delayBound === null ? "No bound" : `The delay is at most ${grouped(body.delayBound)},`;
      await shows(t, page.locator(".certificate"), new RegExp(`^${bound}`));
    }
    await fieldOf(page, "Example").selectOption("sieve.js");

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

  await t.test("JavaScript from a file: refusals, wide values, variables, and saving", async (t) => {
    const page = await visit(t, browser, linkTo(url, { view: "write" }));
    const open = (name, buffer) =>
      page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer });
    await open("nul.js", Buffer.from("output(1);\n\0"));
    await shows(t, alertOf(page), /^Cannot open "nul.js": line 2, column 1\. The text has a NUL/);
    await shows(t, page.locator(".cm-line").first(), /^\/\/ The sieve/);
    await open("refused.js", Buffer.from("console.log(new Map());\nconsole.log(Math.random());"));
    await shows(t, alertOf(page), /^Line 1, .*\nLine 2, /);
    await shows(t, page.locator(".cm-lintRange-error"), /^\w+\n\w+$/);

    const source =
      "// × 1000\nexport function grow(x) {\n  const seen = [];\n  while (x > -1e9) {\n    seen.push(x);\n    x *= 1000;\n  }\n  return seen;\n}\n";
    await open("grow.js", Buffer.from(`\ufeff${source}`, "utf16le"));
    await shows(t, outputOf(page), "None.");
    await fieldOf(page, "Call").fill("grow");
    await fieldOf(page, "Arguments").fill("-5,");
    await shows(t, alertOf(page), /^The arguments must be JSON/);
    await fieldOf(page, "Arguments").fill("-5");
    await press(page, "Compile and run");
    await shows(t, outputOf(page), "returns [-5,-5000,-5000000]");
    await shows(t, page.locator(".remarks"), /^Line 6: A value passed .* repeated with wide values/);
    await page.locator(".cm-lineNumbers").getByText("5", { exact: true }).click();
    await press(page, "End");
    await shows(t, page.locator(".sentence"), "The program has halted.");
    await press(page, "Run back");
    await shows(t, variablesOf(page), "x = -5000000\nseen = [-5, -5000]");
    await press(page, "Next line");
    await shows(t, variablesOf(page), "x = -5000000\nseen = [-5, -5000, -5000000]");
    await press(page, "Line back");
    await shows(t, page.locator(".cm-executing"), /seen\.push/);

    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
    t.same([download.suggestedFilename(), await readFile(await download.path(), "utf8")], ["grow.js", source]);

    await open("halve.js", Buffer.from("output(7 / 2);\noutput(9 / 2 - 1);"));
    await shows(t, outputOf(page), "3 3");
    await shows(t, page.locator(".remarks p"), /^In a script, [^\n]*$/);
  });

  await t.test("other RAMs, one of their instructions at a time", async (t) => {
    const page = await visit(t, browser, linkTo(url, { view: "write" }));
    await fieldOf(page, "Example").selectOption("euclid.ram");
    await shows(t, page.locator(".cost"), /They simulate 23 source instructions, each in at most \d+ for every N/);
    for (const next of [/Input 3/, /Jzero 3/, /Move 0 2/, /Move 1 3/, /Mod/]) {
      await press(page, "Next line");
      await shows(t, page.locator(".cm-executing"), next);
    }
    await shows(t, page.locator(".cm-executing .tok-keyword"), "Mod");
    await shows(t, page.locator(".rows .heading"), /^line 7 › Mod/m);
    await press(page, "Next line");
    await shows(
      t,
      variablesOf(page),
      [147, 462, 1071, 462].map((value, at) => `source R[${at}] = ${value}`).join("\n"),
    );
    await fieldOf(page, "Example").selectOption("binary-search.js");
    await shows(t, page.locator(".cost"), /It read \d of the input's 9 cells/);
  });

  await t.test("a program's growth, beside a second, and in the link", async (t) => {
    const page = await visit(t, browser, linkTo(url, { view: "write" }));
    const ownCosts = page.locator(".findings tbody tr:first-child td:nth-child(2)");
    const measure = async (example, growths) => {
      await fieldOf(page, "Example").selectOption(example);
      await fieldOf(page, "Budget").fill("3e7");
      await press(page, "Measure growth");
      await cardOf(page, "How it grows").locator(".working").waitFor({ state: "hidden" });
      await shows(t, ownCosts, growths);
    };
    await measure("merge-sort.js", "N log N");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save as CSV")]);
    const source = await readFile(new URL("../../examples/merge-sort.js", import.meta.url), "utf8");
    const { points } = (await post("/scale", { source, call: "mergeSort", generate: "array(N)", maxInstructions: 3e7 }))
      .body;
    const rows = (await readFile(await download.path(), "utf8")).trim().split("\n").slice(1);
    t.same(
      rows.map((row) => row.split(",", 3).map(Number)),
      points.map(({ N, total, own }) => [N, total, own]),
    );

    await press(page, "Hold to compare");
    await measure("counting-sort.js", "N\nN log N");
    await press(page, "Copy link");
    await shows(t, page.locator("#share"), /Copied|Could not/);
    await page.reload();
    await shows(t, ownCosts, "N\nN log N");
    await press(page, "Drop held");
    await shows(t, ownCosts, "N");
    await fieldOf(page, "Generate").fill("shuffled(N)");
    await press(page, "Measure growth");
    await shows(t, cardOf(page, "How it grows").getByRole("alert"), /shuffled/);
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
    await shows(t, page.locator(".working span").first(), /^Running: /);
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
    await page.goto(copied.replace("#v2.", "#v7."));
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
