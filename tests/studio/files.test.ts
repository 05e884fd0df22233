import assert from "node:assert/strict";
import { test } from "node:test";

import { toCsv } from "../../studio/src/ui/csv";
import { decodeText } from "../../studio/src/ui/files";

test("in CSV, text that a spreadsheet would run stays text, and a number stays a number", () => {
  const row = ["=1+1", "+a", "-b", "@c", " =d", 'say "e", f', "g;=h", -1.5, NaN, null];
  assert.equal(toCsv([row]), `'=1+1,'+a,'-b,'@c,' =d,"say ""e"", f","g;=h",-1.5,,\n`);
});

test("a text file reads the same however it was saved", () => {
  const text = "25 µs\r\nend\r";
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const files = [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text, "latin1"),
    utf16,
    Buffer.from(utf16).swap16(),
  ];
  assert.deepEqual(files.map(decodeText), files.map(() => "25 µs\nend\n"));
});
