/** The entry of the page: the tabs, and the link that follows the state. */
import { loadWorkerScript } from "./background.js";
import { defaultState } from "./defaults.js";
import { button, debounce, h } from "./dom.js";
import { decodeLink, encodeLink } from "./link.js";
import { type ServedMachine, type State, VIEWS } from "./state.js";
import { themeButton } from "./theme.js";
import { askView } from "./views/ask.js";
import { scaleView } from "./views/scale.js";
import { stepView } from "./views/step.js";
import type { View } from "./views/view.js";
import { WriteView } from "./views/write.js";
import { copyButton } from "./widgets/copy.js";

const TITLES = { ask: "Ask", scale: "See it scale", step: "Step through", write: "Write your own" };
const MACHINE =
  "This machine can only add, yet after it has filled tables in linear time it multiplies, divides and takes roots in a constant number of steps.";
const ABOUT = {
  ask: `${MACHINE} The page runs that machine in your browser, and counts every instruction.`,
  scale:
    "These are real runs of one operation at many N. The tables take time linear in N, and a query stays under one bound.",
  step: "This is one query, an instruction at a time, on a machine that can only add. It gets its answer from tables that it has filled before.",
  write:
    "Your program is compiled for a machine that can only add, and run here in your browser. See what each line costs, step through it, and measure how it grows with N.",
};
/** Browsers limit how often the address may change. */
const LINK_MILLISECONDS = 300;

const byId = (id: string): HTMLElement => document.getElementById(id)!;
const served = JSON.parse(document.querySelector<HTMLMetaElement>("meta[name=machine]")!.content) as ServedMachine;

function warn(message: string): void {
  byId("notice").textContent = message;
}

/** Builds the views of `state`. They live until `signal` aborts. */
function mount(state: State, signal: AbortSignal): void {
  const saveLink = async (): Promise<string> => {
    const before = location.hash;
    const fragment = await encodeLink(state);
    if (!signal.aborted && location.hash === before) history.replaceState(null, "", `#${fragment}`);
    return location.href;
  };
  const onChange = debounce(LINK_MILLISECONDS, () => void saveLink().catch(({ message }: Error) => warn(message)));
  const session = { state, onChange, served, signal };
  const step = stepView(session);
  const views: Record<State["view"], View> = {
    ask: askView(session, (query) => {
      step.take(query);
      switchTo("step");
    }),
    scale: scaleView(session),
    step,
    write: new WriteView(session),
  };

  const enter = (): void => {
    tabs.forEach((tab, at) => (tab.ariaCurrent = VIEWS[at] === state.view ? "page" : null));
    byId("view").replaceChildren(views[state.view].element);
    byId("about").textContent = ABOUT[state.view];
    document.title = `${TITLES[state.view]} · cstpp`;
    views[state.view].enter();
  };
  const switchTo = (name: State["view"]): void => {
    if (name === state.view) return;
    views[state.view].leave?.();
    state.view = name;
    warn("");
    enter();
    scrollTo(0, 0);
    onChange();
  };
  const tabs = VIEWS.map((name) => button(TITLES[name], () => switchTo(name)));
  byId("tabs").replaceChildren(...tabs);
  byId("share").replaceChildren(copyButton("Copy link", saveLink));
  addEventListener("keydown", (event) => views[state.view].onKey?.(event), { signal });
  enter();
}

let mounted = new AbortController();

async function openLink(): Promise<void> {
  mounted.abort();
  const { signal } = (mounted = new AbortController());
  const fragment = location.hash.slice(1);
  let state = defaultState(served);
  warn("");
  try {
    if (fragment) state = await decodeLink(fragment, state);
  } catch (error) {
    warn(`${(error as Error).message} The worked example is shown instead.`);
  }
  if (!signal.aborted) mount(state, signal);
}

byId("theme").replaceChildren(themeButton());
loadWorkerScript(new URL("worker.js", import.meta.url)).then(
  () => {
    addEventListener("hashchange", () => void openLink());
    return openLink();
  },
  ({ message }: Error) =>
    byId("view").replaceChildren(h("p", "message error", `The page did not load whole: ${message}`)),
);
