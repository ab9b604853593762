import type { Builder } from "../compiler/index.js";
import { link, type LinkOptions, type ProcedureSource } from "../compiler/link.js";
import type { Form, Image, Method } from "../machine/image.js";
import { RADIX_B } from "./digits/radix.js";
import { inBaseB, natural, type Natural, readOperand, writeResult } from "./numbers/natural.js";
import { call, type Operation } from "./operation.js";
import { GATES } from "./tables/gates.js";

export interface CompileOptions {
  readonly d: number;
  /** "expression" makes each procedure one addition expression. */
  readonly form?: Form;
  /** "paper" multiplies and divides as the paper does. */
  readonly method?: Method;
  /** c > 1 reduces the preprocessing to O(N^(1/c)), on RAM(+, div, mod). */
  readonly root?: number;
  /** The most instructions that the preprocessing and one procedure may have together. */
  readonly maxInstructions?: number;
}

const Status = { overflow: 1, undefined: 2 } as const;

/**
 * The paper's reduction of the preprocessing: the operation runs for the reference integer ceil(N^(1/c)).
 * Its base B and all its tables follow from that, so it only has to be kept from ever seeing a base-N digit.
 */
const forReference = (code: Builder, x: Natural): Natural =>
  code.program.settings.root > 1 ? natural(RADIX_B, inBaseB(code, x), x.width) : x;

function procedureFor(operation: Operation): ProcedureSource {
  const { name, summary, operands } = operation;
  const build = (code: Builder): void => {
    const fail = (reason: keyof typeof Status) => (): void =>
      code.step(reason, () => {
        code.output(Status[reason]);
        code.halt();
      });
    const read = code.step("read the operands", () => operands.map(() => readOperand(code)));
    const failures = { overflow: fail("overflow"), undefined: fail("undefined") };
    writeResult(
      code,
      call(
        code,
        operation,
        read.map((x) => forReference(code, x)),
        failures,
      ),
    );
    code.step("output", () => code.halt());
  };
  return { name, summary, operands, build };
}

/** One preprocessing for all the operations, and a forward-only procedure for each. */
export function compileOperations(
  operations: readonly Operation[],
  { d, form = "procedure", method, root = 1, maxInstructions }: CompileOptions,
  onProgress?: LinkOptions["onProgress"],
): Image {
  const gates = form === "expression" ? GATES : undefined;
  return link(operations.map(procedureFor), { d, form, method, root, maxInstructions, gates, onProgress });
}
