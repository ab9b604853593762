/** Users' text to acorn's tree, and the places in it that errors and counts refer to. */
import { type Node, parse, type Position, type Program, tokTypes } from "acorn";
import { SourceError } from "../../machine/source-error.js";
import { refuseUnreadable } from "../../machine/text.js";
import { enforce, LimitExceeded, type Limits } from "../limits.js";

export interface Place {
  readonly line: number;
  readonly column: number;
  /** The source text, on one line and shortened. */
  readonly text: string;
}

const LONGEST_TEXT = 40;

export function fail(message: string, { line, column }: Pick<Place, "line" | "column">): never {
  throw new SourceError(message, line, column);
}

export class Source {
  readonly text: string;
  readonly program: Program;

  constructor(
    text: string,
    readonly limits: Limits,
    private readonly keepsBrackets = true,
  ) {
    this.text = text.replace(/^\uFEFF/, "");
    try {
      this.program = this.parse();
    } catch (error) {
      // acorn turns most overflows of its stack into syntax errors, but not all.
      if (error instanceof RangeError || (error instanceof SyntaxError && error.message.includes("stack space"))) {
        throw new LimitExceeded("nesting", limits);
      }
      if (!(error instanceof SyntaxError)) throw error;
      const { loc, pos } = error as SyntaxError & { loc: Position; pos: number };
      refuseUnreadable(this.text, { start: pos, end: pos + 1 });
      const cause = error.message.replace(/\.? \(\d+:\d+\)$/, "").slice(0, 200);
      fail(pos < this.text.length ? `${cause}.` : "The text ends too early.", { ...loc, column: loc.column + 1 });
    }
  }

  place({ start, end, loc }: Node): Place {
    const text = this.text.slice(start, Math.min(end, start + 4 * LONGEST_TEXT)).replace(/\s+/g, " ");
    const isWhole = text.length <= LONGEST_TEXT && end - start <= 4 * LONGEST_TEXT;
    return {
      line: loc!.start.line,
      column: loc!.start.column + 1,
      text: isWhole ? text : `${text.slice(0, LONGEST_TEXT - 1)}…`,
    };
  }

  fail(message: string, node: Node): never {
    fail(message, this.place(node));
  }

  /** Refuses valid JavaScript that the language does not have. */
  refuse(node: Node, what = describe(node), advice = ""): never {
    this.fail(`${what} is outside the supported subset of JavaScript. ${advice}`.trimEnd(), node);
  }

  private parse(): Program {
    const names = new Set<string>();
    let tokens = 0;
    return parse(this.text, {
      ecmaVersion: 2022,
      // A module is strict, so 010 is an error rather than 8, and no name can be declared twice.
      sourceType: "module",
      locations: true,
      preserveParens: this.keepsBrackets,
      onToken: ({ type, start, end }) => {
        refuseUnreadable(this.text, { start, end });
        if (type !== tokTypes.eof) enforce(this.limits, "tokens", ++tokens);
        // acorn's check for repeated declarations is quadratic in the names of a scope.
        if (type === tokTypes.name) enforce(this.limits, "names", names.add(this.text.slice(start, end)).size);
      },
    });
  }
}

/** "SwitchStatement" becomes "A switch statement". */
function describe({ type }: Node): string {
  const words = type.replace(/(?<=.)[A-Z]/g, " $&").toLowerCase();
  return `${/^[aeiou]/.test(words) ? "An" : "A"} ${words}`;
}
