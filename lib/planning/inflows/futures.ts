import { monthIndex } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import type { ByPlant, InflowModel, Outcome } from "./model.js";
import { type InflowRecord, inSeason, meanOf, seasonOf } from "./record.js";
import type { Rivers } from "./rivers.js";

/** Carries a case's rivers on from its recent past and its forecast, under a model and the record that it was fitted to. */
export class Futures {
  /** By season. */
  readonly longTermMeans: ByPlant[];
  /** The twelve months before the horizon. Those that the case lacks follow from the ones before. */
  readonly recent: ByPlant[] = [];
  /** The first months, which are the same in every future. */
  readonly shared: ByPlant[] = [];
  /** By season, the least natural flows. A river runs backwards no more than it has on record. */
  private readonly floors: ByPlant[];
  /** What the regressions have seen, up to the last shared month. */
  private readonly seen: ByPlant[];

  constructor(
    private readonly input: Case,
    private readonly record: InflowRecord,
    private readonly model: InflowModel,
    private readonly rivers: Rivers,
  ) {
    const { flows, years } = record;
    const seasons = [...Array(12).keys()];
    this.longTermMeans = seasons.map((season) => Float64Array.from(flows, (own) => meanOf(inSeason(own, season))));
    this.floors = seasons.map((season) => {
      const natural = Array.from({ length: years }, (_, year) =>
        rivers.natural(Float64Array.from(flows, (own) => own[12 * year + season])),
      );
      return Float64Array.from(flows, (_, plant) => Math.min(0, ...natural.map((month) => month[plant])));
    });
    this.seen = seasons.map((month) => model.observe(this.longTermMeans[this.seasonOf(month)], this.seasonOf(month)));

    for (let month = -12; month < 0; month++) {
      const isBlank = input.hydroPlants.every(({ recentInflows = [] }) =>
        recentInflows.slice(0, Math.max(recentInflows.length + month + 1, 0)).every((flow) => flow === null),
      );
      const longTermMean: Outcome = (_, season) => this.longTermMeans[season].slice();
      this.recent.push(this.advance(this.seen, month, isBlank ? longTermMean : model.mean));
    }
    const sharedMonths = Math.max(1, Math.min(...input.hydroPlants.map(({ forecastMonths = 0 }) => forecastMonths)));
    for (let month = 0; month < sharedMonths; month++) this.shared.push(this.advance(this.seen, month, model.mean));
  }

  /** Of a month that is counted from the horizon's first. */
  seasonOf(month: number): number {
    return seasonOf(this.record, monthIndex(this.input.horizon.start) + month);
  }

  /** One future's incremental inflows, by month. */
  follow(outcome: Outcome, months: number): ByPlant[] {
    const [seen, flows] = [this.seen.slice(-12), this.shared.slice(0, months)];
    while (flows.length < months) flows.push(this.advance(seen, flows.length, outcome));
    return flows;
  }

  private advance(seen: ByPlant[], month: number, outcome: Outcome): ByPlant {
    const season = this.seasonOf(month);
    const { regressions, observe } = this.model;
    const expected = new Float64Array(regressions.length);
    for (let plant = 0; plant < expected.length; plant++) {
      const { constant, weights } = regressions[plant][season];
      let sum = constant;
      for (let lag = 0; lag < 12; lag++) sum += weights[lag] * seen[seen.length - 1 - lag][plant];
      expected[plant] = sum;
    }
    const flows = outcome(expected, season, month - this.shared.length);
    this.rivers.keepAbove(this.floors[season], flows);
    this.input.hydroPlants.forEach(({ recentInflows, forecastMonths = 0, inflow }, plant) => {
      if (month < 0) flows[plant] = recentInflows?.at(month) ?? flows[plant];
      else if (month < forecastMonths) flows[plant] = valueAt(inflow, month);
    });
    seen.push(observe(flows, season));
    return flows;
  }
}
