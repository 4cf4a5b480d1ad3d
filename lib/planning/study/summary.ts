import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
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
const LEAST_DEFICIT = 0.05;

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

function statisticsOf(input: Case, members: readonly OptimalMember[]): Study["statistics"] {
  const grid = gridOf(input);
  const capacities = storageCapacity(grid);
  const subsystems = input.subsystems.map((subsystem, index) => ({
    id: subsystem.id,
    ...(subsystem.name !== undefined && { name: subsystem.name }),
    ...fansOf(members.map((member) => member.subsystems[index])),
    demand: grid.months.map((_, month) => valueAt(subsystem.demand, month)),
    maxStoredEnergy: rounded(capacities[grid.subsystems.findIndex(({ position }) => position === index)]),
  }));
  const demands = subsystems.map(({ demand }) => demand);
  return {
    members: members.length,
    cost: distributionOf(members.map(({ cost }) => cost)),
    system: {
      // A percentile of a sum is not the sum of percentiles, so each member is summed first.
      ...fansOf(members.map((member) => systemFigures(member.subsystems, demands))),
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

function fansOf(members: readonly Figures[]): Omit<Fans, "demand" | "maxStoredEnergy"> {
  const byMonth = (figure: keyof Figures) =>
    members[0][figure].map((_, month) => members.map((member) => member[figure][month]));
  const fan = (figure: keyof Figures) => {
    const months = byMonth(figure).map(distributionOf);
    return eachStatistic((statistic) => rounded(months.map((month) => month[statistic])));
  };
  const risk = (deficits: number[]) => deficits.filter((deficit) => deficit >= LEAST_DEFICIT).length / members.length;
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

/** Percentiles are interpolated between ranks, as in Excel's PERCENTILE.INC and in NumPy. */
export function distributionOf(values: readonly number[]): Distribution {
  const sorted = values.toSorted((left, right) => left - right);
  return eachStatistic((statistic) => {
    if (statistic === "mean") return sorted.reduce((sum, value) => sum + value, 0) / sorted.length;
    const rank = (PERCENTILES[statistic] * (sorted.length - 1)) / 100;
    const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
    return below + (rank % 1) * (above - below);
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
