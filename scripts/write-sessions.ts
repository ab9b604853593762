/** Reruns each `$ cstpp ...` that stands alone in a console block of the given pages, and writes what it prints. */
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

const SESSION = /^(```console\n\$ cstpp (.*)\n)(?:[^$`\n].*\n|\n)*```$/gm;

for (const page of process.argv.slice(2)) {
  const rerun = (_: string, start: string, args: string) =>
    `${start}${execSync(`node dist/cli.js ${args} 2>&1`, { encoding: "utf8" })}\`\`\``;
  writeFileSync(page, readFileSync(page, "utf8").replace(SESSION, rerun));
}
