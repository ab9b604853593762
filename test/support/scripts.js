import { execute, RunFailure } from "#src/language/execute.js";
import { prepare } from "#src/language/prepare.js";

export const compileScript = (source, settings) => prepare({ language: "script", source, ...settings }).image;

export const run = (source, settings) => execute({ language: "script", source, N: 100, ...settings });

/** What `evaluateScript` gives, from the RAM. */
export function outcome(request) {
  try {
    return { output: run(request.source, request).output };
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    const { output, code, line, value } = error;
    return { output, code, line, value };
  }
}
