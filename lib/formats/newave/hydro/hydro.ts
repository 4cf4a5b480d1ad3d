import { monthIndex } from "../../../case/calendar.js";
import type { HydroPlant } from "../../../case/case.js";
import { type Cascade, incrementalFlows } from "../../../case/inflow-record.js";
import type { Deck } from "../deck/deck.js";
import { readRecentFlows } from "../hedging.js";
import type { Regions } from "../regions.js";
import { type Bypass, findBypasses, limitBypasses } from "./bypasses.js";
import { collapseCopies, titleOf } from "./configuration.js";
import { type RegionEnergy, regionEnergies } from "./energy.js";
import { noteDepartures } from "./notes.js";
import { describePlant } from "./plant.js";
import { readSites, type Site } from "./sites.js";
import { readTailraceFamilies } from "./tailrace-families.js";

export interface HydroSystem {
  /** Over the whole study. Their inflows are 0 until a year is taken from their record. */
  readonly hydroPlants: HydroPlant[];
  /** As NEWAVE has them, with the fictitious plants and the rivers cut between REEs. */
  readonly sites: readonly Site[];
  /** Of the real plants, by their code. */
  readonly ids: ReadonlyMap<number, string>;
  readonly inflowRecordStart: string;
  readonly storedEnergy: RegionEnergy[];
  /** MW in the first month, before outages. */
  readonly installedPower: number;
}

/** The deck's real hydro plants on their real rivers. */
export function readHydro(deck: Deck, regions: Regions): HydroSystem {
  const sites = readSites(deck, regions);
  const families = readTailraceFamilies(deck);
  const real = collapseCopies(sites).map((site) => ({ ...site, tailraceFamilies: families.get(site.code) }));
  const ids = idsOf(real);
  const cascade = real.map(({ downstream }, position) => {
    const below = real.findIndex(({ code }) => code === downstream);
    return { id: ids[position], ...(below >= 0 && { downstream: ids[below] }) };
  });
  const bypasses = findBypasses(real, deck.study);
  const official = real.map(({ naturalFlows }) => naturalFlows);
  const { flows, limited } = limitBypasses(bypasses, official);
  const records = incrementalFlows(cascade, flows);
  const later = real.map(({ provisionalFlows }) => provisionalFlows);
  const provisional = incrementalFlows(cascade, limitBypasses(bypasses, later).flows);
  const recent = recentInflowsOf(deck, real, cascade, bypasses);
  const descriptions = real.map((site) =>
    describePlant(
      site,
      real.find(({ code }) => code === site.downstream),
      deck,
    ),
  );
  const capped = real.filter((_, position) => limited.has(position));
  noteDepartures(deck, real, descriptions, sites.length - real.length, capped);
  return {
    hydroPlants: real.map((site, position) => ({
      ...cascade[position],
      subsystem: regions.get(site.region)?.subsystem ?? "",
      ...descriptions[position].fields,
      inflow: 0,
      inflowRecord: records[position],
      ...(provisional[position].length > 0 && { provisionalInflows: provisional[position] }),
      ...(recent[position]?.some((flow) => flow !== null) && { recentInflows: recent[position] }),
    })),
    sites,
    ids: new Map(real.map(({ code }, position) => [code, ids[position]])),
    inflowRecordStart: `${deck.settings.firstRecordYear}-01`,
    storedEnergy: regionEnergies(sites, regions),
    installedPower: real
      .flatMap(({ units }) => units)
      .reduce((sum, { from, units, power }) => sum + (from <= 0 ? units * power : 0), 0),
  };
}

/** Incremental, as the record is. A post that vazpast.dat lacks leaves its plant and the next one down unknown. */
function recentInflowsOf(
  deck: Deck,
  sites: readonly Site[],
  cascade: Cascade,
  bypasses: readonly Bypass[],
): (number | null)[][] {
  const byPost = readRecentFlows(deck);
  if (!byPost) return [];
  const lacking = sites.filter(({ post }) => !byPost.has(post));
  deck.noteLeftOut(`Recent inflows of plants whose post is not in ${deck.nameOf("vazpast")}`, lacking.map(titleOf));
  const year = sites.map(({ post }) => byPost.get(post) ?? Array(12).fill(Number.NaN));
  const first = monthIndex(deck.study.label(0)) % 12;
  return incrementalFlows(cascade, limitBypasses(bypasses, year).flows).map((flows) =>
    [...flows.slice(first), ...flows.slice(0, first)].map((flow) => (Number.isNaN(flow) ? null : flow)),
  );
}

/** Each plant's name, with its code where two share one. */
function idsOf(sites: readonly Site[]): string[] {
  return sites.map((site) =>
    sites.some((other) => other !== site && other.name === site.name) ? titleOf(site) : site.name,
  );
}
