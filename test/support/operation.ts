import type { Plan } from "../../lib/plan/plan.js";

/** The decisions in a plan, without its prices. */
export interface Operation {
  hydroPlants: Omit<Plan["hydroPlants"][number], "waterValue">[];
  thermalPlants: Plan["thermalPlants"];
  lines: Pick<Plan["lines"][number], "id" | "flow" | "byLevel">[];
  subsystems: Pick<Plan["subsystems"][number], "id" | "deficit" | "surplus" | "byLevel">[];
}

export function byId<Item extends { id: string }>(items: Item[], id: string): Item {
  const item = items.find((candidate) => candidate.id === id);
  if (!item) throw new Error(`no "${id}" among ${items.map((candidate) => candidate.id).join(", ")}`);
  return item;
}
