/** A program's variables by name. Those that differ from the last frame are tinted. */
import { card, h, scroller } from "../dom.js";
import type { Variable } from "../worker/variables.js";

const hint = (text: string): HTMLElement => h("span", "hint", text);

export function variablesCard() {
  const list = h("ul");
  let before = new Map<string, Variable["value"]>();
  const row = ({ name, value }: Variable): HTMLElement =>
    h(
      "li",
      before.size > 0 && before.get(name) !== value ? "changed" : "",
      h("code", {}, `${name} = `, value ?? hint("not kept in the RAM")),
    );
  const show = (variables?: readonly Variable[]): void => {
    const none = variables
      ? "None here."
      : "The run is too far on for its variables to be followed. Lower N, or give it less input.";
    list.replaceChildren(...(variables?.length ? variables.map(row) : [h("li", {}, hint(none))]));
    before = new Map(variables?.map(({ name, value }) => [name, value]));
  };
  return { element: card("Variables", scroller("Their values", "variables", list)), show };
}
