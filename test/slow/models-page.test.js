import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import t from "tap";

const cwd = fileURLToPath(new URL("../..", import.meta.url));
const page = readFileSync(`${cwd}/docs/models.md`, "utf8");
const printedBy = (file, ...args) => execFileSync(file, args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();

t.test("the commands of docs/models.md print what it says", async (t) => {
  const examples = [...page.matchAll(/^(.*cstpp run .*?) {2,}# (.*)$/gm)];
  t.equal(examples.length, 6);
  for (const [, command, printed] of examples) {
    t.equal(printedBy("sh", "-c", command.replace("cstpp", `"${process.execPath}" dist/cli.js`)), printed, command);
  }
});

t.test("so does its use of the library", async (t) => {
  const [, source, printed] = /```js\n(import .*\/\/ (.*?))\n```/s.exec(page);
  t.equal(printedBy(process.execPath, "--input-type=module", "--eval", source), printed);
});
