import { enforce, type Limits } from "../limits.js";
import { fail } from "../syntax/parse.js";
import type { Routine } from "./tree.js";

interface Extent {
  readonly size: number;
  readonly depth: number;
}

/** Refuses recursion, and a script that inlining would make too large or too deep, in time linear in its text. */
export function checkInlining(main: Routine, functions: readonly Routine[], limits: Limits): void {
  const inlined = new Map<Routine, Extent>();
  const callers: Routine[] = [];

  function extentOf(routine: Routine): Extent {
    const known = inlined.get(routine);
    if (known) return known;
    enforce(limits, "nesting", callers.push(routine) - 1);
    let { size, depth } = routine;
    for (const { call, depth: depthOfCall } of routine.calls) {
      if (callers.includes(call.routine)) {
        const cycle = [...callers.slice(callers.indexOf(call.routine)), call.routine].map(({ name }) => name);
        fail(`Recursion is outside the supported subset of JavaScript: ${cycle.join(" calls ")}.`, call.place);
      }
      const callee = extentOf(call.routine);
      size += callee.size;
      depth = Math.max(depth, depthOfCall + callee.depth);
    }
    callers.pop();
    inlined.set(routine, { size, depth });
    return { size, depth };
  }

  const { size, depth } = extentOf(main);
  functions.forEach(extentOf);
  enforce(limits, "nesting", depth, "A function's body counts as nested in each call.");
  enforce(limits, "programInstructions", size, "Each call copies its function's body.");
}
