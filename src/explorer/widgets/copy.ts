import { button, h } from "../dom.js";

const CONFIRMATION_MILLISECONDS = 2000;

/** A page on plain HTTP, as on a classroom's network, has no `navigator.clipboard`. It can still copy a selection. */
async function writeClipboard(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const area = document.body.appendChild(h("textarea", { className: "offstage", value: text }));
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  if (!copied) throw new Error("The browser refused to copy.");
}

export function copyButton(label: string, textOf: () => string | Promise<string>): HTMLButtonElement {
  const copy = async (): Promise<void> => {
    try {
      await writeClipboard(await textOf());
      element.textContent = "Copied";
    } catch {
      element.textContent = "Could not copy";
    }
    element.focus();
    setTimeout(() => (element.textContent = label), CONFIRMATION_MILLISECONDS);
  };
  const element = button(label, () => void copy(), { ariaLive: "polite" });
  return element;
}
