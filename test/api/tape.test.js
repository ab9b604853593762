import fc from "fast-check";
import t from "tap";
import { DEFAULT_LIMITS } from "#src/api/limits.js";
import { groupingNote, readTape, wordsOf } from "#src/api/tape.js";
import { run } from "#src/index.js";

const read = (text) => readTape(wordsOf(text), DEFAULT_LIMITS);

t.test("commas separate words, unless they can only group digits", async (t) => {
  for (const [text, words] of [
    ["1,2,3", [1, 2, 3]],
    ["1,2", [1, 2]],
    ["1, 234, 567,", [1, 234, 567]],
    ["1 234;5\r\n", [1, 234, 5]],
    ["1,234,567 8", [1234567, 8]],
    ["1,2\n1,234\n100,200,300,,\n", [1, 2, 1, 234, 100, 200, 300]],
    ['"1","234"\r\n"5";"6"', [1, 234, 5, 6]],
    ["0x10,2^5,1e2", [16, 32, 100]],
    [`7${",7".repeat(9999)}`, Array(10_000).fill(7)],
  ]) {
    t.strictSame(read(text), words, text.slice(0, 30));
  }
  t.strictSame(readTape(["1,2,3", "4 5", "6,", "1 500", 7, 8n], DEFAULT_LIMITS), [1, 2, 3, 4, 5, 6, 1500, 7, 8]);
});

t.test("what is ambiguous names both readings, and each works", async (t) => {
  t.throws(() => read("9 1,234"), {
    message: /^input\[1\].*ambiguous.*"1234" for one number, or "1, 234" for 2 words/,
  });
  t.strictSame([read("1234"), read("1, 234")], [[1234], [1, 234]]);
  t.throws(() => read("1,2 1,000"), /ambiguous/);
  t.match(groupingNote(["100,200,300"]), /read as one number.*"100200300".*"100, 200, 300"/);
  t.equal(groupingNote(["1,2", "100,200,300"]), undefined);
  t.throws(() => read("1,,2"), /input\[1\] is empty/);
  t.throws(() => read("1,2 12,00"), /fraction/);
  t.throws(() => read("1,5E+10"), /spreadsheet/);
});

t.test("a list with commas reads back, or looks like one number in groups", async () => {
  const readsBack = fc.property(fc.array(fc.nat(2000), { minLength: 2, maxLength: 5 }), (words) => {
    const isGrouped = words[0] > 0 && words.every((word, at) => word < 1000 && (at === 0 || word >= 100));
    return isGrouped || String(read(words.join())) === String(words);
  });
  fc.assert(readsBack, { seed: 1, numRuns: 500 });
});

t.test("input left unread gets a warning, on the line where the run ended", async (t) => {
  const warningsOf = (source, input, language) => run(source, { N: 10, input, language }).warnings;
  t.strictSame(warningsOf("read();\nread();", [1, 2]), []);
  t.match(warningsOf("read();\nread();", [1, 2, 7]), [{ line: 2, detail: /read 2 of 3 words, and the next is 7/ }]);
  t.match(warningsOf("Input 0\nHalt\nInput 0", [1, 2], "listing"), [{ line: 2, detail: /read 1 of 2/ }]);
  t.match(warningsOf("\nAdd", [1], "listing"), [{ line: 2, detail: /read 0 of 1/ }]);
});
