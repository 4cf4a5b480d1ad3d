import { monthIndex } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { mean } from "../../case/sums.js";
import type { ByPlant, InflowModel, Outcome } from "./model.js";
import { type InflowRecord, inSeason, seasonOf } from "./record.js";
import type { Rivers } from "./rivers.js";

/** Carries a case's rivers on from its recent past and its forecast, under a model and the record that it was fitted to. */
export class Futures {
  /** By season. */
  readonly longTermMeans: ByPlant[];
  /** The twelve months before the horizon. Those that the case lacks follow from the ones before. */
  readonly recent: ByPlant[] = [];
  /** The first months, which are the same in every future. */
  readonly shared: ByPlant[] = [];
  readonly given: ReadonlyMap<number, ReadonlyMap<number, number>>;
  /** By season, the regressions of all plants side by side. */
  private readonly equations: { constants: ByPlant; weights: ByPlant[] }[];
  /** By season, the least natural flows. A river falls short of what is withdrawn from it by no more than it has on record. */
  private readonly floors: ByPlant[];
  /** What the regressions have seen, up to the last shared month. */
  private readonly seen: ByPlant[];
  /** By month, the arrays that every future is written into. */
  private readonly spaces = new Map<number, { flows: ByPlant; seen: ByPlant }>();

  constructor(
    private readonly input: Case,
    private readonly record: InflowRecord,
    private readonly model: InflowModel,
    private readonly rivers: Rivers,
  ) {
    const { flows, years } = record;
    const seasons = [...Array(12).keys()];
    this.longTermMeans = seasons.map((season) => Float64Array.from(flows, (own) => mean(inSeason(own, season))));
    this.given = givenInflows(input);
    this.equations = seasons.map((season) => ({
      constants: Float64Array.from(model.regressions, (own) => own[season].constant),
      weights: seasons.map((lag) => Float64Array.from(model.regressions, (own) => own[season].weights[lag])),
    }));
    // The first month's stand for all, so that the horizon's length changes nothing.
    const withdrawn = rivers.natural(Float64Array.from(input.hydroPlants, ({ withdrawal }) => valueAt(withdrawal, 0)));
    this.floors = seasons.map((season) => {
      const natural = Array.from({ length: years }, (_, year) =>
        rivers.natural(Float64Array.from(flows, (own) => own[12 * year + season])),
      );
      return Float64Array.from(flows, (_, plant) =>
        Math.min(Math.max(withdrawn[plant], 0), ...natural.map((month) => month[plant])),
      );
    });
    this.seen = seasons.map((month) => model.observe(this.longTermMeans[this.seasonOf(month)], this.seasonOf(month)));

    const longTermMean: Outcome = (_, season) => this.longTermMeans[season].slice();
    const firstGiven = Math.min(...this.given.keys());
    for (let month = -12; month < 0; month++)
      this.recent.push(this.advance(this.seen, month, month < firstGiven ? longTermMean : model.mean));
    do this.shared.push(this.advance(this.seen, this.shared.length, model.mean));
    while (this.given.get(this.shared.length)?.size === flows.length);
  }

  /** Of a month that is counted from the horizon's first. */
  seasonOf(month: number): number {
    return seasonOf(this.record, monthIndex(this.input.horizon.start) + month);
  }

  /** One future's incremental inflows, by month. The next call writes over them. */
  follow(outcome: Outcome, months: number): ByPlant[] {
    const [seen, flows] = [this.seen.slice(-12), this.shared.slice(0, months)];
    while (flows.length < months) flows.push(this.advance(seen, flows.length, outcome));
    return flows;
  }

  /** A month's inflows, which join what the regressions have seen. */
  private advance(seen: ByPlant[], month: number, outcome: Outcome): ByPlant {
    const season = this.seasonOf(month);
    const { constants, weights } = this.equations[season];
    const space = this.spaces.get(month) ?? { flows: constants.slice(), seen: constants.slice() };
    this.spaces.set(month, space);
    const expected = space.flows;
    expected.set(constants);
    for (let lag = 0; lag < 12; lag++) addProducts(expected, weights[lag], seen[seen.length - 1 - lag]);
    const flows = outcome(expected, season, month - this.shared.length);
    this.rivers.keepAbove(this.floors[season], flows);
    for (const [plant, flow] of this.given.get(month) ?? []) flows[plant] = flow;
    seen.push(this.model.observe(flows, season, space.seen));
    return flows;
  }
}

function addProducts(sums: ByPlant, weights: ByPlant, values: ByPlant): void {
  for (let plant = 0; plant < sums.length; plant++) sums[plant] += weights[plant] * values[plant];
}

/** By month from the horizon's first, and then by plant: the inflows that were observed or are forecast. */
function givenInflows({ hydroPlants, horizon }: Case): Map<number, Map<number, number>> {
  const given = new Map<number, Map<number, number>>();
  hydroPlants.forEach(({ recentInflows = [], forecastMonths = 0, inflow }, plant) => {
    for (let month = -recentInflows.length; month < Math.min(forecastMonths, horizon.months); month++) {
      const flow = month < 0 ? recentInflows[recentInflows.length + month] : valueAt(inflow, month);
      if (flow !== null) given.set(month, (given.get(month) ?? new Map()).set(plant, flow));
    }
  });
  return given;
}
