/** A program's `delayBound`, or else why it has none, in terms of its source. */
import { longestDelay, type OutputRole } from "../machine/delay.js";
import { stepAt } from "../machine/image.js";
import { lineAt, type Prepared, type Warning } from "./prepared.js";

export interface DelayCertificate {
  /** Null without a warning if the program has no output, and so no delay. */
  readonly delayBound: number | null;
  readonly warnings: Warning[];
}

function certify(prepared: Prepared): DelayCertificate {
  const { codes, image } = prepared;
  const step = (at: number) => image && stepAt(image.procedures[0], at);
  const roleOf = (at: number): OutputRole => (step(at)?.fault ? "report" : step(at)?.isPartial ? "part" : "whole");
  const finding = longestDelay(codes[codes.length - 1], roleOf, image?.returnBits);
  const none = (line: number | undefined, cause: string): DelayCertificate => ({
    delayBound: null,
    warnings: [{ line: line ?? 1, detail: `No bound on the delay is proved: ${cause}.`, about: "delayBound" }],
  });
  switch (finding.kind) {
    case "bounded":
      return { delayBound: finding.bound, warnings: [] };
    case "no output":
      return { delayBound: null, warnings: [] };
    case "too many calls":
      return none(1, "the program has too many chains of calls to follow them all");
    case "loop": {
      const loopLine = step(finding.head)?.loopLine;
      const line = loopLine ?? lineAt(prepared, finding.head);
      if (finding.writesPart) return none(line, `line ${line} writes a value that may be of any length`);
      if (loopLine === undefined && prepared.language === "javascript") {
        return none(line, `after an output, the recursion on line ${line} can go on without one`);
      }
      return none(line, `after an output, the loop on line ${line} can go round without one`);
    }
  }
}

/** One program may be run many times. */
const certificates = new WeakMap<Prepared["codes"], DelayCertificate>();

export function certifyDelay(prepared: Prepared): DelayCertificate {
  if (!certificates.has(prepared.codes)) certificates.set(prepared.codes, certify(prepared));
  return certificates.get(prepared.codes)!;
}
