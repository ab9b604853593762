/** Light or dark. The page follows the system until the button is pressed. */
import { button, h } from "./dom.js";

const STORED = "cstpp-theme";
const root = document.documentElement;
const systemDark = matchMedia("(prefers-color-scheme: dark)");
const changes = new EventTarget();

/** Canvases do not follow the style sheet by themselves. */
export const onThemeChange = (listener: () => void, signal: AbortSignal): void =>
  changes.addEventListener("change", listener, { signal });

/** The present value of one of the style sheet's colours. */
export function colour(name: string): string {
  const probe = document.body.appendChild(h("span"));
  probe.style.color = `var(--${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

/** A browser may deny storage. The choice then lasts until the page is closed. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function themeButton(): HTMLButtonElement {
  let chosen = withStorage((storage) => storage.getItem(STORED));
  const isDark = (): boolean => (chosen ? chosen === "dark" : systemDark.matches);
  const apply = (): void => {
    root.style.colorScheme = isDark() ? "dark" : "light";
    element.textContent = isDark() ? "Light" : "Dark";
    changes.dispatchEvent(new Event("change"));
  };
  const flip = (): void => {
    const theme = (chosen = isDark() ? "light" : "dark");
    withStorage((storage) => storage.setItem(STORED, theme));
    apply();
  };
  const element = button("", flip, { title: "Switch between light and dark" });
  systemDark.onchange = apply;
  apply();
  return element;
}
