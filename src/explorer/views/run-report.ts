/** What a user's program output, what it cost, and the delays between its outputs. */
import type { RunAnswer } from "../../language/execute.js";
import { card, h, note, scroller } from "../dom.js";
import { counted, grouped } from "../numbers.js";
import { opcodeBars } from "../widgets/bars.js";
import { Plot } from "../widgets/plot.js";
import type { Ran } from "../worker/scripts.js";

export function runReport(signal: AbortSignal) {
  const plot = new Plot(
    {
      x: { label: "output", scale: "linear" },
      y: { label: "instructions", scale: "linear" },
      series: [{ label: "delay", look: "measured" }],
    },
    signal,
  );
  const [words, cost, opcodes, delayNote] = [h("output", "words"), note(), h("div"), note()];
  const summary = card("Output", scroller("Output words", "outputs", words), cost);
  const details = h(
    "div",
    "columns",
    card("Delays between outputs", plot.element, delayNote),
    card("By opcode", opcodes),
  );

  const showCost = ({ instructions: { total, setup, byOpcode }, space, warnings }: RunAnswer): void => {
    const sentence = ` instructions, of which ${grouped(setup)} are preprocessing. It wrote to ${counted(space, "cell")}.`;
    cost.replaceChildren(h("strong", "total", grouped(total)), sentence);
    for (const { line, detail } of warnings) cost.append(h("br"), `Line ${line}: ${detail}`);
    opcodes.replaceChildren(opcodeBars(byOpcode));
  };
  // The first delay includes all the set-up, and would flatten the others.
  const showDelays = ([first, ...between]: readonly number[]): void => {
    plot.element.hidden = between.length === 0;
    plot.show(
      between.map((_, at) => at + 2),
      between,
    );
    const longest = between.reduce((most, delay) => Math.max(most, delay), 0);
    delayNote.textContent = plot.element.hidden
      ? "There are none to plot: that takes two outputs or more."
      : `The first output came after ${counted(first, "instruction")}. After it, the longest delay is ${grouped(longest)}.`;
  };
  const show = (ran: Ran): void => {
    words.textContent = ran.output.join(" ") || "None.";
    details.hidden = "fault" in ran;
    if ("fault" in ran) return cost.replaceChildren("The run did not finish. Step through it to see why.");
    showCost(ran);
    showDelays(ran.delays);
  };
  return { summary, details: h("div", {}, details), show };
}
