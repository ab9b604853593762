/** The query of Ask or of Step through, with the worker that runs it. */
import { operationsNamed } from "../../api/queries.js";
import { FORMS, METHODS } from "../../api/settings.js";
import { CATALOGUE } from "../../operations/catalogue.js";
import { debounce, field, form, h, select, submitButton, textInput } from "../dom.js";
import { readOperand, readSetting } from "../numbers.js";
import { EXPRESSION, type QueryState, type ServedMachine } from "../state.js";
import { Activity, type Call } from "../widgets/activity.js";
import { legend, MEANINGS } from "../widgets/legend.js";
import type { Question, Target } from "../worker/machines.js";
import type { Session } from "./view.js";

export interface Query extends Question {
  readonly names: readonly string[];
  /** Whether `/op` of the service runs this very program. If not, `/eval` does. */
  readonly served: boolean;
}

export interface Consumer {
  /** It is hidden while it does not belong to the query in the form. */
  readonly results: HTMLElement;
  readonly consume: (query: Query, call: Call) => Promise<void>;
  /** Called when the query that it was given is no longer the one in the form. */
  readonly release?: () => void;
  /** `isSameProgram` if only the operands have changed. */
  readonly onChange?: (isSameProgram: boolean) => void;
}

const TYPING_MILLISECONDS = 400;

export const OPERATION_CHOICES = CATALOGUE.map(({ name, summary }) => [name, `${name}: ${summary}`] as const);

export function operationNamed(name: string) {
  const [operation] = operationsNamed([name]);
  if (!operation) throw new RangeError(`There is no operation "${name}". Pick one from the list.`);
  return operation;
}

/**
 * Operations that are compiled together share the working base B, and a count can depend on B.
 * So on the service's machine an operation is compiled with the service's others, and elsewhere alone.
 */
function readTarget(query: QueryState, machine: ServedMachine): Target & Pick<Query, "N" | "served"> {
  const { op, expr, form, method } = query;
  const [N, d, root] = [readSetting("N", query.N), readSetting("d", query.d), readSetting("root", query.root)];
  if (op === EXPRESSION) return { program: { source: expr, d, form, method, root }, N, served: false };
  const same =
    N === machine.N && d === machine.d && form === machine.form && method === machine.method && root === machine.root;
  const served = same && machine.ops.includes(op);
  return { program: { source: served ? machine.ops : [op], d, form, method, root }, op, N, served };
}

export class QueryForm {
  readonly activity = new Activity();
  readonly element = h("div");
  private readonly legend = legend(MEANINGS);
  private readonly operandFields = h("div", "operands");
  private names: readonly string[] = [];
  private isInSight = false;
  private machine = "";
  private readonly submitSoon = debounce(TYPING_MILLISECONDS, () => this.submit());

  /** It keeps `query` up to date in place. */
  constructor(
    private readonly session: Session,
    private readonly query: QueryState,
    private readonly consumer: Consumer,
  ) {
    session.signal.addEventListener("abort", () => this.leave());
    this.activity.onFault = () => consumer.results.toggleAttribute("hidden", true);
    this.draw();
  }

  enter(): void {
    this.isInSight = true;
    this.submit();
  }

  /** Frees the worker's memory, which the next view may need. */
  leave(): void {
    this.isInSight = false;
    this.consumer.release?.();
    this.activity.close();
  }

  /** Fills in the form and submits it. */
  set(change: Partial<QueryState>): void {
    this.change(change);
    this.draw();
    this.submit();
  }

  private change(change: Partial<QueryState>): void {
    this.consumer.release?.();
    Object.assign(this.query, change);
    this.consumer.onChange?.(Object.keys(change).every((key) => key === "operands"));
    this.session.onChange();
  }

  private typed(change: Partial<QueryState>): void {
    this.change(change);
    this.submitSoon();
  }

  private draw(): void {
    const { query } = this;
    const input = (key: "expr" | "N" | "d" | "root") => textInput(query[key], (text) => this.typed({ [key]: text }));
    const expression = field("Expression", input("expr"), "wide");
    const pick = (change: Partial<QueryState>): void => {
      this.change(change);
      expression.hidden = query.op !== EXPRESSION;
      this.submit();
    };
    expression.hidden = query.op !== EXPRESSION;
    const choices = [[EXPRESSION, "An expression…"] as const, ...OPERATION_CHOICES];
    const fields = [
      field(
        "Operation",
        select(choices, query.op, (op) => pick({ op })),
        "operation",
      ),
      expression,
      this.operandFields,
      field("N", input("N"), "medium"),
      field("d", input("d"), "narrow"),
      field(
        "Form",
        select(FORMS, query.form, (form) => pick({ form })),
      ),
      field(
        "Method",
        select(METHODS, query.method, (method) => pick({ method })),
      ),
      field("Root", input("root"), "narrow"),
      submitButton("Compute"),
    ];
    this.names = [];
    this.operandFields.replaceChildren();
    this.element.replaceChildren(
      form("fields", () => this.submit(), ...fields),
      this.legend,
      this.activity.element,
    );
  }

  private operand(name: string): string {
    return Object.hasOwn(this.query.operands, name) ? this.query.operands[name] : "";
  }

  private drawOperands(names: readonly string[]): void {
    if (names.join() === this.names.join()) return;
    this.names = names;
    const onInput = (name: string) => (text: string) =>
      this.typed({ operands: { ...this.query.operands, [name]: text } });
    this.operandFields.replaceChildren(
      ...names.map((name) => field(name, textInput(this.operand(name), onInput(name)))),
    );
  }

  private submit(): void {
    const { activity, consumer, query } = this;
    this.submitSoon.cancel();
    if (!this.isInSight) return;
    consumer.release?.();
    consumer.results.ariaBusy = "true";
    void activity.run(async (call) => {
      if (query.op !== EXPRESSION) this.drawOperands(operationNamed(query.op).operands);
      const target = readTarget(query, this.session.served);
      // A new worker gives up the work on the old machine, and its memory.
      const machine = JSON.stringify([target.program, target.N]);
      if (machine !== this.machine) activity.background.stop();
      this.machine = machine;
      if (query.op === EXPRESSION) this.drawOperands(await call("operandsOf", target));
      const operands = this.names.map((name) => readOperand(name, this.operand(name), target.N, target.program.d));
      await consumer.consume({ ...target, names: this.names, operands }, call);
      consumer.results.hidden = false;
      consumer.results.ariaBusy = "false";
    });
  }
}
