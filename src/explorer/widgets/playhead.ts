/** Moves through a run that a worker holds. One request is in flight at a time, and the latest wish wins. */
import { clamp } from "../numbers.js";
import type { Frame, Look } from "../worker/frame.js";
import type { Stops, Subject } from "../worker/stepping.js";
import type { Activity, Call } from "./activity.js";

export interface Journey {
  readonly to: number;
  readonly stops?: () => Stops | undefined;
  /** Instructions a second. Without it, it goes as fast as it can. */
  readonly speed?: number;
}

/** Short enough that a search for a breakpoint shows its progress and can be paused. */
const LONGEST_WALK = 2 ** 19;
const FRAMES_A_SECOND = 25;

export interface Audience {
  readonly look: () => Look | undefined;
  readonly onFrame: (frame: Frame) => void;
  /** Called when a journey starts or ends. */
  readonly onMotion: () => void;
}

export class Playhead {
  time = 0;
  journey?: Journey;
  private subject?: Subject;
  private waiting = false;
  private timer?: number;

  constructor(
    private readonly activity: Activity,
    private readonly audience: Audience,
  ) {}

  /** Where it will be once a jump under way has landed, so that quick steps add up. */
  get aim(): number {
    return this.journey && !this.journey.stops ? this.journey.to : this.time;
  }

  attach(subject?: Subject): void {
    this.subject = subject;
    this.go();
  }

  /** Without a journey, it stays where it is. */
  go(journey?: Journey): void {
    clearTimeout(this.timer);
    this.journey = this.subject && journey;
    this.audience.onMotion();
    if (!this.waiting) void this.advance();
  }

  private async advance(): Promise<void> {
    const { journey, subject, time: from } = this;
    if (!journey || !subject) return;
    const { speed } = journey;
    const stops = journey.stops?.();
    const stride = speed ? Math.ceil(speed / FRAMES_A_SECOND) : stops ? LONGEST_WALK : Infinity;
    const to = clamp(journey.to, from - stride, from + stride);
    let arrived = true;
    this.waiting = true;
    const move = async (call: Call): Promise<void> => {
      const frame = await call("move", { subject, from, to, stops, look: this.audience.look() });
      if (subject !== this.subject) return;
      this.time = frame.time;
      this.audience.onFrame(frame);
      arrived = frame.stopped || frame.time === journey.to;
    };
    // Why a run failed stays in sight while it is stepped through.
    await this.activity.run(move, { keepError: true });
    this.waiting = false;
    if (journey !== this.journey) return this.advance();
    if (arrived) return this.go();
    this.timer = window.setTimeout(() => void this.advance(), speed ? (1000 * stride) / speed : 0);
  }
}
