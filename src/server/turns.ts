/**
 * Long work on the serving thread goes in turns. The event loop grants one turn and then polls its sockets,
 * so a short request waits for one turn at most, however many long jobs there are.
 */

const TURN_MILLISECONDS = 4;

const waiting: (() => void)[] = [];

function grantTurn(): void {
  waiting.shift()?.();
  if (waiting.length > 0) setImmediate(grantTurn);
}

/** One job's clock, used as `if (turn.over) await turn.next()`. */
export class Turn {
  private deadline = performance.now() + TURN_MILLISECONDS;

  get over(): boolean {
    return performance.now() >= this.deadline;
  }

  async next(): Promise<void> {
    await new Promise<void>((resolve) => {
      if (waiting.push(resolve) === 1) setImmediate(grantTurn);
    });
    this.deadline = performance.now() + TURN_MILLISECONDS;
  }
}

/** Joins the pieces that one turn produces into one chunk. Nothing is produced until the last chunk has been taken. */
export async function* inTurns(pieces: Iterable<string>): AsyncGenerator<string> {
  const turn = new Turn();
  await turn.next();
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (!turn.over) continue;
    yield chunk;
    chunk = "";
    await turn.next();
  }
  yield chunk;
}
