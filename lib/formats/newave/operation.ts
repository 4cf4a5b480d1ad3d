import type { Case } from "../../case/case.js";
import type { Deck } from "./deck/deck.js";
import { readRisk } from "./hedging.js";
import type { HydroSystem } from "./hydro/hydro.js";
import { withAdvanceDispatch } from "./levels/advance-dispatch.js";
import { readLevels } from "./levels/grid.js";
import { readGroupLimits } from "./limits/limits.js";
import { Prices } from "./prices/penalid.js";
import { dearestDeficit } from "./prices/penalties.js";
import type { Regions } from "./regions.js";
import type { System } from "./system.js";

/** Adds to the physical system how it is operated: load levels, advance dispatch, group limits and risk aversion. */
export function withOperation(
  physical: Case,
  deck: Deck,
  system: System,
  regions: Regions,
  hydro: HydroSystem,
): { case: Case; prices: Prices } {
  const { levels, subsystems, lines } = readLevels(deck, system);
  const thermalPlants = withAdvanceDispatch(deck, physical.thermalPlants ?? [], levels);
  const prices = new Prices(deck, hydro.sites, dearestDeficit(subsystems));
  const groupLimits = readGroupLimits({ ...system, deck, levels, prices, regions, thermalPlants, hydro });
  const { loadLevels } = levels;
  const risk = readRisk(deck);
  return {
    case: {
      ...physical,
      subsystems,
      lines,
      thermalPlants,
      ...(loadLevels && { loadLevels }),
      groupLimits,
      ...(risk && { risk }),
    },
    prices,
  };
}
