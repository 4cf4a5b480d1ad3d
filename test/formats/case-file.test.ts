import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCase, readCase } from "../../lib/formats/case-file.js";
import { formatJson } from "../../lib/formats/files/json.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { smallCase } from "../support/cases/small-case.js";
import { problemsOf } from "../support/problems.js";
import { scratchFolder } from "../support/scratch-folder.js";

const text = formatJson(smallCase());
const problemsIn = (content) => problemsOf(() => parseCase(content));

test.each([
  ["text with a mark", `\uFEFF${text}`],
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark and CRLF", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16LE", Buffer.from(text, "utf16le")],
  ["UTF-16LE with a mark", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16BE", Buffer.from(text, "utf16le").swap16()],
  ["UTF-16BE with a mark", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
])("reads %s", (_, content) => {
  expect(parseCase(content)).toEqual(smallCase());
});

test("each loaded case has notes of its own", async () => {
  const load = () => loadCase({ name: "case.json", bytes: Buffer.from(text) });
  for (const lines of Object.values((await load()).notes)) lines.push("a caller's remark");
  expect((await load()).notes).toEqual({ summary: [], leftOut: [], warnings: [] });
});

test("refuses a legacy code page at its first accent", () => {
  expect(problemsIn(Buffer.from(text, "latin1"))).toEqual([
    "line 3, column 17: is not UTF-8 text; save the file as UTF-8",
  ]);
});

test.each([
  [" \n", "line 1, column 1: the file is empty"],
  ['{\r\n "a": 1\r\n "b": 2}', /^line 3, column 2: invalid JSON .* expected a comma$/],
  ['{"a": [1, 2,]}', /^line 1, column 13: invalid JSON .* no comma after the last/],
  ['{"a": [1', "line 1, column 9: invalid JSON at the end of the file: expected ]"],
  ["{\n// note\n}", /^line 2, column 1: .* comments are not allowed$/],
  ["{'a': 1}", /^line 1, column 2: .* straight double quotes$/],
  ["[".repeat(100_000), "line 1, column 33: nested more than 32 levels deep"],
  ["[]", "top level: must be an object in { }, not a list"],
])("locates broken JSON (%#)", (content, problem) => {
  expect(problemsIn(content).join("\n")).toMatch(problem);
});

test("a file cut short anywhere is refused with a line and column", () => {
  for (let length = 0; length < text.trimEnd().length; length++) {
    expect(problemsIn(text.slice(0, length))).toEqual([expect.stringMatching(/^line \d+, column \d+: /)]);
  }
});

test("a field given twice is refused, alone or beside other problems", () => {
  const repeated = text.replace('"cost":200', '"cost":200,"cost":20');
  const problem = "thermalPlants[0] (gas).cost: duplicate field, given again on line 13";
  expect(problemsIn(repeated)).toEqual([problem]);
  expect(problemsIn(repeated.replace('"name"', '"__proto__":{},"name"'))).toEqual([
    problem,
    "__proto__: unknown field",
  ]);
});

test("NaN and Infinity are refused by plant and month, and left alone in text", () => {
  const content = text.replace("[100,120,140]", "[NaN,-Infinity,1e400]").replace('"furnas"', '"NaN"');
  expect(problemsIn(content)).toEqual([
    "hydroPlants[0] (NaN).inflow, 2008-11: is not a finite number (also in 2008-12, 2009-01)",
  ]);
});

test("says why a file cannot be read", async () => {
  const folder = scratchFolder();
  const path = join(folder, "case.json");
  await expect(readCase(path)).rejects.toThrow(`${path}: cannot be read: no such file or directory`);
  await expect(readCase(folder)).rejects.toThrow("it names a folder, not a file");
  writeFileSync(path, text);
  truncateSync(path, 2 ** 27);
  await expect(readCase(path)).rejects.toThrow("over the limit of 64 MiB");
});
