/** Ask: one query, its result, and where its instructions went. */
import type { Line } from "../../machine/image.js";
import { button, card, type Child, h, note, scroller, table } from "../dom.js";
import { counted, grouped } from "../numbers.js";
import type { QueryState } from "../state.js";
import { bar, bars, opcodeBars } from "../widgets/bars.js";
import type { Explained, MethodBounds } from "../worker/ask.js";
import { requestCard } from "./http-request.js";
import { type Consumer, operationNamed, type Query, QueryForm } from "./query-form.js";
import type { Session, View } from "./view.js";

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

const lineText = ({ perN, fixed }: Line, root: number): string =>
  `${grouped(perN)} ${root > 1 ? `⌈N^(1/${root})⌉` : "N"} + ${grouped(fixed)}`;

function countCard({ program }: Query, { total, bound, preprocessing }: Explained, onStep: () => void): HTMLElement {
  const { instructions, tables, cells } = preprocessing;
  const certified = preprocessing.bound
    ? ` For every N, that takes at most ${lineText(preprocessing.bound, program.root)}.`
    : "";
  return card(
    "Instructions",
    h("p", {}, h("output", "figure total", grouped(total)), " of at most ", h("strong", "bound", grouped(bound))),
    bar(total, bound),
    note("The bound is certified: every jump goes forward, so the longest path holds for every N and every operand."),
    h(
      "p",
      "note preprocessing",
      `Its preprocessing, once: ${counted(instructions, "instruction")} filled ${counted(tables, "table")} (${counted(cells, "cell")}).${certified}`,
    ),
    h("div", "buttons", button("Step through this query", onStep)),
  );
}

function methodsCard(
  { program }: Query,
  methods: readonly MethodBounds[],
  onStep: (change: Partial<QueryState>) => void,
): HTMLElement {
  const rows = methods.map(({ method, bound, preprocessing }) => [
    method,
    grouped(bound),
    preprocessing ? lineText(preprocessing, program.root) : "–",
    button("Step", () => onStep({ method }), { ariaLabel: `Step through with the method ${method}` }),
  ]);
  return card(
    "Both methods",
    scroller("Their bounds", "methods", table(["method", "query", "preprocessing", ""], rows)),
    note("Certified bounds on the instructions, for every N, with this query compiled alone."),
  );
}

export function askView(session: Session, stepThrough: (query: QueryState) => void): View {
  const { query: typed } = session.state;
  const onStep = (change: Partial<QueryState> = {}): void => stepThrough({ ...typed, ...change });
  const results = h("div", { className: "results columns", hidden: true });
  const consume: Consumer["consume"] = async (query, call) => {
    const answer = await call("ask", query);
    const request = h("div", "across request", requestCard(query, answer));
    results.replaceChildren(
      resultCard(query, answer),
      countCard(query, answer, () => onStep()),
      card("By step of the algorithm", scroller("Steps", "shares", bars(answer.byStep))),
      card("By opcode", opcodeBars(answer.byOpcode)),
      request,
    );
    // The answer need not wait for two more compilations.
    Object.assign(results, { hidden: false, ariaBusy: "false" });
    const { source, d, form, root } = query.program;
    const methods = await call("compareMethods", { source: query.op ? [query.op] : source, d, form, root });
    if (new Set(methods.map(({ bound }) => bound)).size === 1) return;
    request.classList.remove("across");
    request.after(methodsCard(query, methods, onStep));
  };
  const form = new QueryForm(session, typed, { results, consume });
  return { element: h("div", {}, form.element, results), enter: () => form.enter(), leave: () => form.leave() };
}
