// What a reader calls the parts of a plan. The pages bundle this file, so it imports no code.
import type { Plan } from "./plan.js";

type NamedList = "subsystems" | "hydroPlants" | "thermalPlants" | "groupLimits" | "loadLevels";

/** A result with its case, or with only the names in it. */
export interface Named {
  readonly case?: { readonly [List in NamedList]?: readonly { id: string; name?: string }[] };
}

/** The id stands in where the case gives no name, or the plan has no case. */
export function nameOf(plan: Named, list: NamedList | "lines", id: string): string {
  return (list !== "lines" && plan.case?.[list]?.find((element) => element.id === id)?.name) || id;
}

const DECK_LEVELS = new Map([
  ["Heavy", "Pesada"],
  ["Medium", "Média"],
  ["Light", "Leve"],
]);

/** A deck's levels are named in English as it is read. Any other name is the user's, and stays. */
export const portugueseLevel = (name: string): string => DECK_LEVELS.get(name) ?? name;

/** The load levels' ids, and how many first months have them. */
export function levelsOf({ subsystems, case: input }: Plan): { ids: string[]; months: number } {
  const byLevel = subsystems[0]?.byLevel ?? {};
  const months = Object.values(byLevel)[0]?.marginalCost.length ?? 0;
  // An object lists ids such as "2" and "1" in its own order, not the case's.
  const ids = input?.loadLevels?.map(({ id }) => id).filter((id) => Object.hasOwn(byLevel, id));
  return { ids: months > 0 ? (ids ?? Object.keys(byLevel)) : [], months };
}
