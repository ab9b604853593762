/** Step through: a query and its preprocessing, an instruction at a time. */
import { SMALL_QUERY } from "../defaults.js";
import { button, h } from "../dom.js";
import type { Position, QueryState } from "../state.js";
import { Stepper } from "../widgets/stepper.js";
import { QueryForm } from "./query-form.js";
import type { Session, View } from "./view.js";

const WATCHING_SPEED = 250;
const SMALL_DIVISION: QueryState = { ...SMALL_QUERY, op: "div", d: "2", operands: { x: "9876", y: "123" } };

/** `take` starts on another query. */
export function stepView(session: Session): View & { take(query: QueryState): void } {
  const { state, onChange } = session;
  const { step } = state;
  let watching = false;
  const take = (query: QueryState, phase: Position["phase"] = "query"): void => {
    step.phase = phase;
    watching = phase === "preprocessing";
    form.set(structuredClone(query));
  };
  const results = h("div", { className: "results stack", hidden: true });
  const form: QueryForm = new QueryForm(session, state.stepped, {
    results,
    release: () => stepper.unload(),
    onChange(isSameProgram) {
      step.time = 0;
      // Breakpoints are indexes in the program.
      if (!isSameProgram) step.breakpoints = [];
    },
    async consume(question, call) {
      const plays = watching;
      watching = false;
      await stepper.load({ question }, call);
      if (plays) setTimeout(() => stepper.play(WATCHING_SPEED));
    },
  });
  const stepper = new Stepper({ activity: form.activity, position: step, onChange, mainPhase: "Query" });
  const { registers, reads, tables } = stepper.inspector;
  const lessons = h(
    "div",
    "buttons lessons",
    h("span", "hint", "Small enough to follow by eye:"),
    button("The paper's product", () => take(SMALL_QUERY)),
    button("The paper's long division", () => take(SMALL_DIVISION)),
    button("Watch the tables fill", () => take(SMALL_QUERY, "preprocessing")),
  );
  results.append(stepper.controls, h("div", "panes", stepper.listingCard, h("div", "stack", registers, reads), tables));
  return {
    element: h("div", {}, form.element, h("div", "stack", lessons, results)),
    take,
    enter: () => form.enter(),
    leave: () => form.leave(),
    onKey: (event) => stepper.onKey(event),
  };
}
