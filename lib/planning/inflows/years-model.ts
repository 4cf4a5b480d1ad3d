import { mean } from "../../case/sums.js";
import { fitAnnualAutoregression } from "./annual-autoregression.js";
import type { ByPlant, InflowModel, Outcome } from "./model.js";
import { uniforms } from "./random.js";
import { type InflowRecord, inSeason } from "./record.js";
import type { Rivers } from "./rivers.js";

/** The share of a future's variance that comes from a second year, so that one year gives many futures. */
const SECOND_YEAR = 0.1;
/** A river that runs dry has no logarithm, so it counts as this share of the season's mean. */
const LEAST_SHARE = 0.02;
/** m³/s that stand in for that mean where a river is always dry. */
const TRICKLE = 1e-6;

/**
 * Years of the record, rescaled. The logarithm of each natural flow follows from the last month and the last twelve,
 * and a future repeats what that regression missed, at all plants, in a run of months on record.
 */
export function fitYearsModel({ flows, years }: InflowRecord, rivers: Rivers): InflowModel {
  const length = 12 * years;
  const incremental = Array.from({ length }, (_, month) => Float64Array.from(flows, (series) => series[month]));
  const natural = incremental.map((month) => rivers.natural(month));
  const seriesOf = (months: readonly ByPlant[]) => flows.map((_, plant) => months.map((month) => month[plant]));
  const naturalSeries = seriesOf(natural);
  const seasons = Array.from({ length: 12 }, (_, season) => ({
    least: naturalSeries.map((series) => Math.max(LEAST_SHARE * mean(inSeason(series, season)), TRICKLE)),
    isConstant: flows.map((series) => inSeason(series, season).every((flow) => flow === series[season])),
  }));
  const observe = (inflows: ByPlant, season: number, space?: ByPlant) => {
    const logs = rivers.natural(inflows, space);
    const { least } = seasons[season];
    for (let plant = 0; plant < logs.length; plant++) logs[plant] = Math.log(Math.max(logs[plant], least[plant]));
    return logs;
  };
  const logs = incremental.map((inflows, month) => observe(inflows, month % 12));
  const regressions = seriesOf(logs).map((series) => fitAnnualAutoregression(series, 1));

  // The record is taken as a ring, so that every year counts once in every month and the residuals' mean is 0.
  const residuals = logs.map((observed, month) => {
    const before = Array.from({ length: 12 }, (_, lag) => logs[(month + length - 1 - lag) % length]);
    return observed.map((value, plant) => {
      const { constant, weights } = regressions[plant][month % 12];
      let residual = value - constant;
      for (let lag = 0; lag < 12; lag++) residual -= weights[lag] * before[lag][plant];
      return residual;
    });
  });

  const outcome = (expected: ByPlant, month: number, second: number, share: number): ByPlant => {
    const weight = Math.sqrt(1 - share);
    const secondWeight = Math.sqrt(share);
    const [own, other, recorded] = [residuals[month], residuals[second], logs[month]];
    const { isConstant } = seasons[month % 12];
    const base = incremental[month];
    const inflows = expected;
    for (let plant = 0; plant < inflows.length; plant++) {
      const logRatio = expected[plant] + weight * own[plant] + secondWeight * other[plant] - recorded[plant];
      inflows[plant] = isConstant[plant] ? base[plant] : base[plant] * Math.exp(logRatio);
    }
    return inflows;
  };

  return {
    regressions,
    observe,
    mean(expected, season) {
      const outcomes = Array.from({ length: years }, (_, year) =>
        outcome(expected.slice(), 12 * year + season, season, 0),
      );
      return expected.map((_, plant) => mean(outcomes.map((inflows) => inflows[plant])));
    },
    draw({ seed, count, season }) {
      // In each round every year leads once and is second once, at a distance that no round near it has.
      const keys = uniforms(`${seed} years`, years);
      const shuffled = [...keys.keys()].sort((left, right) => keys[left] - keys[right]);
      return Array.from({ length: years * Math.ceil(count / years) }, (_, index): Outcome => {
        const round = Math.floor(index / years);
        const [year, second] = [index, index + 1 + (round % (years - 1))].map((place) => shuffled[place % years]);
        // A short record runs out of pairs, which then come again in other proportions.
        const share = SECOND_YEAR * (1 + 2 * (1 - 1 / (1 + Math.floor(round / (years - 1)))));
        const monthOf = (first: number, step: number) => (12 * first + season + step) % length;
        return (expected, _, step) => outcome(expected, monthOf(year, step), monthOf(second, step), share);
      });
    },
  };
}
