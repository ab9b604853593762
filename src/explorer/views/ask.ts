/** Ask: one query, its result, and where its instructions went. */
import { card, type Child, h, note, scroller } from "../dom.js";
import { counted, grouped } from "../numbers.js";
import { bar, bars, opcodeBars } from "../widgets/bars.js";
import type { Explained } from "../worker/ask.js";
import { requestCard } from "./http-request.js";
import { operationNamed, type Query, type QueryForm } from "./query-form.js";
import type { View } from "./view.js";

const MOST_LARGE_GROUPS = 14;

function outcome({ op, N, program }: Query, { status, result, digits }: Explained): Child[] {
  const groups = result === null ? [status] : grouped(result).split(/(?<=,)/);
  const size = groups.length > MOST_LARGE_GROUPS ? "long" : "";
  const figure = h("output", `figure result ${size}`, ...groups.flatMap((group) => [group, h("wbr")]));
  if (status === "overflow")
    return [figure, note(`The result would be N^d = ${N}^${program.d} or more. Raise N or d.`)];
  if (status === "undefined") {
    return [figure, note(op ? `${op} has no value when ${operationNamed(op).undefinedWhen}.` : "A part has no value.")];
  }
  const leadingZeros = digits.findIndex((digit, at) => digit !== 0 || at === digits.length - 1);
  const boxes = digits.map((digit, at) => h("li", at < leadingZeros ? "zero" : "", String(digit)));
  return [figure, note(`In base N = ${grouped(N)}, most significant digit first:`), h("ol", "digits", ...boxes)];
}

function resultCard(query: Query, answer: Explained): HTMLElement {
  const { op, names, operands, program } = query;
  const values = names.map((name, position) => `${name} = ${operands[position]}`).join(", ");
  const asked = op ? `${op}(${operands.join(", ")})` : `${String(program.source)}${values && ` for ${values}`}`;
  return card("Result", h("p", "asked", asked), ...outcome(query, answer));
}

function countCard({ total, bound, preprocessing }: Explained): HTMLElement {
  const { instructions, tables, cells } = preprocessing;
  return card(
    "Instructions",
    h("p", {}, h("output", "figure total", grouped(total)), " of at most ", h("strong", "bound", grouped(bound))),
    bar(total, bound),
    note("The bound is certified: every jump goes forward, so the longest path holds for every N and every operand."),
    note(
      `Preprocessing, once: ${counted(instructions, "instruction")} filled ${counted(tables, "table")} (${counted(cells, "cell")}).`,
    ),
  );
}

export function askView(form: QueryForm): View {
  const results = h("div", { className: "results columns", hidden: true });
  const element = h("div", {}, results);
  const show = (query: Query, answer: Explained): void =>
    results.replaceChildren(
      resultCard(query, answer),
      countCard(answer),
      card("By step of the algorithm", scroller("Steps", "shares", bars(answer.byStep))),
      card("By opcode", opcodeBars(answer.byOpcode)),
      h("div", "across", requestCard(query, answer)),
    );
  return {
    element,
    enter: () =>
      form.serve(element, { results, consume: async (query, call) => show(query, await call("ask", query)) }),
  };
}
