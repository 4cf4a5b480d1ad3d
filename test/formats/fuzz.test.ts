import { expect, test } from "vitest";
import { fuzzTargets } from "../support/fuzz/targets.js";
import { damagedFile, outcomeOf } from "../support/fuzz/trial.js";

const SEEDS = 20;

test.each((await fuzzTargets()).map((target) => [target.name, target] as const))(
  "a damaged %s is read, or refused with a cause",
  async (_, target) => {
    // If the sound file were refused, every damaged one would pass.
    await target.read(target.bytes);
    for (let seed = 1; seed <= SEEDS; seed++) {
      await expect(outcomeOf(target, damagedFile(target, seed)), `seed ${seed}`).resolves.toMatch(/read|refused/);
    }
  },
);
