import { nameOf } from "../plan/names.js";
import { decisionOf, largeReservoirs, runningPlants } from "../planning/hedge/decision.js";
import type { Hedge } from "../planning/hedge/result.js";

export type DecisionView = NonNullable<ReturnType<typeof decisionView>>;

/** The first month for a reader: the load levels by name, and only the plants that matter to it. */
export function decisionView(hedge: Hedge) {
  const decision = decisionOf(hedge);
  if (!decision) return undefined;
  const { month, levels, system, subsystems, thermalPlants } = decision;
  const isSpare = ({ state, maxGeneration }: (typeof thermalPlants)[number]) => state === "off" && maxGeneration > 0;
  return {
    month,
    levels: levels.map((id) => nameOf(hedge, "loadLevels", id)),
    system,
    subsystems,
    running: runningPlants(decision),
    idle: thermalPlants.filter(isSpare).sort((one, other) => one.cost - other.cost),
    reservoirs: largeReservoirs(decision),
    missedLimits: hedge.scenarios[0].plan.missedLimits.filter((miss) => miss.month === month),
  };
}
