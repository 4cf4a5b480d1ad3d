import { Curve } from "../../../physics/curve.js";
import { evaporatedVolume } from "../../../physics/plant-physics.js";
import { VOLUME_PER_FLOW } from "../../../physics/stored-energy.js";
import type { Deck } from "../deck/deck.js";
import type { Study } from "../deck/study.js";
import { lakeOf } from "./curves.js";
import { flowsIn } from "./flows.js";
import type { Site } from "./sites.js";

/** The physical system alone has no group limits, so its plants' own fields stand in for the limits on turbined flow. */
export function standInFor(keyword: "TURBMINT" | "TURBMAXT", { dated }: Site, { settings, physicalOnly }: Deck) {
  return physicalOnly && settings.turbineLimits.includes(keyword) ? dated[keyword] : undefined;
}

/** m³/s and MW in each month, after outages. */
export function capacityOf(site: Site, deck: Deck): { flow: number[]; power: number[] } {
  const { record, units } = site;
  const { study } = deck;
  const availability = (1 - record.forcedOutage / 100) * (1 - record.plannedOutage / 100);
  const available = (figure: "flow" | "power", index: number) =>
    availability * units.reduce((sum, set) => sum + (set.from <= index ? set.units * set[figure] : 0), 0);
  const stated = standInFor("TURBMAXT", site, deck);
  return {
    flow: study.map((index) => Math.min(available("flow", index), stated?.[index] ?? Infinity)),
    power: study.map((index) => available("power", index)),
  };
}

export function minOutflowOf(site: Site, deck: Deck): number[] {
  const { record, dated, worksFrom } = site;
  const { study, settings } = deck;
  const turbined = standInFor("TURBMINT", site, deck);
  return study.map((index) => {
    if (index < worksFrom) return 0;
    const outflow = settings.ignoresMinimumFlows ? 0 : (dated.VAZMINT?.[index] ?? record.minOutflow);
    return Math.max(outflow, turbined?.[index] ?? 0);
  });
}

/** Other uses of the water, and the flow that fills what is left of a new reservoir's dead volume. */
export function withdrawalOf({ record, filling, withdrawals }: Site, study: Study): number[] {
  return study.map((index) => {
    const taken = withdrawals?.[index].reduce((sum, flow) => sum + flow, 0) ?? 0;
    if (!filling || index < filling.from || index >= filling.from + filling.months) return taken;
    const monthsLeft = filling.months + Math.min(filling.from, 0);
    return taken + (record.minVolume * (1 - filling.filledPercentage / 100)) / (monthsLeft * VOLUME_PER_FLOW);
  });
}

/** m³/s withdrawn at a plant, or evaporated from its full lake, in each month of the study. */
export function lossesOf(site: Site, study: Study): number[] {
  const { forebayPolynomial, areaPolynomial = [] } = lakeOf(site, study);
  const area = new Curve(areaPolynomial).at(new Curve(forebayPolynomial).at(site.record.maxVolume));
  const withdrawal = withdrawalOf(site, study);
  return study.map((index, year, month) => {
    const seconds = (Date.UTC(year, month) - Date.UTC(year, month - 1)) / 1000;
    return (
      withdrawal[index] + (1e6 * evaporatedVolume(Math.max(site.record.evaporation[month - 1], 0), area)) / seconds
    );
  });
}

/** The least that a lake would hold at each month's end if it released nothing, whichever year on record came first. */
function leastHeldOf(site: Site, study: Study, ceilings: readonly number[]): number[] {
  const { naturalFlows, initialVolume, record } = site;
  const losses = lossesOf(site, study);
  const least = [...ceilings];
  for (let start = study.startMonth - 1; start < naturalFlows.length; start += 12) {
    let volume = initialVolume;
    for (let index = 0; index < ceilings.length; index++) {
      const gain = VOLUME_PER_FLOW * (naturalFlows[(start + index) % naturalFlows.length] - losses[index]);
      volume = Math.min(Math.max(volume + gain, record.minVolume), ceilings[index]);
      least[index] = Math.min(least[index], volume);
    }
  }
  return least;
}

/**
 * A reservoir's floor and ceiling at each month's end. A floor is a hard limit, so it is lowered in two ways.
 * It rises from the initial volume no faster than the lake could fill, after `claims`, in the driest such month on
 * record. And it is never above what the lake would hold in a drought on record if it released nothing.
 * @param claims m³/s that must leave the lake in each month.
 */
export function volumeLimitsOf(
  site: Site,
  study: Study,
  claims: readonly number[],
): { floors: number[]; ceilings: number[]; isEased: boolean } {
  const { record, dated, worksFrom, initialVolume, naturalFlows } = site;
  const within = (volume: number, most: number) => Math.min(Math.max(volume, record.minVolume), most);
  const ceilings = study.map((index) =>
    index < worksFrom ? record.minVolume : within(dated.VMAXT?.[index] ?? Infinity, record.maxVolume),
  );
  const leastHeld = dated.VMINT ? leastHeldOf(site, study, ceilings) : ceilings;
  let reachable = initialVolume;
  let isEased = false;
  const floors = study.map((index, _, month) => {
    const stated = within(dated.VMINT?.[index] ?? 0, ceilings[index]);
    if (!dated.VMINT) return stated;
    const driest = Math.min(...flowsIn(naturalFlows, month));
    reachable = Math.min(reachable + VOLUME_PER_FLOW * Math.max(driest - claims[index], 0), ceilings[index]);
    const floor = Math.min(stated, reachable, leastHeld[index]);
    isEased ||= floor < stated;
    return floor;
  });
  return { floors, ceilings, isEased };
}
