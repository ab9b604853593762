/** Step through: the query of Ask and its preprocessing, an instruction at a time. */
import { button, h, note } from "../dom.js";
import type { QueryState } from "../state.js";
import { Stepper } from "../widgets/stepper.js";
import type { Consumer, QueryForm } from "./query-form.js";
import type { Session, View } from "./view.js";

/** Every table of this machine fits on the screen. */
const SMALL: Partial<QueryState> = {
  op: "mult",
  operands: { x: "57", y: "42" },
  N: "64",
  d: "1",
  form: "procedure",
  root: "1",
};

const WATCHING_SPEED = 250;

export function stepView({ state, onChange }: Session, form: QueryForm): View {
  const stepper = new Stepper({ activity: form.activity, position: state.step, onChange, mainPhase: "Query" });
  const { registers, reads, tables } = stepper.inspector;
  let watching = false;
  const watchSmall = (): void => {
    watching = true;
    state.step.phase = "preprocessing";
    form.set(structuredClone(SMALL));
  };
  tables.append(note(button("Watch the tables fill at N = 64", watchSmall)));
  const panes = h("div", "panes", stepper.listingCard, h("div", "stack", registers, reads), tables);
  const results = h("div", { className: "results stack", hidden: true }, stepper.controls, panes);
  const element = h("div", {}, results);
  const release = (): void => stepper.unload();
  const consume: Consumer["consume"] = async (question, call) => {
    const plays = watching;
    watching = false;
    await stepper.load({ question }, call);
    if (plays) setTimeout(() => stepper.play(WATCHING_SPEED));
  };
  return {
    element,
    enter: () => form.serve(element, { results, release, consume }),
    leave: release,
    onKey: (event) => stepper.onKey(event),
  };
}
