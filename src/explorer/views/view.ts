import type { ServedMachine, State } from "../state.js";

/** What a view is built from. Opening another link builds all the views afresh. */
export interface Session {
  /** The views keep it up to date in place, and call `onChange`. */
  readonly state: State;
  readonly onChange: () => void;
  readonly served: ServedMachine;
  /** Aborts when the views are replaced. */
  readonly signal: AbortSignal;
}

export interface View {
  readonly element: HTMLElement;
  /** Called each time it comes into sight, and each time it goes out of it. */
  enter(): void;
  leave?(): void;
  onKey?(event: KeyboardEvent): void;
}
