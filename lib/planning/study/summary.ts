import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { sum } from "../../case/sums.js";
import { gridOf } from "../../physics/grid.js";
import { storageCapacity } from "../../physics/stored-energy.js";
import {
  type Distribution,
  type Fans,
  type OptimalMember,
  STUDY_FORMAT_VERSION,
  type Study,
  type StudyMember,
} from "./result.js";
import { rounded } from "./study.js";

/** MW. Less than this is the solver's tolerance, and no deficit. */
export const LEAST_DEFICIT = 0.05;
/** By how much a sum of probabilities may miss a round share. */
const WEIGHT_ROUNDING = 1e-12;

type Figures = Omit<OptimalMember["subsystems"][number], "id">;

/** The study of a case's members, given in the order of their scenarios. Only the optimal ones enter its statistics. */
export function summariseStudy(input: Case, members: readonly StudyMember[]): Study {
  const optimal = members.filter((member) => member.status === "optimal");
  return {
    formatVersion: STUDY_FORMAT_VERSION,
    kind: "study",
    name: input.name,
    horizon: { ...input.horizon },
    ...(optimal.length > 0 && { statistics: statisticsOf(input, optimal) }),
    members: [...members],
  };
}

/** Members that have probabilities are weighed by them, scaled to add up to 1. There must be a member. */
export function statisticsOf(
  input: Case,
  members: readonly Pick<OptimalMember, "cost" | "subsystems" | "probability">[],
): NonNullable<Study["statistics"]> {
  const weights = weightsOf(members);
  const grid = gridOf(input);
  const capacities = storageCapacity(grid);
  const subsystems = input.subsystems.map((subsystem, index) => ({
    id: subsystem.id,
    ...(subsystem.name !== undefined && { name: subsystem.name }),
    ...fansOf(
      members.map((member) => member.subsystems[index]),
      weights,
    ),
    demand: grid.months.map((_, month) => valueAt(subsystem.demand, month)),
    maxStoredEnergy: rounded(capacities[grid.subsystems.findIndex(({ position }) => position === index)]),
  }));
  const demands = subsystems.map(({ demand }) => demand);
  return {
    members: members.length,
    cost: distributionOf(
      members.map(({ cost }) => cost),
      weights,
    ),
    system: {
      // A percentile of a sum is not the sum of percentiles, so each member is summed first.
      ...fansOf(
        members.map((member) => systemFigures(member.subsystems, demands)),
        weights,
      ),
      demand: rounded(totals(demands)),
      maxStoredEnergy: rounded(totals(capacities)),
    },
    subsystems,
  };
}

function systemFigures(subsystems: readonly Figures[], demands: readonly number[][]): Figures {
  const total = (figure: keyof Figures) => totals(subsystems.map((subsystem) => subsystem[figure]));
  const bills = subsystems.map(({ marginalCost }, index) =>
    marginalCost.map((price, month) => price * demands[index][month]),
  );
  const demand = totals(demands);
  return {
    marginalCost: totals(bills).map((bill, month) => (demand[month] === 0 ? 0 : bill / demand[month])),
    storedEnergy: total("storedEnergy"),
    hydroGeneration: total("hydroGeneration"),
    thermalGeneration: total("thermalGeneration"),
    deficit: total("deficit"),
  };
}

function fansOf(members: readonly Figures[], weights: readonly number[]): Omit<Fans, "demand" | "maxStoredEnergy"> {
  const byMonth = (figure: keyof Figures) =>
    members[0][figure].map((_, month) => members.map((member) => member[figure][month]));
  const fan = (figure: keyof Figures) => {
    const months = byMonth(figure).map((values) => distributionOf(values, weights));
    return eachStatistic((statistic) => rounded(months.map((month) => month[statistic])));
  };
  const risk = (deficits: number[]) =>
    sum(weights.filter((_, member) => deficits[member] >= LEAST_DEFICIT)) / sum(weights);
  return {
    marginalCost: fan("marginalCost"),
    storedEnergy: fan("storedEnergy"),
    hydroGeneration: fan("hydroGeneration"),
    thermalGeneration: fan("thermalGeneration"),
    deficit: fan("deficit"),
    deficitRisk: risk(members.map(({ deficit }) => Math.max(...deficit))),
    monthlyDeficitRisk: byMonth("deficit").map(risk),
  };
}

const PERCENTILES = { min: 0, p5: 5, p25: 25, p50: 50, p75: 75, p95: 95, max: 100 };

/** By member, its probability, or 1 where there is none. */
export function weightsOf(members: readonly { readonly probability?: number }[]): number[] {
  return members.map(({ probability = 1 }) => probability);
}

/** With equal weights, percentiles are interpolated between ranks, as in Excel's PERCENTILE.INC and in NumPy. */
export function distributionOf(values: readonly number[], weights: readonly number[] = []): Distribution {
  if (weights.some((weight) => weight !== weights[0])) return weightedDistributionOf(values, weights);
  const sorted = values.toSorted((left, right) => left - right);
  return eachStatistic((statistic) => {
    if (statistic === "mean") return sorted.reduce((sum, value) => sum + value, 0) / sorted.length;
    const rank = (PERCENTILES[statistic] * (sorted.length - 1)) / 100;
    const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
    return below + (rank % 1) * (above - below);
  });
}

/** A percentile is the least value that has that share of the weight at or below it. */
function weightedDistributionOf(values: readonly number[], weights: readonly number[]): Distribution {
  const order = [...values.keys()].sort((left, right) => values[left] - values[right]);
  const total = sum(weights);
  return eachStatistic((statistic) => {
    if (statistic === "mean") return sum(order.map((member) => weights[member] * values[member])) / total;
    let wanted = (PERCENTILES[statistic] / 100 - WEIGHT_ROUNDING) * total;
    for (const member of order) {
      wanted -= weights[member];
      if (wanted <= 0) return values[member];
    }
    return Math.max(...values);
  });
}

function eachStatistic<Value>(of: (statistic: keyof Distribution) => Value): Record<keyof Distribution, Value> {
  const statistics = ["mean", ...Object.keys(PERCENTILES)] as (keyof Distribution)[];
  const entries = statistics.map((statistic) => [statistic, of(statistic)]);
  return Object.fromEntries(entries);
}

function totals(series: readonly number[][]): number[] {
  return series[0].map((_, month) => series.reduce((sum, values) => sum + values[month], 0));
}
