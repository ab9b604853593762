/** The only way in which the page makes elements. Strings become text nodes, so no text is ever read as markup. */
export type Child = Node | string;

type Tags = HTMLElementTagNameMap;
type Properties<Tag extends keyof Tags> = Partial<Omit<Tags[Tag], "innerHTML" | "outerHTML" | "style">>;

/** A string for `properties` is the class name. */
export function h<Tag extends keyof Tags>(
  tag: Tag,
  properties: string | Properties<Tag> = {},
  ...children: Child[]
): Tags[Tag] {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  element.append(...children);
  return element;
}

export const button = (text: string, onclick: () => void, properties: Properties<"button"> = {}): HTMLButtonElement =>
  h("button", { type: "button", onclick, ...properties }, text);

export const card = (title: string, ...children: Child[]): HTMLElement =>
  h("section", { className: "card", ariaLabel: title }, h("h2", {}, title), ...children);

export const note = (...children: Child[]): HTMLElement => h("p", "note", ...children);

let fields = 0;

export function field(label: string, control: HTMLElement, className = ""): HTMLElement {
  control.id = `field-${++fields}`;
  return h("div", `field ${className}`, h("label", { htmlFor: control.id }, label), control);
}

export function textInput(value: string, onInput: (value: string) => void, placeholder = ""): HTMLInputElement {
  const input = h("input", {
    type: "text",
    value,
    placeholder,
    spellcheck: false,
    autocomplete: "off",
    autocapitalize: "off",
  });
  input.oninput = () => onInput(input.value);
  return input;
}

/** A choice is its value, or its value and its label. */
export function select<Value extends string>(
  choices: readonly (Value | readonly [Value, string])[],
  value: Value,
  onChange: (value: Value) => void,
): HTMLSelectElement {
  const options = choices.map((choice) =>
    typeof choice === "string" ? new Option(choice) : new Option(choice[1], choice[0]),
  );
  const element = h("select", {}, ...options);
  element.value = value;
  element.onchange = () => onChange(element.value as Value);
  return element;
}

/** Enter in any of its fields submits it, if it has a submit button. */
export function form(className: string, onSubmit: () => void, ...children: Child[]): HTMLFormElement {
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  return h("form", { className, onsubmit }, ...children);
}

export const submitButton = (text: string): HTMLButtonElement => h("button", "primary", text);

export function table(header: readonly string[], rows: readonly (readonly Child[])[]): HTMLTableElement {
  const head = h("tr", {}, ...header.map((title) => h("th", { scope: "col" }, title)));
  const body = rows.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell))));
  return h("table", {}, h("thead", {}, head), h("tbody", {}, ...body));
}

/** A box that scrolls, which the keyboard can reach. */
export const scroller = (label: string, className: string, ...children: Child[]): HTMLElement =>
  h("div", { className: `scroller ${className}`, tabIndex: 0, role: "group", ariaLabel: label }, ...children);

/** Runs `action` once its calls have paused for `milliseconds`. */
export function debounce(milliseconds: number, action: () => void) {
  let timer: number | undefined;
  const cancel = (): void => clearTimeout(timer);
  const schedule = (): void => {
    cancel();
    timer = window.setTimeout(action, milliseconds);
  };
  return Object.assign(schedule, { cancel });
}
