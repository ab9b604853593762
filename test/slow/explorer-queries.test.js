/** In Chromium: Ask, See it scale and Step through. */
import { readFile } from "node:fs/promises";
import t from "tap";
import { evaluate } from "#src/index.js";
import { readyApp } from "../support/app.js";
import { cardOf, fieldOf, launch, linkTo, press, shows, visit } from "../support/browser.js";

const browser = await launch(t);
const grouped = (number) => BigInt(number).toLocaleString("en");
const sumOf = async (locator) =>
  (await locator.allTextContents()).reduce((sum, text) => sum + Number(text.replaceAll(",", "")), 0);

if (browser) {
  const { get, listen } = await readyApp(t, { RAM_N: "4096", RAM_OPS: "" });
  const url = await listen();

  await t.test("ask", async (t) => {
    const page = await visit(t, browser, url);
    const [result, total, alert] = [".result", ".total", ".activity .message"].map((selector) =>
      page.locator(selector),
    );
    const agrees = async (op, operands, value) => {
      const { instructions } = (await get(`/op/${op}?${operands}`)).body;
      await shows(t, result, grouped(value));
      await shows(t, total, grouped(instructions.total));
      await shows(t, page.locator(".bound"), grouped(instructions.bound));
      await shows(t, page.locator(".curl"), `curl '${url}/op/${op}?${operands}'`);
      const opcodes = Object.entries(instructions.byOpcode).map(([name, count]) => name + grouped(count));
      t.same((await cardOf(page, "By opcode").locator(".share").allTextContents()).sort(), opcodes.sort());
      t.equal(await sumOf(page.locator(".shares .count:not(.bars .bars *)")), instructions.total);
      const digits = await page.locator(".digits li").allTextContents();
      t.equal(
        digits.reduce((high, digit) => high * 4096n + BigInt(digit), 0n),
        value,
      );
    };
    const sentAgrees = async () => {
      await press(page, "Send to the service");
      await shows(t, cardOf(page, "The same over HTTP").getByRole("status"), /^The service agrees/);
    };
    await agrees("mult", "x=123456789&y=987654321", 123456789n * 987654321n);
    await sentAgrees();

    await fieldOf(page, "Operation").selectOption("div");
    await fieldOf(page, "x").fill("2^48-1");
    await agrees("div", `x=${2n ** 48n - 1n}&y=987654321`, (2n ** 48n - 1n) / 987654321n);
    await fieldOf(page, "Operation").selectOption("sqrt");
    await agrees("sqrt", `x=${2n ** 48n - 1n}`, 2n ** 24n - 1n);
    await fieldOf(page, "Operation").selectOption("fact");
    await shows(t, result, "overflow");
    await fieldOf(page, "Operation").selectOption("mod");
    await fieldOf(page, "y").fill("0");
    await shows(t, cardOf(page, "Result"), /undefined\s+mod has no value when y = 0/);

    await fieldOf(page, "x").fill("2^48");
    await shows(t, alert, /^x must be below N\^d = 4096\^4 = 281474976710656\. It needs d = /);
    t.notOk(await result.isVisible(), "the last answer is not left beside the error");
    await fieldOf(page, "x").fill("1000");
    await fieldOf(page, "y").fill("7");
    await fieldOf(page, "N").fill("2^30");
    await shows(t, alert, /MiB of memory.*Lower N or d/);
    await fieldOf(page, "N").fill("10");
    await shows(t, result, "6");
    await sentAgrees();

    await fieldOf(page, "Operation").selectOption("expression");
    await fieldOf(page, "Expression").fill("x ^ 2");
    await shows(t, alert, /^Line 1, column \d+: .*xor/);
    await fieldOf(page, "Expression").fill("sqrt(x * x + constructor) // it's");
    await shows(t, alert, /^constructor is empty/);
    await fieldOf(page, "constructor").fill("2001");
    await shows(t, result, "1,001");
    await sentAgrees();
  });

  await t.test("see it scale", async (t) => {
    const page = await visit(t, browser, linkTo(url, { view: "scale", scale: { op: "rule30", d: "32" } }));
    await press(page, "Cancel");
    await shows(t, page.locator(".activity"), "Stopped.");
    await fieldOf(page, "d").fill("2");
    await fieldOf(page, "Operation").selectOption("mult");
    await page.locator(".working").waitFor({ state: "hidden" });
    await shows(
      t,
      cardOf(page, "A query stays under a flat bound").locator(".u-legend"),
      /^N\s*1,048,576\s*query\s*\d+/,
    );

    await shows(t, cardOf(page, "The preprocessing is linear in N").locator(".note"), /^Flat at first/);

    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save as CSV")]);
    const [header, ...lines] = (await readFile(await download.path(), "utf8"))
      .trim()
      .split("\r\n")
      .map((line) => line.split(","));
    const rows = lines.map((cells) =>
      Object.fromEntries(cells.map((cell, at) => [header[at], /^\d+$/.test(cell) ? BigInt(cell) : cell])),
    );
    const [overN, overD] = ["N", "d"].map((swept) => rows.filter(({ sweep }) => sweep === swept));
    t.same(
      overN.map(({ N }) => N),
      Array.from({ length: 20 }, (_, at) => 2n << BigInt(at)),
    );
    t.same(
      rows.filter(({ x, y, result, instructions, bound }) => x * y !== result || instructions > bound),
      [],
    );
    t.equal(new Set(overN.map(({ bound }) => bound)).size, 1, "the bound is flat");
    t.same(
      rows.filter((row) => !(row.preprocessing <= row.preprocessing_bound && row.bound < row.paper_bound)),
      [],
    );
    const [middle, last] = [overN[13], overN[19]];
    t.ok(last.preprocessing > 60n * middle.preprocessing && last.preprocessing < 66n * middle.preprocessing, "linear");
    t.ok(last.table_free > 16n * middle.table_free, "the table-free program keeps growing");
    const here = (await get("/op/mult?x=1&y=1")).body.instructions.bound;
    t.equal(overD.find(({ d }) => d === 4n).bound, BigInt(here));

    await fieldOf(page, "Operation").selectOption("add");
    await page.locator(".working").waitFor({ state: "hidden" });
    await shows(t, cardOf(page, "The preprocessing is linear in N").locator(".note"), "Both axes are logarithmic.");
    await shows(t, cardOf(page, "Without tables, the count keeps growing").locator(".note"), /^Pick mult, div or mod/);
  });

  await t.test("step through", async (t) => {
    const page = await visit(t, browser, linkTo(url, { view: "step" }));
    // A link of version 1 steps the query of Ask.
    const { steps } = (await get("/op/mult/trace?x=123456789&y=987654321")).body;
    const isAt = async (time) => {
      await shows(t, page.locator(".clock"), `${time} of ${steps.length}`);
      await shows(t, page.locator(".current code"), steps[time].instruction.join(" "));
      await shows(t, page.locator(".where"), steps[time].step.join(" › "));
    };
    await isAt(0);
    const read = steps.findIndex(({ table }) => table?.name === "TRIANGLE_HIGH" && table.value > 0);
    await fieldOf(page, "Timeline").fill(String(read));
    await isAt(read);
    const { name, index, value } = steps[read].table;
    await shows(t, page.locator(".reads li:first-child"), `${name}[${index}] = ${value}`);
    await shows(t, page.locator(".touched"), String(value));

    const registers = await cardOf(page, "Registers").innerText();
    await page.getByRole("listbox").focus();
    for (const key of ["ArrowRight", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    await isAt(read + 3);
    for (const key of ["Enter", "ArrowLeft", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
    await isAt(read);
    t.equal(await cardOf(page, "Registers").innerText(), registers, "stepping back restores the registers");
    await press(page, "Start");
    await isAt(0);
    await press(page, "Next step");
    await isAt(steps.findIndex(({ step }) => step[0] !== steps[0].step[0]));
    await press(page, "Run");
    await isAt(read + 3);
    await press(page, "Run");
    await shows(t, page.locator(".sentence"), "The program has halted.");
    await shows(t, page.locator(".words"), steps.flatMap(({ output }) => output ?? []).join(" "));
    await press(page, "Run back");
    await isAt(read + 3);

    await press(page, "Watch the tables fill");
    await shows(t, page.locator(".where"), /^table /);
    await press(page, "Pause");
    await press(page, "End");
    await fieldOf(page, "Table").selectOption("PRODUCT");
    await shows(t, page.locator(".grid tbody tr:last-child"), /\s0\s+9\s+18\s+27\s+36\s+45\s+54\s+63\s+72\s+81$/);
  });

  await t.test("the paper's algorithms, small enough to follow and beside the shortest", async (t) => {
    const page = await visit(t, browser, url);
    const { preprocessing } = (await get("/op")).body.ops.find(({ name }) => name === "mult");
    const own = `once: ${grouped(preprocessing.instructions)} instructions .*\\(${grouped(preprocessing.cells)} cells`;
    await shows(t, page.locator(".preprocessing"), new RegExp(`${own}.* at most [\\d,]+ N \\+ [\\d,]+\\.$`));
    const bounds = ["shortest", "paper"].map((method) => evaluate("x * y", { x: 1, y: 1 }, { N: 4, d: 4, method }));
    await shows(
      t,
      page.locator(".methods td:nth-child(2)"),
      bounds.map(({ instructions }) => instructions.bound).join("\n"),
    );

    await press(page, "Step through");
    await shows(t, page.locator(".sentence"), /^Read the next input, 57, into R\[\d\d?\]\.$/);
    t.notMatch(await fieldOf(page, "Table").innerText(), /EXP|TRIANGLE/, "only the tables of the paper's product");
    await press(page, "End");
    await shows(t, page.locator(".words"), "0 23 94");
    await press(page, "The paper's long division");
    await shows(t, page.locator(".sentence"), /^Read the next input, 98,/);
    await press(page, "End");
    await shows(t, page.locator(".words"), "0 0 80");

    await press(page, "Ask");
    await press(page, "Step through with the method paper");
    await shows(t, page.locator(".clock"), new RegExp(`^0 of ${bounds[1].instructions.bound}$`));
    t.equal(await fieldOf(page, "x").inputValue(), "123456789");
  });

  await t.test("a listing of more than 100,000 lines keeps only the rows in sight", async (t) => {
    const query = { op: "rule30", N: "2", d: "16", operands: { x: "12345" } };
    const page = await visit(t, browser, linkTo(url, { view: "step", query }));
    await shows(t, page.locator(".clock"), /^0 of \d{3},\d{3}$/);
    await press(page, "End");
    await shows(t, page.locator(".current"), /^\d{6}\s*Halt$/);
    t.ok((await page.locator(".rows > *").count()) < 40);
    t.ok(
      (await fieldOf(page, "Table").locator("option").count()) < 500,
      "nor are its thousands of arrays all in a menu",
    );
    await page.getByRole("listbox").evaluate((listing) => listing.scrollTo(0, 0));
    await shows(t, page.locator(".rows > :first-child"), "table START");
  });
}
