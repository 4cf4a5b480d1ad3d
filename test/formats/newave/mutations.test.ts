import { expect, test } from "vitest";
import { InputError } from "../../../lib/case/input-error.js";
import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { Random } from "../../support/random.js";
import { operatingFiles } from "./operation/operated-deck.js";
import { fileSetOf, smallDeck } from "./small-deck.js";

const WORDS = ["0", "1", "2", "9", "-", ".", " ", "\n", "\t", "999", "9999", "1e99", "POS", "NaN", "\xFF\xFF\xFF\x7F"];

function mutate(text: string, random: Random): string {
  const at = Math.floor(random.between(0, text.length));
  const word = random.pick(WORDS);
  const lines = text.split("\n");
  const line = Math.floor(random.between(0, lines.length));
  const filled = at + Math.max(text.slice(at).search(/[^\0 ]/), 0);
  return random.pick([
    () => text.slice(0, at),
    () => text.slice(0, at) + word + text.slice(at),
    () => text.slice(0, at) + text.slice(at + 1),
    () => text.slice(0, filled) + word + text.slice(filled + word.length),
    () => text.slice(0, filled) + random.pick([..."0123456789"]) + text.slice(filled + 1),
    () => lines.toSpliced(line, 1).join("\n"),
    () => lines.toSpliced(line, 0, random.pick(lines)).join("\n"),
  ])();
}

const operated = { ...smallDeck(), ...operatingFiles() };

test.each(Object.keys(operated))("a deck with a mutated %s is read, or refused with a cause", (name) => {
  const sound = fileSetOf(name in operatingFiles() ? operated : smallDeck());
  const text = Buffer.from(sound.get(name) ?? []).toString("latin1");
  // If the sound deck were refused, every mutation would pass.
  expect(() => importDeck(sound, {})).not.toThrow();
  for (let seed = 1; seed <= 60; seed++) {
    const files = new Map(sound).set(name, Buffer.from(mutate(text, new Random(seed)), "latin1"));
    try {
      expect(JSON.stringify(importDeck(files, {}).notes)).not.toMatch(/undefined|Infinity|∞/);
    } catch (error) {
      expect(error, `seed ${seed}: ${error}`).toBeInstanceOf(InputError);
    }
  }
});
