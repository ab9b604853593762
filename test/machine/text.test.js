import t from "tap";
import { execute } from "#src/language/execute.js";
import { decodeText, refuseUnreadable } from "#src/machine/text.js";

const ENCODERS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
};

t.test("every encoding reads the same, with or without a byte-order mark", async (t) => {
  for (const [name, encode] of Object.entries(ENCODERS)) {
    for (const text of ["", "7", "Halt\r\n", "; 一二三四五六七八 é 𝔑\nHalt"]) {
      t.equal(decodeText(encode(text)), text, name);
      t.equal(decodeText(encode(`\uFEFF${text}`)), text, `${name} with a mark`);
    }
  }
});

t.test("anything else is found, with its place", async (t) => {
  const cases = [
    [Buffer.from("Add\r\n; café au lait", "latin1"), 2, 6, /not valid UTF-8/],
    [Buffer.from("Add ; é").subarray(0, -1), 1, 7, /not valid UTF-8/],
    [ENCODERS["UTF-16LE"]("\uFEFFAdd").subarray(0, -1), 1, 3, /not valid UTF-8 or UTF-16/],
    [ENCODERS["UTF-16BE"]("Add\n\uD800 Halt"), 2, 1, /not valid UTF-8 or UTF-16/],
    [Buffer.from("Add\n \0"), 2, 2, /NUL/],
    [Uint8Array.of(0xff, 0xfe, 0, 0, 0x41, 0, 0, 0), 1, 1, /NUL/],
  ];
  for (const [bytes, line, column, message] of cases) {
    t.throws(() => refuseUnreadable(decodeText(bytes)), { name: "SourceError", line, column, message });
  }
});

const outputOf = (language, text) =>
  execute({ language, source: decodeText(Buffer.from(text, "latin1")), N: 9 }).output;

t.test("a comment may hold any byte, even just before its end", async (t) => {
  const high = Array.from({ length: 128 }, (_, k) => String.fromCharCode(128 + k));
  for (const [language, comments, code] of [
    ["listing", (x) => `;${x}\nGetN 0 #${x}\nOutput 0 //${x}\n`, "Output 0"],
    ["script", (x) => `//${x}\noutput(/*${x}*/ N);`, "output(N);"],
  ]) {
    t.strictSame(outputOf(language, high.map(comments).join("") + code), Array(129).fill("9"), language);
  }
});

t.test("outside a comment such a byte is refused as what it is", async (t) => {
  for (const [language, text, column] of [
    ["listing", "; é\nCst 0\u00a01", 6],
    ["script", "// é\nlet café = 1;", 8],
    ["script", '// é\noutput("é");', 9],
  ]) {
    t.throws(() => outputOf(language, text), { line: 2, column, message: /not valid UTF-8.*Save it as UTF-8/ }, text);
  }
});
