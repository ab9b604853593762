/** Reduced preprocessing multiplies the degree by c, and code grows as its square. Some settings could never be compiled. */
import { setting } from "../language/advice.js";
import { lengthOf } from "../machine/instructions.js";
import { compileOperations } from "../operations/compile.js";
import type { Operation } from "../operations/operation.js";
import { type MachineSettings, SettingError } from "./settings.js";

/** Every operation compiles up to this d * root. */
const SAFE_DEGREE = 32;
const PROBE = { d: 2, root: 2 };
/** About what the compiler's heap holds. */
const LONGEST_PROCEDURE = 5_000_000;

type Degrees = Pick<MachineSettings, "d" | "root">;

/** The largest d * root that the operations can be compiled at, if the settings pass it. It takes under a second. */
export function degreePassed(operations: readonly Operation[], { d, root }: Degrees): number | undefined {
  if (d * root <= SAFE_DEGREE) return undefined;
  const longest = Math.max(...compileOperations(operations, PROBE).procedures.map(lengthOf));
  const most = Math.max(SAFE_DEGREE, Math.floor(PROBE.d * PROBE.root * Math.sqrt(LONGEST_PROCEDURE / longest)));
  return d * root > most ? most : undefined;
}

export function programTooLong({ d, root }: Degrees, mostDegree: number): SettingError {
  const accepted = `With these operations it accepts d * root up to ${mostDegree}; lower it or ${setting("d")}.`;
  return new SettingError("root", `= ${root} at d = ${d} makes programs too long to compile. ${accepted}`);
}

/** `compileOperations`, but with a `SettingError` in place of running out of memory. */
export function compileWithinReach(operations: readonly Operation[], settings: Omit<MachineSettings, "N" | "ops">) {
  const most = degreePassed(operations, settings);
  if (most !== undefined) throw programTooLong(settings, most);
  return compileOperations(operations, settings);
}
