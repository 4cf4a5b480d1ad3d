import { ENERGY_PER_VOLUME } from "../../../physics/plant-physics.js";
import type { Deck } from "../deck/deck.js";
import { accumulatedProductivity, equivalentProductivity } from "../hydro/energy.js";
import type { Site } from "../hydro/sites.js";

const KEYWORDS = ["DESVIO", "VAZMIN", "TURBMN", "TURBMX", "VOLMIN", "GHMIN", "ELETRI"] as const;
type Keyword = (typeof KEYWORDS)[number];

/** The prices of penalid.dat, in the units of a case. They are converted as NEWAVE does for the study's first month. */
export class Prices {
  private readonly rows: { keyword: string; price: number; region: number | undefined }[];
  private readonly meanProductivity: number;
  private readonly largestProductivity: number;
  private readonly unpriced = new Set<Keyword>();
  private readonly uneven = new Set<Keyword>();

  /** @param fallback R$/MWh for a limit that the file does not price. */
  constructor(
    private readonly deck: Deck,
    sites: readonly Site[],
    private readonly fallback: number,
  ) {
    const lines = (deck.optionalText("penalid")?.skip(2).rest() ?? []).filter((line) => !line.isEnd);
    this.rows = lines.map((line) => ({
      keyword: line.text(0, 13).toUpperCase(),
      price: line.number(13, 23, "the penalty", 0),
      region: line.optionalInteger(36, 39, "the REE") || undefined,
    }));
    const others = this.rows.map(({ keyword }) => keyword).filter((word) => !KEYWORDS.some((known) => known === word));
    deck.noteLeftOut("Penalties (penalid.dat) of limits that are not read", new Set(others));
    const refined = lines.filter((line) => /^\d/.test(line.text(24, 32)) || /^\d/.test(line.text(42)));
    deck.noteLeftOut(
      "Penalties (penalid.dat) in a second tier, by load level or per hm³, on lines",
      refined.map(({ lineNumber }) => lineNumber),
    );
    this.meanProductivity = meanProductivity(sites, 0);
    this.largestProductivity = Math.max(0, ...sites.map((site) => accumulatedProductivity(site, sites, 0, "full")));
  }

  /** R$/MWh. Without an REE, or for one that has no row, it is the dearest of the keyword's prices. */
  ofEnergy(keyword: Keyword, region?: number): number {
    const all = this.rows.filter((row) => row.keyword === keyword && row.price > 0);
    const own = all.filter((row) => region !== undefined && row.region === region);
    const general = all.filter((row) => region !== undefined && row.region === undefined);
    const prices = ([own, general].find((rows) => rows.length > 0) ?? all).map(({ price }) => price);
    if (prices.length === 0) this.unpriced.add(keyword);
    if (new Set(prices).size > 1) this.uneven.add(keyword);
    return prices.length > 0 ? Math.max(...prices) : this.fallback;
  }

  /** R$ for each m³/s and hour. */
  ofFlow(keyword: Keyword, region?: number): number {
    const productivity = keyword === "DESVIO" ? this.largestProductivity : this.meanProductivity;
    return Number((this.ofEnergy(keyword, region) * productivity).toFixed(4));
  }

  /** R$/hm³. */
  ofVolume(keyword: Keyword, region?: number): number {
    return Math.round(this.ofFlow(keyword, region) * ENERGY_PER_VOLUME);
  }

  /** Names the prices that were asked for, and that the file does not give as the case needs them. */
  noteDepartures(): void {
    this.deck.noteLeftOut("Penalties that penalid.dat lacks, set at the cost of deficit", this.unpriced);
    this.deck.noteLeftOut("Penalties (penalid.dat) that differ by REE, of which the dearest is taken", this.uneven);
  }
}

/** MW per m³/s. NEWAVE counts the zeros of fictitious plants, and a new plant once it is filled. */
export function meanProductivity(sites: readonly Site[], month: number): number {
  const working = sites.filter(({ worksFrom }) => worksFrom <= month);
  const total = working.reduce((sum, site) => sum + equivalentProductivity(site, month, "mean"), 0);
  return working.length > 0 ? Math.max(total / working.length, 0) : 0;
}
