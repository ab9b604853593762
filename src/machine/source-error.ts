/** A mistake in a user's text. `line` and `column` count from 1, and the message does not repeat them. */
export class SourceError extends Error {
  override readonly name = "SourceError";

  constructor(
    message: string,
    readonly line: number,
    readonly column: number,
    /** The further mistakes that were found with it. */
    readonly others: readonly SourceError[] = [],
  ) {
    super(message);
  }
}
