import { Curve } from "../../../physics/curve.js";
import { VOLUME_PER_FLOW } from "../../../physics/stored-energy.js";
import type { Regions } from "../regions.js";
import { meanLevel, netHead } from "./curves.js";
import type { Site } from "./sites.js";

/** An REE's stored energy in the study's first month, in MW-month. */
export interface RegionEnergy {
  readonly name: string;
  readonly maximum: number;
  readonly initial: number;
}

/** Stored energy as NEWAVE counts it: down the rivers as confhd.dat links them, fictitious plants included. */
export function regionEnergies(sites: readonly Site[], regions: Regions): RegionEnergy[] {
  const byCode = new Map(sites.map((site) => [site.code, site]));
  const energyOf = (region: number, volumeOf: (site: Site) => number) => {
    let energy = 0;
    for (const site of sites) {
      if (site.region !== region || !site.record.stores || site.worksFrom > 0) continue;
      const useful = volumeOf(site) - site.record.minVolume;
      for (let below: Site | undefined = site; below; below = byCode.get(below.downstream)) {
        if (awaitsUnits(below, 0)) continue;
        energy += (useful * productivityAt(below, 0, meanLevel(below.record, volumeOf(below)))) / VOLUME_PER_FLOW;
      }
    }
    return energy;
  };
  return [...regions].map(([code, { name }]) => ({
    name,
    maximum: energyOf(code, ({ record }) => record.maxVolume),
    initial: energyOf(code, ({ initialVolume }) => initialVolume),
  }));
}

/** Whether a reservoir's level is the mean over its useful volume, or that of the full lake. */
type Lake = "mean" | "full";

/** MW for each m³/s at one plant, in a month of the study. */
export function equivalentProductivity(site: Site, month: number, lake: Lake): number {
  const { record } = site;
  const isFull = lake === "full" && record.stores;
  return productivityAt(
    site,
    month,
    isFull ? new Curve(record.forebay).at(record.maxVolume) : meanLevel(record, record.maxVolume),
  );
}

/** The same, summed from a plant down the river as confhd.dat links it. */
export function accumulatedProductivity(
  site: Site,
  sites: readonly Site[],
  month: number,
  lake: Lake = "mean",
): number {
  const below = sites.find(({ code }) => code === site.downstream);
  const own = awaitsUnits(site, month) ? 0 : equivalentProductivity(site, month, lake);
  return own + (below ? accumulatedProductivity(below, sites, month, lake) : 0);
}

/** A new plant adds to stored energy only from its first unit. */
function awaitsUnits({ status, units }: Site, month: number): boolean {
  return status === "NE" && units.every(({ from }) => from > month);
}

function productivityAt({ record, dated }: Site, month: number, level: number): number {
  const forebay = dated.CMONT?.[month] ?? level;
  return record.productivity * netHead(record, forebay - (dated.CFUGA?.[month] ?? record.meanTailrace));
}
