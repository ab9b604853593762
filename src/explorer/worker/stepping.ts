/** The requests of the stepper. Each names its run, and the timeline of the latest run is kept. */
import { type Section, sectionsOf } from "../../machine/image.js";
import { ramOptionsFor } from "../../machine/machine.js";
import { digitsOf } from "../numbers.js";
import { headingAt, stepOf } from "../sections.js";
import { type Frame, frameOf, type Look, type NamedRun } from "./frame.js";
import { latest } from "./latest.js";
import { checkMemory, compile, procedureIn, type Question } from "./machines.js";
import { type Script, scriptRun } from "./scripts.js";
import { type Stop, Timeline } from "./timeline.js";

export type Subject = { readonly question: Question } | { readonly script: Script };

export interface Opened {
  readonly sections: readonly Section[];
  readonly setup: number;
  readonly total: number;
}

/** Breakpoints by instruction and by source line, or wherever the listing's heading changes. */
export interface Stops {
  readonly indexes: readonly number[];
  readonly lines: readonly number[];
  readonly atNewHeading?: boolean;
}

export interface Move {
  readonly subject: Subject;
  readonly from: number;
  readonly to: number;
  readonly stops?: Stops;
  readonly look?: Look;
}

function questionRun(question: Question): NamedRun {
  const { N, operands, program } = question;
  const image = compile(program);
  checkMemory(image, N);
  const sections = sectionsOf(image, procedureIn(image, question));
  const input = operands.flatMap((operand) => digitsOf(operand, N, image.d));
  return { ...image, sections, ram: ramOptionsFor(image, N), input, budget: Infinity };
}

const timelineFor = latest((subject: Subject) => {
  const run = "question" in subject ? questionRun(subject.question) : scriptRun(subject.script);
  return { run, timeline: new Timeline(run) };
});

function stopFor(sections: readonly Section[], start: number, stops: Stops): Stop {
  const [indexes, lines] = [new Set(stops.indexes), new Set(stops.lines)];
  const heading = headingAt(sections, start);
  const startStep = stepOf(sections, start);
  const lineAt = (index: number) => stepOf(sections, index)?.line;
  // A line is entered from another line, or by going round a loop within it.
  const entersLine: Stop = (at, previous) =>
    lines.has(lineAt(at) ?? 0) && (previous === undefined || at <= previous || lineAt(previous) !== lineAt(at));
  const leavesGroup = (at: number) => stepOf(sections, at) !== startStep && headingAt(sections, at) !== heading;
  return (at, previous) =>
    indexes.has(at) || (lines.size > 0 && entersLine(at, previous)) || (stops.atNewHeading === true && leavesGroup(at));
}

export function open(subject: Subject): Opened {
  const { run, timeline } = timelineFor(subject);
  return { sections: run.sections, setup: timeline.setup, total: timeline.total };
}

export function move({ subject, from, to, stops, look }: Move): Frame & { stopped: boolean } {
  const { run, timeline } = timelineFor(subject);
  timeline.seek(stops ? from : to);
  const stopped = stops !== undefined && timeline.walk(to, stopFor(run.sections, timeline.at, stops));
  return { ...frameOf(timeline, run, look), stopped };
}
