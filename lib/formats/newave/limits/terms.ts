import type { Line, ThermalPlant } from "../../../case/case.js";
import type { GroupLimit, TermQuantity } from "../../../case/group-limit.js";
import type { Deck } from "../deck/deck.js";
import type { DeckLine } from "../deck/file.js";
import type { HydroSystem } from "../hydro/hydro.js";
import type { Levels } from "../levels/levels.js";
import type { Prices } from "../prices/penalid.js";
import type { Regions } from "../regions.js";
import { type Subsystems, subsystemOf } from "../system.js";

/** What the files of limits refer to. */
export interface Context {
  readonly deck: Deck;
  readonly levels: Levels;
  readonly prices: Prices;
  readonly subsystems: Subsystems;
  readonly regions: Regions;
  readonly lines: readonly Line[];
  readonly thermalPlants: readonly ThermalPlant[];
  readonly hydro: HydroSystem;
}

/** A term as the deck gives it. It has no id if the case lacks its plant or line, which then makes or carries nothing. */
export interface DeckTerm {
  readonly quantity: TermQuantity;
  readonly id: string | undefined;
  readonly label: string;
  readonly coefficient: number;
}

/** The flow in one direction, which counts 0 when the line runs the other way. */
export function flowTerm(context: Context, row: DeckLine, codes: readonly number[], coefficient: number): DeckTerm {
  const [from, to] = codes.map((code) => subsystemOf(row, code, context.subsystems).id);
  const line = context.lines.find(({ id }) => id === `${from}-${to}` || id === `${to}-${from}`);
  const quantity = line?.from === from ? "forwardFlow" : "backwardFlow";
  return { quantity, id: line?.id, label: `${from} to ${to}`, coefficient };
}

export function hydroTerm({ hydro }: Context, code: number, coefficient = 1): DeckTerm {
  const id = hydro.hydroPlants.find((plant) => plant.code === code)?.id;
  return { quantity: "hydroGeneration", id, label: id ?? `hydro plant ${code}`, coefficient };
}

export function thermalTerm({ thermalPlants }: Context, code: number, coefficient: number): DeckTerm {
  const plant = thermalPlants.find((plant) => plant.code === code);
  return { quantity: "thermalGeneration", id: plant?.id, label: plant?.name ?? `thermal plant ${code}`, coefficient };
}

/** The terms that the case has, each once, and their sum in words. The others are noted. */
export function sumOf({ deck }: Context, title: string, given: readonly DeckTerm[]) {
  const merged = new Map<string, DeckTerm & { id: string }>();
  for (const { id, ...term } of given) {
    if (id === undefined) continue;
    const key = `${term.quantity} ${id}`;
    merged.set(key, { ...term, id, coefficient: term.coefficient + (merged.get(key)?.coefficient ?? 0) });
  }
  const absent = given.filter(({ id }) => id === undefined).map(({ label }) => label);
  deck.noteLeftOut(`Terms of ${title} that are not in the study`, absent);
  const kept = [...merged.values()].filter(({ coefficient }) => coefficient !== 0);
  const terms: GroupLimit["terms"] = kept.map(({ quantity, id, coefficient }) => ({
    quantity,
    id,
    ...(coefficient !== 1 && { coefficient }),
  }));
  const words = kept.map(({ label, coefficient }) => (coefficient === 1 ? label : `${coefficient} × ${label}`));
  return { terms, words: words.join(" + ") };
}
