import { fitAnnualAutoregression, standardised } from "./annual-autoregression.js";
import type { ByPlant, InflowModel } from "./model.js";
import { normals, uniforms } from "./random.js";
import { type InflowRecord, inSeason } from "./record.js";

/** Vectors of noise that are made for each season. Draws share them, as one for each would take seconds. */
const NOISE_VECTORS = 300;
/** In residual deviations, how far above its floor a month is expected to be, at least. */
const LEAST_ROOM = 0.1;

/** PAR(p)-A on each plant's incremental inflow, with three-parameter lognormal residuals. */
export function fitParModel({ flows, years }: InflowRecord): InflowModel {
  const regressions = flows.map((series) => fitAnnualAutoregression(series));
  const scores = flows.map((series) => standardised(series).scores);
  const seasons = Array.from({ length: 12 }, (_, season) => {
    const deviations = regressions.map((regression) => regression[season].residualDeviation);
    // A reach that has lost water before may do so again, and by somewhat more.
    const floors = flows.map((series, plant) => {
      const least = Math.min(...inSeason(series, season));
      return least < 0 ? least - deviations[plant] : 0;
    });
    return { deviations, floors, scores: scores.map((series) => inSeason(series, season)) };
  });

  const outcome = (expected: ByPlant, season: number, noise?: ByPlant, sign = 1): ByPlant => {
    const { deviations, floors } = seasons[season];
    const inflows = expected;
    for (let plant = 0; plant < inflows.length; plant++) {
      const room = Math.max(expected[plant] - floors[plant], LEAST_ROOM * deviations[plant]);
      let factor = 1;
      if (noise && room > 0) {
        const logVariance = Math.log(1 + (deviations[plant] / room) ** 2);
        factor = Math.exp(sign * Math.sqrt(logVariance) * noise[plant] - logVariance / 2);
      }
      inflows[plant] = floors[plant] + room * factor;
    }
    return inflows;
  };

  return {
    regressions,
    observe: (inflows) => inflows,
    mean: (expected, season) => outcome(expected, season),
    draw({ seed, count, steps }) {
      const noise = seasons.map(({ scores }, season) => correlatedNoise(scores, years, `${seed} noise ${season}`));
      // Each future comes with its mirror image, which halves the work of finding the mean.
      return Array.from({ length: Math.ceil(count / 2) }, (_, pair) => {
        const picks = uniforms(`${seed} draw ${pair}`, steps).map((uniform) => Math.floor(uniform * NOISE_VECTORS));
        return [1, -1].map(
          (sign) => (expected: ByPlant, season: number, step: number) =>
            outcome(expected, season, noise[season][picks[step]], sign),
        );
      }).flat();
    },
  };
}

/**
 * Normal vectors with the plants' correlation in one season. The years' scores are a square root of its matrix,
 * even where there are more plants than years and it is singular.
 */
function correlatedNoise(scores: readonly number[][], years: number, key: string): ByPlant[] {
  const weights = normals(key, NOISE_VECTORS * years);
  return Array.from({ length: NOISE_VECTORS }, (_, vector) =>
    Float64Array.from(scores, (own) => {
      let sum = 0;
      for (let year = 0; year < years; year++) sum += weights[vector * years + year] * own[year];
      return sum / Math.sqrt(years);
    }),
  );
}
