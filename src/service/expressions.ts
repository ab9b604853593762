/** Compiled expressions on the serving thread. A worker compiles and preprocesses; a repeat needs no worker. */
import { bytesNeeded, Computer, type Answer as RamAnswer } from "../machine/computer.js";
import { Engine } from "../machine/engine/engine.js";
import type { Image, Procedure } from "../machine/image.js";
import { lengthOf } from "../machine/instructions.js";
import { type Answer, answerOf } from "./answer.js";
import { type Limits, tooLarge } from "./limits.js";
import { arrange, type Given, OperandRange } from "./operands.js";
import { grouped, Problem } from "./problem.js";
import type { ExpressionJob } from "./requests.js";
import { Turn } from "./turns.js";

/** An expression's machine after its preprocessing, as plain data. */
export interface Prepared {
  /** It has no preprocessing left to do. */
  readonly image: Image;
  readonly cells: Uint32Array | Float64Array;
  /** The preprocessing's count. */
  readonly setup: number;
}

/** Values that are known to be in range, by name. */
export type Operands = Readonly<Record<string, bigint>>;

/** A query on a longer procedure waits for a turn, so that many of them cannot crowd out the short ones. */
const LONG_PROCEDURE = 2 ** 16;
/** Between two looks at the clock. The first run of a slice also translates it, so slices are short. */
const SLICE = 2 ** 13;
const CELLS_PER_COPY = 2 ** 18;
/** The packed instruction, the engine's plan for it, and its native code. */
const BYTES_PER_INSTRUCTION = 128;

export function budgetExceeded({ maxInstructions }: ExpressionJob): Problem {
  const finding = `With its preprocessing, the expression needs more than ${grouped(maxInstructions)} instructions.`;
  return new Problem("budget_exceeded", `${finding} Raise maxInstructions, or lower N.`);
}

/** Reads the values before the names are known, so that a wrong one is refused before anything is compiled. */
export function readValues(
  given: Given,
  { N, d }: ExpressionJob,
  { operandLength, expressionNodes }: Limits,
): Operands {
  const names = Object.keys(given);
  if (names.length > expressionNodes) {
    throw tooLarge("There are more operands than an expression can use.", "expressionNodes", expressionNodes);
  }
  const range = new OperandRange(N, d, operandLength);
  return Object.fromEntries(names.map((name) => [name, range.readOne(name, given[name])]));
}

export function concludeExpression(
  job: ExpressionJob,
  setup: number,
  procedure: Procedure,
  values: readonly bigint[],
  ran: RamAnswer,
): Answer {
  if (setup + ran.total > job.maxInstructions) throw budgetExceeded(job);
  if (ran.status !== "undefined") return answerOf(procedure, values, ran, job);
  throw new Problem("undefined", "A part of the expression is undefined for these operands, as x / 0 or log2(0) is.");
}

export class CompiledExpression {
  readonly byteLength: number;
  private readonly computer: Computer;
  private readonly procedure: Procedure;
  private readonly engine: Engine;
  /** A long query takes several turns, and the next must not touch its registers meanwhile. */
  private latest: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly job: ExpressionJob,
    private readonly setup: number,
    image: Image,
  ) {
    [this.procedure] = image.procedures;
    this.computer = new Computer(image, job.N);
    this.engine = new Engine(this.computer.ram, this.procedure, "opcodes");
    this.byteLength = bytesNeeded(image, job.N) + BYTES_PER_INSTRUCTION * lengthOf(this.procedure);
  }

  static async load(job: ExpressionJob, { image, cells, setup }: Prepared): Promise<CompiledExpression> {
    const turn = new Turn();
    const compiled = new CompiledExpression(job, setup, image);
    for (let at = 0; at < cells.length; at += CELLS_PER_COPY) {
      if (turn.over) await turn.next();
      compiled.computer.ram.cells.set(cells.subarray(at, at + CELLS_PER_COPY), at);
    }
    return compiled;
  }

  query(operands: Operands): Promise<Answer> {
    const values = arrange(this.procedure.operands, operands);
    const run = () => this.run(values);
    return (this.latest = this.latest.then(run, run));
  }

  private async run(values: readonly bigint[]): Promise<Answer> {
    const { computer, procedure, engine } = this;
    const turn = new Turn();
    if (lengthOf(procedure) > LONG_PROCEDURE) await turn.next();
    // This puts the operands on the input; the engine then runs in the interpreter's place.
    computer.interpret(procedure, values);
    engine.restart();
    while (!engine.run(SLICE)) if (turn.over) await turn.next();
    return concludeExpression(this.job, this.setup, procedure, values, computer.answer());
  }
}
