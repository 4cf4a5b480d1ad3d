import type { Case, Subsystem } from "../../../case/case.js";
import { valueAt } from "../../../case/series.js";
import { ENERGY_PER_VOLUME } from "../../../physics/plant-physics.js";
import type { Deck } from "../deck/deck.js";
import type { Prices } from "./penalid.js";
import { fullProductivity, greatestRelief, riversOf } from "./relief.js";

/** Sets each price 10 % apart from the one that it must outrank or yield to, so that the two never tie. */
const MARGIN = 1.1;
/** R$/MWh. Surplus power is nearly free, but costs enough that a plan spills water instead. */
const SURPLUS = 1;
/**
 * Prices are set by the reservoir at this share of the useful volume, counting from those whose water makes least
 * energy. Only below it may a final volume target outrank load.
 */
const LOW_HEAD_SHARE = 0.1;

const deficitCostsOf = (subsystems: readonly Subsystem[]) =>
  subsystems.flatMap(({ deficitTiers = [] }) => deficitTiers.map(({ cost }) => valueAt(cost, 0)));

/** R$/MWh. */
export const dearestDeficit = (subsystems: readonly Subsystem[]) => Math.max(...deficitCostsOf(subsystems), SURPLUS);

/**
 * The deck's own penalties. The final storage is not the deck's limit, so it yields to the minimum outflows.
 * NEWAVE caps a water shortfall at the withdrawal, but in a case only its price holds it back.
 */
export function deckPenalties(input: Case, prices: Prices, { notes }: Deck): Case["penalties"] {
  const outflow = prices.ofVolume("VAZMIN");
  const finalVolume = Math.min(derivedPenalties(input).finalVolume, Math.ceil(outflow / MARGIN));
  const stated = prices.ofVolume("DESVIO");
  const safe = Math.ceil(MARGIN * (greatestRelief(input, dearestDeficit(input.subsystems), outflow) + finalVolume));
  prices.noteDepartures();
  if (safe > stated) {
    const [from, to] = [stated, safe].map((price) => price.toLocaleString("en-US"));
    notes.leftOut.push(
      `The price of a water shortfall (DESVIO), raised from ${from} to ${to} R$/hm³ so that it never pays to invent water`,
    );
  }
  return { surplus: SURPLUS, outflow, finalVolume, water: Math.max(stated, safe) };
}

/**
 * Penalties in order of priority: first the water balance, then load and minimum outflows, then final storage.
 * A hm³ is worth the energy that it makes on its way to the sea, at the cost of deficit.
 */
export function derivedPenalties({ subsystems, hydroPlants }: Case): Required<NonNullable<Case["penalties"]>> {
  const dearest = dearestDeficit(subsystems);
  const cheapest = Math.min(...deficitCostsOf(subsystems).filter((cost) => cost > 0), dearest);
  const rivers = riversOf(hydroPlants).map((river) => ({
    plants: river.length,
    energy: ENERGY_PER_VOLUME * river.reduce((sum, plant) => sum + fullProductivity(plant), 0),
    usefulVolume: (river[0].fullVolume ?? 0) - (river[0].deadVolume ?? 0),
  }));
  const reservoirs = rivers.filter(({ energy }) => energy > 0).sort((a, b) => a.energy - b.energy);
  let lowHeadVolume = LOW_HEAD_SHARE * reservoirs.reduce((sum, { usefulVolume }) => sum + usefulVolume, 0);
  const marginal = reservoirs.find(({ usefulVolume }) => {
    lowHeadVolume -= usefulVolume;
    return lowHeadVolume < 0;
  });
  const finalVolume = (cheapest * (marginal?.energy ?? 1)) / MARGIN ** 2;
  const outflow = MARGIN * dearest * (marginal?.energy ?? 1);
  // Nothing but its price caps a water shortfall, so it must cost more than all it could relieve downstream.
  const water = MARGIN * Math.max(outflow, ...rivers.map(({ energy, plants }) => dearest * energy + outflow * plants));
  return {
    surplus: SURPLUS,
    outflow: Math.ceil(outflow),
    finalVolume: Math.ceil(finalVolume),
    water: Math.ceil(water),
  };
}
