import type { Step } from "../machine/image.js";

/** The distinct steps of one section. Nodes and instructions refer to them by position. */
export class StepList {
  readonly steps: Step[] = [{ path: [] }];
  private readonly positions = new Map<string, number>();

  /** The step that is `from` with some fields changed. */
  derive(from: number, change: Partial<Step>): number {
    const step = { ...this.steps[from], ...change };
    const key = `${step.line} ${step.loopLine} ${step.isPartial}\n${step.fault ?? ""}\n${step.path.join("\n")}`;
    let position = this.positions.get(key);
    if (position === undefined) this.positions.set(key, (position = this.steps.push(step) - 1));
    return position;
  }
}
