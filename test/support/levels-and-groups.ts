// Load levels, group limits and the future cost once more, with no code from lib/.
import type { Case } from "../../lib/case/case.js";
import type { GroupLimit } from "../../lib/case/group-limit.js";
import { at, discountIn, sum } from "./equations.js";
import { byId, type Operation } from "./operation.js";

/** A month without levels is one level with no id. */
export function levelsIn({ loadLevels, loadLevelMonths = Infinity }: Case, month: number) {
  if (!loadLevels || month >= loadLevelMonths) return [{ id: undefined, share: 1 }];
  return loadLevels.map(({ id, share }) => ({ id, share: at(share, month) }));
}

/** A case or an operation with each element's fields replaced by those of one level. */
export function inLevel<Lists extends object>(lists: Lists, level: string | undefined): Lists {
  if (level === undefined) return lists;
  const replaced = Object.entries(lists).map(([name, list]) => [
    name,
    Array.isArray(list) ? list.map((element) => ({ ...element, ...element.byLevel?.[level] })) : list,
  ]);
  return Object.fromEntries(replaced);
}

export function groupSum({ terms }: Pick<GroupLimit, "terms">, operation: Operation, month: number): number {
  const amountOf = ({ quantity, id }: GroupLimit["terms"][number]): number => {
    if (quantity === "thermalGeneration") return byId(operation.thermalPlants, id).generation[month];
    if (quantity === "flow") return byId(operation.lines, id).flow[month];
    if (quantity === "forwardFlow") return Math.max(byId(operation.lines, id).flow[month], 0);
    if (quantity === "backwardFlow") return Math.max(-byId(operation.lines, id).flow[month], 0);
    return byId(operation.hydroPlants, id)[quantity === "hydroGeneration" ? "generation" : quantity][month];
  };
  return sum(terms.map((term) => at(term.coefficient, month, 1) * amountOf(term)));
}

export function groupMiss({ min, max }: GroupLimit, value: number, month: number): number {
  const [low, high] = [min, max].map((bound) => (Array.isArray(bound) ? bound[bound.length > 1 ? month : 0] : bound));
  return Math.max((low ?? -Infinity) - value, value - (high ?? Infinity), 0);
}

/** R$, discounted, for the limits with `chargedIn`. */
export function yearlyCharges(system: Case, operation: Operation): number {
  const { start, months } = system.horizon;
  let cost = 0;
  for (const group of (system.groupLimits ?? []).filter(({ chargedIn }) => chargedIn !== undefined)) {
    for (let month = 0, worst = 0; month < months; month++) {
      worst = Math.max(worst, groupMiss(group, groupSum(group, operation, month), month));
      const calendarMonth = ((Number(start.slice(5)) + month - 1) % 12) + 1;
      if (calendarMonth !== group.chargedIn && month < months - 1) continue;
      cost += discountIn(system, month) * (group.penalty ?? 0) * worst;
      worst = 0;
    }
  }
  return cost;
}

/** R$, discounted. */
export function futureCostOf(system: Case, operation: Operation): number {
  const { months } = system.horizon;
  const worth = ([id, value]: [string, number]) => value * byId(operation.hydroPlants, id).volume[months - 1];
  const cuts = (system.futureCost ?? []).map((cut) => cut.constant - sum(Object.entries(cut.waterValues).map(worth)));
  return cuts.length === 0 ? 0 : discountIn(system, months) * Math.max(...cuts);
}
