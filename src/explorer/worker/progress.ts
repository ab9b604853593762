import type { ScaleAnswer } from "../../api/scale/answer.js";

export interface Progress {
  readonly text: string;
  /** From 0 to 1, if it is known. */
  readonly fraction?: number;
  /** Of a sweep. */
  readonly soFar?: ScaleAnswer;
}

let listener: ((progress: Progress) => void) | undefined;

export function onProgress(listen: typeof listener): void {
  listener = listen;
}

/** Says what the job in hand is doing. */
export function report(text: string, fraction?: number, soFar?: ScaleAnswer): void {
  listener?.({ text, fraction, soFar });
}
