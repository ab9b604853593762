import t from "tap";
import { RunFailure } from "#src/language/execute.js";
import { FUZZ_SCALE, FUZZ_SEED } from "../support/fuzz.js";
import { inNode, onRam } from "../support/javascript.js";
import { randomJavaScript } from "../support/random-javascript.js";

t.test("random programs give Node's output, or a part of it and a stated stop", async (t) => {
  const count = Math.ceil(40 * FUZZ_SCALE);
  let stopped = 0;
  for (let at = 0; at < count; at++) {
    const { source, ...called } = randomJavaScript(`${FUZZ_SEED} ${at}`);
    const request = { ...called, N: [2, 7, 100][at % 3], c: [1, 16][at % 2] };
    const expected = inNode(source, request);
    try {
      const { output, result } = onRam(source, request);
      t.strictSame({ output, result }, expected, `program ${at}`, { source });
    } catch (error) {
      if (!(error instanceof RunFailure)) throw error;
      stopped++;
      t.match(error, { code: /^(not_an_integer|thrown)$/, line: Number }, `program ${at} stops`, { source });
      t.strictSame(error.output, expected.output.slice(0, error.output.length));
    }
  }
  t.ok(stopped <= count / 3, `${stopped} of ${count} stopped`);
});
