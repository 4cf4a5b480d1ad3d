import { mean, sum } from "../../case/sums.js";

// Chooses a few of many equally likely futures, with probabilities that keep their mean, spread and dry tail.

/** The ends of the spans of months over which inflow energy is kept. */
const SPANS = [3, 6, 9, 12, 15, 18, 24, 30, 36];
/** The months that a reduction looks at, however many are planned. */
export const REDUCTION_MONTHS = 36;
/** In ranking futures from dry to wet, the first year counts in full, and later months fade out by this one. */
const RANKED_MONTHS = 24;
const LEAST_PROBABILITY = 0.005;
/** The driest stratum's width as a share of an even one's, unless that is under the least probability. */
const FINEST = 0.2;
/** The driest futures, whose own means are kept too. */
const DRY_SHARE = 0.2;
/** How much it counts that a future ranks in the middle of its stratum. */
const CENTRING = 20;
const MOST_PASSES = 20;

/** A future's inflow energy, by month and then by subsystem. */
export type Energies = readonly (readonly number[])[];

/** One future from each of `count` strata of accumulated inflow energy, driest first. */
export function reduce(futures: readonly Energies[], count: number): { future: number; probability: number }[] {
  const fade = (month: number) => Math.min(Math.max((RANKED_MONTHS - month) / 12, 0), 1);
  const [wetness] = scored([futures.map((months) => sum(months.map((energy, month) => fade(month) * sum(energy))))]);
  const ranked = [...futures.keys()].sort((left, right) => wetness[left] - wetness[right]);
  const finest = Math.min(Math.max(FINEST, LEAST_PROBABILITY * count), 1);
  const edge = (share: number) => Math.round(ranked.length * share * (finest + (1 - finest) * share));
  const strata = Array.from({ length: count }, (_, index) =>
    ranked.slice(edge(index / count), edge((index + 1) / count)),
  );
  const probabilities = strata.map(({ length }) => length / ranked.length);

  const dry = new Set(strata.filter((_, index) => edge(index / count) < DRY_SHARE * ranked.length).flat());
  const figures = figuresOf(futures, dry);
  // What each future would add to the error of every figure's mean, if it stood for its stratum.
  const errors = strata.map((stratum, index) => {
    const centre = figures.map((figure) => mean(stratum.map((future) => figure[future])));
    return stratum.map((future) => figures.map((figure, at) => probabilities[index] * (figure[future] - centre[at])));
  });
  const offCentre = strata.map((stratum, index) => {
    const centre = mean(stratum.map((future) => wetness[future]));
    return stratum.map((future) => CENTRING * probabilities[index] * (wetness[future] - centre) ** 2);
  });
  return balance(errors, offCentre).map((member, index) => ({
    future: strata[index][member],
    probability: probabilities[index],
  }));
}

/** The figures whose means are to be kept, each by future. */
function figuresOf(futures: readonly Energies[], dry: ReadonlySet<number>): number[][] {
  const upTo = (end: number, energyOf: (energies: readonly number[]) => number) =>
    futures.map((months) => {
      let total = 0;
      for (let month = 0; month < end; month++) total += energyOf(months[month]);
      return total;
    });
  return SPANS.flatMap((end) => {
    const subsystems = futures[0][0].map((_, subsystem) => upTo(end, (energies) => energies[subsystem]));
    const accumulated = scored([upTo(end, sum), ...subsystems]);
    return accumulated.flatMap((scores) => {
      const deviation = Math.sqrt(mean(scores.map((score) => score ** 2)));
      return [
        scores,
        scores.map((score) => 2 * Math.min(score, 0)),
        scores.map((score) => 4 * Math.min(score + deviation, 0)),
        scores.map((score, future) => (dry.has(future) ? 2 * score : 0)),
      ];
    });
  });
}

/** Figures less their means, all in deviations of the first, so that a small subsystem counts for little. */
function scored(figures: readonly number[][]): number[][] {
  const centred = figures.map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  const deviation = Math.sqrt(mean(centred[0].map((value) => value ** 2)));
  return centred.map((values) => values.map((value) => (deviation > 0 ? value / deviation : 0)));
}

/** A member of each stratum, changed one stratum at a time until the errors cancel as well as they can. */
function balance(errors: readonly number[][][], costs: readonly number[][]): number[] {
  const total = errors[0][0].map(() => 0);
  const add = (error: readonly number[], sign: number) => {
    for (let figure = 0; figure < total.length; figure++) total[figure] += sign * error[figure];
  };
  const chosen = errors.map(() => -1);
  for (let pass = 0, isSettled = false; pass < MOST_PASSES && !isSettled; pass++) {
    isSettled = true;
    for (let stratum = errors.length - 1; stratum >= 0; stratum--) {
      const members = errors[stratum];
      if (pass > 0) add(members[chosen[stratum]], -1);
      const misfits = members.map((error, member) => {
        let misfit = costs[stratum][member];
        for (let figure = 0; figure < total.length; figure++) misfit += (total[figure] + error[figure]) ** 2;
        return misfit;
      });
      const best = misfits.indexOf(Math.min(...misfits));
      if (best !== chosen[stratum]) isSettled = false;
      chosen[stratum] = best;
      add(members[best], 1);
    }
  }
  return chosen;
}
