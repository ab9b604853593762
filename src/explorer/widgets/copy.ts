import { button } from "../dom.js";

const CONFIRMATION_MILLISECONDS = 2000;

/** The clipboard is closed to a page on plain HTTP, as on a classroom's network. The text is then shown to copy. */
export function copyButton(label: string, textOf: () => string | Promise<string>): HTMLButtonElement {
  const copy = async (): Promise<void> => {
    const text = await textOf();
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      return void prompt("Copy this:", text);
    }
    element.textContent = "Copied";
    setTimeout(() => (element.textContent = label), CONFIRMATION_MILLISECONDS);
  };
  const element = button(label, () => void copy(), { ariaLive: "polite" });
  return element;
}
