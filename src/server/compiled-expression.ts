/** Compiled expressions on the serving thread. A worker compiles and preprocesses; a repeat needs no worker. */
import type { Answer } from "../api/answer.js";
import { concludeExpression, type Operands } from "../api/expressions.js";
import { arrange } from "../api/operands.js";
import type { ExpressionJob } from "../api/requests.js";
import { Engine } from "../machine/engine/engine.js";
import type { Image, Procedure } from "../machine/image.js";
import { lengthOf } from "../machine/instructions.js";
import { bytesNeeded, Machine } from "../machine/machine.js";
import { Turn } from "./turns.js";

/** An expression's machine after its preprocessing, as plain data. */
export interface Prepared {
  /** It has no preprocessing left to do. */
  readonly image: Image;
  readonly cells: Uint32Array | Float64Array;
  /** The preprocessing's count. */
  readonly setup: number;
}

/** A query on a longer procedure waits for a turn, so that many of them cannot crowd out the short ones. */
const LONG_PROCEDURE = 2 ** 16;
/** Between two looks at the clock. The first run of a slice also translates it, so slices are short. */
const SLICE = 2 ** 13;
const CELLS_PER_COPY = 2 ** 18;
/** The packed instruction, the engine's plan for it, and its native code. */
const BYTES_PER_INSTRUCTION = 128;

export class CompiledExpression {
  readonly byteLength: number;
  private readonly machine: Machine;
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
    this.machine = new Machine(image, job.N);
    this.engine = new Engine(this.machine.ram, this.procedure, "opcodes");
    this.byteLength = bytesNeeded(image, job.N) + BYTES_PER_INSTRUCTION * lengthOf(this.procedure);
  }

  static async load(job: ExpressionJob, { image, cells, setup }: Prepared): Promise<CompiledExpression> {
    const turn = new Turn();
    const compiled = new CompiledExpression(job, setup, image);
    for (let at = 0; at < cells.length; at += CELLS_PER_COPY) {
      if (turn.over) await turn.next();
      compiled.machine.ram.cells.set(cells.subarray(at, at + CELLS_PER_COPY), at);
    }
    return compiled;
  }

  query(operands: Operands): Promise<Answer> {
    const values = arrange(this.procedure.operands, operands);
    const run = () => this.run(values);
    return (this.latest = this.latest.then(run, run));
  }

  private async run(values: readonly bigint[]): Promise<Answer> {
    const { machine, procedure, engine } = this;
    const turn = new Turn();
    if (lengthOf(procedure) > LONG_PROCEDURE) await turn.next();
    // This puts the operands on the input; the engine then runs in the interpreter's place.
    machine.interpret(procedure, values);
    engine.restart();
    while (!engine.run(SLICE)) if (turn.over) await turn.next();
    return concludeExpression(this.job, this.setup, procedure, values, machine.answer());
  }
}
