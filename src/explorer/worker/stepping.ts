/** The requests of the stepper. Each names its run, and the timeline of the latest run is kept. */
import type { RunJob } from "../../api/requests.js";
import { type Section, sectionsOf } from "../../machine/image.js";
import { ramOptionsFor } from "../../machine/machine.js";
import { digitsOf } from "../numbers.js";
import { headingAt, stepOf } from "../sections.js";
import { type Frame, frameOf, type Look, type NamedRun } from "./frame.js";
import { latest } from "./latest.js";
import { checkMemory, compile, procedureIn, type Question } from "./machines.js";
import { scriptRun } from "./scripts.js";
import { type Stop, Timeline } from "./timeline.js";
import { Variables } from "./variables.js";

export type Subject = { readonly question: Question } | { readonly script: RunJob };

export interface Opened {
  readonly sections: readonly Section[];
  readonly setup: number;
  readonly total: number;
  readonly hasVariables: boolean;
}

/** Breakpoints by instruction and by source line. */
export interface Stops {
  readonly indexes: readonly number[];
  readonly lines: readonly number[];
  /** Also wherever the listing's heading, or the source line, changes. */
  readonly atNew?: "heading" | "line";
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
  const timeline = new Timeline(run);
  const procedure = run.sections.at(-1)!;
  return { run, timeline, variables: procedure.trail && new Variables(timeline, procedure, procedure.trail) };
});

function stopFor({ sections, starts }: NamedRun, start: number, stops: Stops): Stop {
  const [indexes, lines] = [new Set(stops.indexes), new Set(stops.lines)];
  const heading = headingAt(sections, start);
  const startStep = stepOf(sections, start);
  const lineAt = (index: number) => stepOf(sections, index)?.line;
  const sourceStarts = starts && new Set(starts);
  const startsLine: Stop = (at, previous) =>
    sourceStarts?.has(at) ?? (lineAt(at) !== undefined && (previous === undefined || lineAt(previous) !== lineAt(at)));
  // A breakpoint also holds up each round of a loop within its line.
  const meetsBreakpoint: Stop = (at, previous) =>
    lines.has(lineAt(at) ?? 0) && (startsLine(at, previous) || (!starts && at <= previous!));
  const leavesGroup = (at: number) => stepOf(sections, at) !== startStep && headingAt(sections, at) !== heading;
  const isNew = stops.atNew && { heading: leavesGroup, line: startsLine }[stops.atNew];
  return (at, previous) =>
    indexes.has(at) || (lines.size > 0 && meetsBreakpoint(at, previous)) || isNew?.(at, previous) === true;
}

export function open(subject: Subject): Opened {
  const { run, timeline, variables } = timelineFor(subject);
  const sections = run.sections.map((section) => ({ ...section, trail: undefined }));
  return { sections, setup: timeline.setup, total: timeline.total, hasVariables: !!variables };
}

export function move({ subject, from, to, stops, look }: Move): Frame & { stopped: boolean } {
  const { run, timeline, variables } = timelineFor(subject);
  timeline.seek(stops ? from : to);
  const stopped = stops !== undefined && timeline.walk(to, stopFor(run, timeline.at, stops));
  return { variables: variables ? variables.now() : [], ...frameOf(timeline, run, look), stopped };
}
