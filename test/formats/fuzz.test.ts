import { expect, test } from "vitest";
import { fuzzTargets } from "../support/fuzz/targets.js";
import { damagedFile, outcomeOf } from "../support/fuzz/trial.js";

const SEEDS = 12;
const targets = await fuzzTargets();

test.each(targets.map((target) => [target.name, target] as const))(
  "a damaged %s is read, or refused with a cause",
  async (_, target) => {
    // If the sound file were refused, every damaged one would pass.
    await target.read(target.bytes);
    for (let seed = 1; seed <= SEEDS; seed++) {
      await expect(outcomeOf(target, damagedFile(target, seed)), `seed ${seed}`).resolves.toMatch(/read|refused/);
    }
  },
);

test("an .xls file whose links run in a loop is refused", async () => {
  const { bytes, read } = targets.find(({ name }) => name === "case.xls");
  const sectorNamedAt = (offset: number) => 512 * (1 + Buffer.from(bytes).readInt32LE(offset));
  const withLink = (offset: number, link: number) => {
    const copy = Buffer.from(bytes);
    copy.writeInt32LE(link, offset);
    return copy;
  };
  await expect(read(withLink(sectorNamedAt(76) + 4 * 10, 9))).rejects.toThrow("its sectors runs in a loop");
  await expect(read(withLink(sectorNamedAt(48) + 2 * 128 + 72, 1))).rejects.toThrow("directory runs in a loop");
});

test("a row that holds only a scenario's name is no internal error", async () => {
  const target = targets.find(({ name }) => name === "scenarios.csv");
  await expect(outcomeOf(target, Buffer.from(`${target.bytes}dry\n`))).resolves.toMatch(/read|refused/);
});
