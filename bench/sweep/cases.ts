import { readdir } from "node:fs/promises";
import { join } from "node:path";
import type { Case } from "../../lib/case/case.js";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { InputError } from "../../lib/case/input-error.js";
import { valueAt } from "../../lib/case/series.js";
import { volumeAtPercentage, withFinalStorage } from "../../lib/case/useful-volume.js";
import { windowOf } from "../../lib/case/window.js";
import { loadCase } from "../../lib/index.js";
import { recordedYears } from "../../lib/planning/study/scenarios.js";

export interface SweepCase {
  readonly name: string;
  /** Its horizon and start, which the results are grouped by. */
  readonly group: string;
  build(): Case;
}

const HORIZONS = [
  { months: 12, everyYears: 1 },
  { months: 60, everyYears: 10 },
];
/** Percentages of useful volume; undefined is the deck's own. */
export const STARTS = [undefined, 5, 100];

/** Every deck in a folder that imports. */
export async function* soundDecks(
  folder: string,
  physicalOnly?: boolean,
): AsyncGenerator<{ deck: string; whole: Case }> {
  for (const deck of (await readdir(folder)).sort()) {
    const loaded = await loadCase(join(folder, deck), { physicalOnly }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      console.error(`Skipped ${deck}: it is not a sound deck`);
    });
    if (loaded) yield { deck, whole: loaded.case };
  }
}

/** Each of those decks through its years on record, from each start. */
export async function sweepCases(folder: string, physicalOnly?: boolean): Promise<SweepCase[]> {
  const cases: SweepCase[] = [];
  for await (const { deck, whole } of soundDecks(folder, physicalOnly)) {
    for (const { months, everyYears } of HORIZONS) {
      const window = windowOf(whole, 0, Math.min(months, whole.horizon.months));
      const years = recordedYears(window, "all").filter((_, index) => index % everyYears === 0);
      for (const start of STARTS) {
        const started = withFinalStorage(startingAt(window, start), "initial");
        for (const year of years) {
          cases.push({
            name: `${deck}-${months}m-${start ?? "own"}-${year}`,
            group: `${months} months, from ${startName(start)}`,
            build: () => withoutRecord(withRecordedInflows(started, year)),
          });
        }
      }
    }
  }
  return cases;
}

export const startName = (start: number | undefined): string =>
  start === undefined ? "the deck's volumes" : `${start} %`;

/** Floors stay as they are, even above the start: that makes for the harder problem. */
export function startingAt(input: Case, percentage: number | undefined): Case {
  if (percentage === undefined) return input;
  const hydroPlants = input.hydroPlants.map((plant) =>
    valueAt(plant.maxVolume, 0) > valueAt(plant.minVolume, 0)
      ? { ...plant, initialVolume: volumeAtPercentage(plant, percentage, 0) }
      : plant,
  );
  return { ...input, hydroPlants };
}

function withoutRecord({ inflowRecordStart: _, ...input }: Case): Case {
  return {
    ...input,
    hydroPlants: input.hydroPlants.map(({ inflowRecord: _record, provisionalInflows: _later, ...plant }) => plant),
  };
}
