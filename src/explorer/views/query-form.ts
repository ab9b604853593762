/** The query that the views Ask and Step through share, with the worker that runs it. */
import { operationsNamed } from "../../api/queries.js";
import { FORMS } from "../../api/settings.js";
import { CATALOGUE } from "../../operations/catalogue.js";
import { debounce, field, form, h, select, submitButton, textInput } from "../dom.js";
import { readOperand, readSetting } from "../numbers.js";
import { EXPRESSION, type QueryState, type ServedMachine } from "../state.js";
import { Activity, type Call } from "../widgets/activity.js";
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
  const { op, expr, form } = query;
  const [N, d, root] = [readSetting("N", query.N), readSetting("d", query.d), readSetting("root", query.root)];
  if (op === EXPRESSION) return { program: { source: expr, d, form, root }, N, served: false };
  const same = N === machine.N && d === machine.d && form === machine.form && root === machine.root;
  const served = same && machine.ops.includes(op);
  return { program: { source: served ? machine.ops : [op], d, form, root }, op, N, served };
}

export class QueryForm {
  readonly activity = new Activity();
  readonly element = h("div");
  private readonly query: QueryState;
  private readonly operandFields = h("div", "operands");
  private names: readonly string[] = [];
  private consumer?: Consumer;
  private machine = "";
  private readonly submitSoon = debounce(TYPING_MILLISECONDS, () => this.submit());

  constructor(private readonly session: Session) {
    this.query = session.state.query;
    session.signal.addEventListener("abort", () => {
      this.consumer = undefined;
      this.activity.close();
    });
    this.activity.onFault = () => this.consumer?.results.toggleAttribute("hidden", true);
    this.draw();
  }

  /** Moves the form to the top of `parent`, and sends its queries to `consumer`. */
  serve(parent: HTMLElement, consumer: Consumer): void {
    parent.prepend(this.element);
    this.consumer = consumer;
    this.submit();
  }

  /** Fills in the form and submits it. */
  set(change: Partial<QueryState>): void {
    this.change(change);
    this.draw();
    this.submit();
  }

  private change(change: Partial<QueryState>): void {
    this.consumer?.release?.();
    Object.assign(this.query, change);
    const { step } = this.session.state;
    step.time = 0;
    // Breakpoints are indexes in the program, and only the operands leave that as it is.
    if (Object.keys(change).some((key) => key !== "operands")) step.breakpoints = [];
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
      field("Root", input("root"), "narrow"),
      submitButton("Compute"),
    ];
    this.names = [];
    this.operandFields.replaceChildren();
    this.element.replaceChildren(
      form("fields", () => this.submit(), ...fields),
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
    if (!consumer) return;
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
