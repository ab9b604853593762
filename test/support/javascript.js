/** Node itself as the oracle for the language `javascript`. */
import { runInNewContext } from "node:vm";
import { execute } from "#src/language/execute.js";

const shown = (value) => (typeof value === "object" ? JSON.stringify(value) : String(value));

/** What Node prints and returns, in the form of a run's answer. `thrown` is set if it ends with an error. */
export function inNode(source, { call, arguments: given = [], input = [], N = 100 } = {}) {
  const output = [];
  const tape = [...input];
  const log = (...values) => void output.push(values.map(shown).join(" "));
  const globals = {
    N,
    read: () => tape.shift(),
    output: log,
    console: { log, error() {} },
    given: JSON.stringify(given),
  };
  const script = source.replace(/^export (default )?(?=function|class|const|let)/gm, "").replace(/^export .*/gm, "");
  try {
    const result = runInNewContext(
      `"use strict"; ${script}\n;${call ? `${call}(...JSON.parse(given))` : "undefined"}`,
      globals,
      {
        timeout: 20_000,
      },
    );
    return { output, result: result === undefined ? undefined : JSON.parse(JSON.stringify(result)) };
  } catch (thrown) {
    return { output, thrown };
  }
}

export const onRam = (source, request) => execute({ language: "javascript", source, N: 100, ...request });

/** The run must come to its end, with Node's output and result. */
export function agrees(t, source, request, name = source.trim().split("\n")[0].slice(0, 70)) {
  const answer = onRam(source, request);
  t.strictSame({ output: answer.output, result: answer.result }, inNode(source, request), name);
  return answer;
}

/** Each program of a text in which a line `// name` starts one. */
export const programsIn = (text) => text.split(/^(?=\/\/ )/m).filter((program) => program.trim() !== "");
