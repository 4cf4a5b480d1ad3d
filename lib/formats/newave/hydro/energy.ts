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
        energy += (useful * equivalentProductivity(below, volumeOf(below))) / VOLUME_PER_FLOW;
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

/** MW for each m³/s. */
function equivalentProductivity({ record, dated, status, units }: Site, volume: number): number {
  if (status === "NE" && units.every(({ from }) => from > 0)) return 0;
  const forebay = dated.CMONT?.[0] ?? meanLevel(record, volume);
  return record.productivity * netHead(record, forebay - (dated.CFUGA?.[0] ?? record.meanTailrace));
}
