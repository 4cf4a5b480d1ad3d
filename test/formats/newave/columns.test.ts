import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../../lib/case/input-error.js";
import { readFolder } from "../../../lib/formats/files/file-set.js";
import { DeckLine } from "../../../lib/formats/newave/deck/file.js";
import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { operatingFiles } from "./operation/operated-deck.js";
import { importSmall, smallDeck } from "./small-deck.js";

const lineOf = (content) => new DeckLine("a.dat", 3, content.replaceAll("|", ""));
/** Reads the field between the bars. */
const read = (content, line = lineOf(content)) =>
  line.optionalNumber(content.indexOf("|"), content.lastIndexOf("|") - 1, "the cost");

test.each([
  ["Gas 1|241.45 |", "1241.45"],
  ["Gas Natura1|241.45|", "1241.45"],
  ["-|241.45|", "-241.45"],
  [" -|  41.45|", "-  41.45"],
  [" .|45 |", ".45"],
  ["|   241|.45", "241.45"],
  ["|   241|,45", "241,45"],
  ["|   241|0 ", "2410"],
  ["|   2.4|E+3", "2.4E+3"],
  ["|   241|- ", "241-"],
  ["|    |12  (=0 NAO)", "12"],
  [" 1|    |", "1"],
])("%j is refused, with the number as it was typed", (content, typed) => {
  expect(() => read(content)).toThrow(/a\.dat, line 3: the cost must lie within columns \d+ to \d+/);
  expect(() => read(content)).toThrow(`"${typed}" spills out`);
});

test.each([
  ["|241.45|0", 241.45],
  ["|   241|.", 241],
  ["PREVENT.|   1|", 1],
  ["PREVENT.|    |", undefined],
  ["|  1|ELETRO", 1],
  ["|  1|-SIM", 1],
])("%j spills nothing that counts", (content, value) => {
  expect(read(content)).toBe(value);
});

test("packed fields may touch, but only where a number fills its own", () => {
  const packed = (content) => read(content, lineOf(content).packed(0, 21));
  expect(packed(" -94.04|-101.10|-111.78")).toBe(-101.1);
  expect(() => packed(" -94.04|5      | -93.52")).toThrow('"-94.045" spills');
  expect(() => packed(" -94.04 -93.52|-101.10|5")).toThrow('"-101.105" spills');
  expect(() => packed("| 21|1BAIXADA")).toThrow('"211" spills');
});

const MOST_SHAPES = 12;
const operated = { ...smallDeck(), ...operatingFiles() };
const texts = Object.keys(operated).filter((name) => typeof operated[name] === "string" && name.endsWith(".dat"));

test.each(texts)("a number typed one column off in %s is read as meant, or noticed", (name) => {
  const deck = name in operatingFiles() ? operated : smallDeck();
  const sound = importSmall(deck);
  // The first of each shape stands for the many rows and months that are laid out alike.
  const shapes = new Set<string>();
  for (const { 0: word, index } of deck[name].matchAll(/(?<=\s)-?\d[\d.]*(?=\s)/g)) {
    const shape = `${index - deck[name].lastIndexOf("\n", index)} ${word.length}`;
    if (shapes.has(shape) || shapes.size === MOST_SHAPES) continue;
    shapes.add(shape);
    const [before, after] = [deck[name].slice(0, index), deck[name].slice(index + word.length)];
    const moved = [`${before} ${word}${after.replace(/^ /, "")}`];
    if (before.endsWith(" ")) moved.push(`${before.slice(0, -1)}${word} ${after}`);
    for (const text of moved) {
      try {
        const { case: input, notes } = importSmall({ ...deck, [name]: text });
        if (notes.warnings.length === sound.notes.warnings.length)
          expect(JSON.stringify(input) === JSON.stringify(sound.case), `${word} at ${shape}`).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  }
});

const shared = process.env.JUSANTE_SHARED;

test.skipIf(!shared)("a cost typed one column to the left in a real deck is refused", async () => {
  const files = new Map(await readFolder(join(shared, "decks", "2025-02")));
  const costs = Buffer.from(files.get("CLAST.DAT")).toString("latin1");
  files.set("CLAST.DAT", Buffer.from(costs.replace("Gas         241.45 ", "Gas       1241.45  "), "latin1"));
  expect(() => importDeck(files, { months: 12 })).toThrow(/CLAST\.DAT, line 5: the cost in 2025 .*"1241\.45" spills/);
});
