/** From the named values of a request to the operands of a procedure. */
import { nameOf, setting } from "../language/advice.js";
import { grouped, Problem, quote } from "./problem.js";
import { ENORMOUS, Misspelling, readNatural } from "./spelling.js";

export type Given = Readonly<Record<string, unknown>>;

export const MOST_DIGITS = 32;

/** Any number in a request. Throws `code` with the cause when it is misspelled. */
export function readNumber(
  name: string,
  value: unknown,
  maxLength: number,
  code: "invalid_operand" | "invalid_request" = "invalid_operand",
): bigint {
  const subject = () => (code === "invalid_request" ? nameOf(name) : name);
  if (typeof value === "string" && value.length > maxLength) {
    // No number in range needs so many characters, so raising the limit would not help.
    const detail = `${subject()} is ${value.length} characters long. The limit operandLength is ${grouped(maxLength)}.`;
    throw new Problem("too_large", detail, { limit: "operandLength", maximum: maxLength });
  }
  try {
    return readNatural(value);
  } catch (error) {
    if (error instanceof Misspelling) throw new Problem(code, `${subject()} ${error.message}.`, { parameter: name });
    throw error;
  }
}

/** The least d with value < N^d. */
function digitsIn(value: bigint, N: number): number {
  const leastBits = 4 * (value.toString(16).length - 1);
  let d = Math.max(1, Math.floor(leastBits / Math.log2(N)) - 1);
  for (let limit = BigInt(N) ** BigInt(d); limit <= value; limit *= BigInt(N)) d++;
  return d;
}

export const repeated = (name: string, code: "invalid_operand" | "invalid_request"): Problem =>
  new Problem(code, `${quote(name)} is repeated; give it once.`, { parameter: name.slice(0, 100) });

/** The value of each of `names`, in order. `X` stands for `x` unless it is itself a name. */
export function arrange<Value>(names: readonly string[], given: Readonly<Record<string, Value>>): Value[] {
  const values = new Array<Value>(names.length);
  for (const key of Object.keys(given)) {
    const position = names.indexOf(names.includes(key) ? key : key.toLowerCase());
    if (position < 0) {
      const expected = names.length === 0 ? "there are none" : `give only ${names.join(" and ")}`;
      const parameter = key.slice(0, 100);
      throw new Problem("invalid_operand", `${quote(key)} is an unknown operand; ${expected}.`, { parameter });
    }
    if (values[position] !== undefined) throw repeated(names[position], "invalid_operand");
    values[position] = given[key];
  }
  const parameter = names.find((_, position) => values[position] === undefined);
  if (parameter !== undefined) throw new Problem("invalid_operand", `${parameter} is missing.`, { parameter });
  return values;
}

/** The operands that a machine accepts: those below N^d. */
export class OperandRange {
  readonly limit: bigint;

  constructor(
    readonly N: number,
    readonly d: number,
    private readonly maxLength: number,
    /** Names d in advice: a machine's setting, or an option of the request. */
    private readonly knownAs: (name: string) => string = setting,
  ) {
    this.limit = BigInt(N) ** BigInt(d);
  }

  read(names: readonly string[], given: Given): bigint[] {
    return arrange(names, given).map((typed, position) => this.readOne(names[position], typed));
  }

  readOne(given: string, typed: unknown): bigint {
    const name = /^[\p{L}\d_$]{1,40}$/u.test(given) ? given : quote(given);
    const value = readNumber(name, typed, this.maxLength);
    if (value >= this.limit) throw this.outOfRange(name, value);
    return value;
  }

  private outOfRange(parameter: string, value: bigint): Problem {
    const dNeeded = value === ENORMOUS ? undefined : digitsIn(value, this.N);
    const need = dNeeded === undefined ? "It is too large to compute" : `It needs d = ${dNeeded} at this N`;
    const isInReach = dNeeded !== undefined && dNeeded <= MOST_DIGITS;
    const advice = isInReach ? `${need}: raise ${this.knownAs("d")}` : `${need}, and d is at most ${MOST_DIGITS}`;
    const detail = `${parameter} must be below N^d = ${this.N}^${this.d} = ${this.limit}. ${advice}.`;
    return new Problem("operand_out_of_range", detail, { parameter, operandLimit: String(this.limit), dNeeded });
  }
}
