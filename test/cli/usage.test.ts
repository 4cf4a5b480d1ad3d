import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante } from "../support/command-line.js";

test("validate describes a good case", async () => {
  expect(await jusante(folderWith(smallCase()), "validate", "case.json")).toEqual({
    code: 0,
    stdout:
      "Paraná: 3 months, 2008-11 to 2009-01\n2 hydro plants, 1 thermal plant, 2 subsystems, 1 line\nThe case is valid.\n",
    stderr: "",
  });
});

test.each(["validate", "solve"])("%s lists a bad case's problems and nothing else", async (command) => {
  const input = { ...smallCase(), name: undefined, "\u001b[31m": 1 };
  expect(await jusante(folderWith(input), command, "case.json")).toEqual({
    code: 2,
    stdout: "",
    stderr: "error: 2 problems with the input\n  name: is missing\n  \\u001b[31m: unknown field\n",
  });
});

test.each([
  [[], "Usage: jusante"],
  [["slove"], "Did you mean solve?"],
  [["solve"], "missing required argument"],
  [["solve", "a.json", "b.json"], "too many arguments"],
  [["solve", "a.json", "--method", "fast"], "default, thesis"],
  [["solve", "a.json", "--time-limit", "5s"], "a number above 0"],
  [["solve", "a.json", "--iteration-limit", "1.5"], "a whole number above 0"],
  [["solve", "absent.json"], "absent.json: cannot be read"],
])("%j exits 2", async (words, message) => {
  expect(await jusante(".", ...words)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("--version and --help exit 0", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await jusante(".", "--version")).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
  expect(await jusante(".", "solve", "--help")).toMatchObject({ code: 0, stdout: expect.stringContaining("--out") });
});

test("the case in the getting-started guide gives the summary printed there", async () => {
  const [, guide] = readFileSync("docs/getting-started.md", "utf8").split("## A case of your own");
  const block = (language) => guide.split(`\`\`\`${language}\n`)[1].split("```")[0];
  const { stdout } = await jusante(folderWith(JSON.parse(block("json"))), "solve", "case.json", "--out", "plan.json");
  // Iterations, time and the last digits of a cost depend on the solver's path.
  const steady = (text) => text.replace(/ after .*/, "").replace(/(\d,\d{3}),\d{3}$/gm, "$1");
  expect(steady(stdout)).toBe(steady(block("text")));
});
