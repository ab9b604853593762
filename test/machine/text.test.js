import t from "tap";
import { decodeText } from "#src/machine/text.js";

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

t.test("anything else is refused, with its place", async (t) => {
  const cases = [
    [Buffer.from("Add\r\n; café au lait", "latin1"), 2, 6, /not valid UTF-8/],
    [Buffer.from("Add ; é").subarray(0, -1), 1, 7, /not valid UTF-8/],
    [ENCODERS["UTF-16LE"]("\uFEFFAdd").subarray(0, -1), 1, 3, /not valid UTF-16LE/],
    [ENCODERS["UTF-16BE"]("Add\n\uD800 Halt"), 2, 1, /not valid UTF-16BE/],
    [Buffer.from("Add\n \0"), 2, 2, /NUL/],
    [Uint8Array.of(0xff, 0xfe, 0, 0, 0x41, 0, 0, 0), 1, 1, /NUL/],
  ];
  for (const [bytes, line, column, message] of cases) {
    t.throws(() => decodeText(bytes), { name: "SourceError", line, column, message });
  }
});
