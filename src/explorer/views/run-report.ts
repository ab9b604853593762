/** What a user's program output, what it cost, and the delays between its outputs. */
import { describeDelayBound, maxDelayOf } from "../../api/scale/answer.js";
import { card, type Child, h, note, scroller } from "../dom.js";
import { counted, grouped } from "../numbers.js";
import { opcodeBars } from "../widgets/bars.js";
import { Plot } from "../widgets/plot.js";
import type { Ran } from "../worker/scripts.js";

/** The warnings that point at something in the source. That a delay has no bound is said beside the delays. */
export const warningsOf = ({ warnings }: Pick<Ran, "warnings">) => warnings.filter(({ about }) => !about);

function outputOf({ language, output, result, resultText }: Ran): Child[] {
  const returned = resultText ?? (result === undefined ? undefined : JSON.stringify(result));
  const printed = output.join(language === "javascript" ? "\n" : " ");
  const lines =
    returned === undefined
      ? [printed || "None."]
      : [printed && `${printed}\n`, h("span", "hint", "returns "), returned];
  return [h("output", "words", ...lines)];
}

function costOf({ instructions, space, lag, cellsRead, inputCells, isSimulated, fault }: Ran): Child[] {
  const { own, setup, source = 0 } = instructions;
  const afterSetup = setup > 0 ? `, after ${grouped(setup)} of set-up` : "";
  const each = lag ? `, each in at most ${grouped(lag)} for every N` : "";
  const more = [
    fault && "The run did not finish. Step through it to see why.",
    isSimulated && `They simulate ${counted(source, "source instruction")}${each}.`,
    inputCells !== undefined && `It read ${grouped(cellsRead)} of the input's ${counted(inputCells, "cell")}.`,
    `It wrote to ${counted(space, "cell")}.`,
  ];
  return [
    h("p", {}, h("strong", "own", grouped(own)), ` instructions${afterSetup}.`),
    note(more.filter(Boolean).join(" ")),
  ];
}

function delaysInWords(ran: Ran): string {
  const { delays, finalDelay, spaceAfterFirstOutput } = ran;
  if (delays.length === 0) return "There are none: the program has no output.";
  const first = `The first output came after ${counted(delays[0], "instruction")}, the set-up included.`;
  const last = `The run ended ${counted(finalDelay, "instruction")} after the last output.`;
  if (delays.length === 1) return `${first} ${last}`;
  const space = `${counted(spaceAfterFirstOutput, "new cell")} written`;
  return `${first} After it, the longest delay is ${grouped(maxDelayOf(ran))}, with ${space}. ${last} That is the last point.`;
}

export function runReport(signal: AbortSignal) {
  const plot = new Plot(
    {
      x: { label: "output", scale: "linear" },
      y: { label: "instructions", scale: "linear" },
      series: [
        { label: "delay", look: "measured" },
        { label: "certified bound", look: "bound" },
      ],
    },
    signal,
  );
  const [words, cost, opcodes] = [scroller("Output words", "outputs"), h("div", "cost"), h("div")];
  const [delayNote, certificate] = [note(), h("p", "certificate")];
  const remarks = h("div", "remarks");
  const summary = card("Output", words, cost);
  const details = h(
    "div",
    "columns",
    card("Delays between outputs", plot.element, certificate, delayNote),
    card("By opcode", opcodes, note("The set-up included.")),
  );

  // The first delay includes all the set-up, and would flatten the others.
  const showDelays = (ran: Ran): void => {
    const between = [...ran.delays.slice(1), ran.finalDelay];
    plot.element.hidden = certificate.hidden = ran.delays.length < 2;
    const bound = between.map(() => ran.delayBound ?? undefined);
    plot.show(
      between.map((_, at) => at + 2),
      between,
      bound,
    );
    certificate.textContent = describeDelayBound(ran);
    delayNote.textContent = delaysInWords(ran);
  };
  const show = (ran: Ran): void => {
    words.replaceChildren(...outputOf(ran));
    cost.replaceChildren(...costOf(ran));
    remarks.replaceChildren(
      ...warningsOf(ran).map(({ line, detail }) => h("p", "warning", `Line ${line}: ${detail}`)),
      ...(ran.notes ?? []).map((text) => note(text)),
    );
    opcodes.replaceChildren(opcodeBars(ran.instructions.byOpcode));
    showDelays(ran);
  };
  return { summary, remarks, details, show };
}
