/** An error as it crosses from a worker to the page. */
import { Problem } from "../../api/problem.js";
import { SourceError } from "../../machine/source-error.js";

/** What is said of one place in the user's source. */
export interface Mark {
  readonly line: number;
  readonly column?: number;
  readonly detail: string;
}

export interface Fault {
  readonly message: string;
  readonly marks?: readonly Mark[];
}

export function faultOf(error: Error): Fault {
  const { message } = error;
  if (error instanceof SourceError) return { message: `Line ${error.line}, column ${error.column}: ${message}` };
  if (!(error instanceof Problem)) return { message };
  const { errors, line, column } = error.facts;
  return { message, marks: errors ?? (line === undefined ? [] : [{ line, column, detail: message }]) };
}
