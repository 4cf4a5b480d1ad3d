import type { ThermalPlant } from "../../../case/case.js";
import { valueAt } from "../../../case/series.js";
import type { Deck } from "../deck/deck.js";
import { compact } from "../deck/study.js";
import { ROUNDING } from "../thermal/thermal.js";
import type { Levels } from "./levels.js";

/** Fixes the generation of LNG plants in the first months, for which adterm.dat says that the gas is already ordered. */
export function withAdvanceDispatch(deck: Deck, plants: ThermalPlant[], levels: Levels): ThermalPlant[] {
  const commitments = readCommitments(deck, levels);
  const strangers = [...commitments.keys()].filter((code) => !plants.some((plant) => plant.code === code));
  deck.noteLeftOut("Advance dispatch (adterm.dat) of plants that are not in the study", strangers);

  const lowered = new Set<string>();
  const belowMustRun = new Set<string>();
  const dispatched = plants.map((plant) => {
    const rows = commitments.get(plant.code ?? 0);
    if (!rows) return plant;
    const limit = (field: "minGeneration" | "maxGeneration") =>
      levels.map((level, month) => {
        if (month >= rows.length) return valueAt(plant[field], month);
        const [committed, available] = [rows[month][level], valueAt(plant.maxGeneration, month)];
        if (committed > available + ROUNDING) lowered.add(plant.name ?? plant.id);
        if (committed < valueAt(plant.minGeneration, month) - ROUNDING) belowMustRun.add(plant.name ?? plant.id);
        return Math.min(committed, available);
      });
    const [minGeneration, maxGeneration] = [limit("minGeneration"), limit("maxGeneration")];
    return {
      ...plant,
      minGeneration: compact(levels.meanOf(minGeneration)),
      maxGeneration: compact(levels.meanOf(maxGeneration)),
      ...levels.byLevel({ minGeneration, maxGeneration }, compact),
    };
  });
  deck.noteLeftOut("Advance dispatch (adterm.dat) above the power available in the month", lowered);
  deck.noteLeftOut("Thermal must-run above the advance dispatch (adterm.dat) of the month", belowMustRun);
  return dispatched;
}

/** MW by plant, month and level. */
function readCommitments(deck: Deck, levels: Levels): Map<number, number[][]> {
  const commitments = new Map<number, number[][]>();
  const file = deck.switchedText("adterm");
  if (!file) return commitments;
  for (const line of file.skip(2).block("the advance dispatch")) {
    const code = line.integer(1, 5, "the thermal plant", 1);
    if (commitments.has(code)) throw line.error(`thermal plant ${code} is given twice`);
    const rows = Array.from({ length: line.integer(21, 22, "the lag in months", 1) }, (_, month) => {
      const what = `the dispatch of plant ${code} in month ${month + 1}`;
      const row = file.next(what);
      return levels.ids.map((_, level) => row.number(24 + 12 * level, 34 + 12 * level, what, 0));
    });
    commitments.set(code, rows);
  }
  return commitments;
}
