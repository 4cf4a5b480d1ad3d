import { monthLabel } from "../../lib/case/calendar.js";
import type { Case } from "../../lib/case/case.js";
import { valueAt } from "../../lib/case/series.js";
import { sum } from "../../lib/case/sums.js";
import type { Plan } from "../../lib/plan/plan.js";
import { figure, percentage, table } from "./format.js";

/** Keeps the summary short enough for a terminal. The plan has every figure. */
const MOST_MONTHS_SHOWN = 24;

const POWER_COLUMNS = ["Demand", "Hydro", "Thermal", "Fixed", "Imports", "Deficit", "Surplus"] as const;

type Balance = Plan["subsystems"][number] & { power: Record<(typeof POWER_COLUMNS)[number], number[]> };

/** Who supplies the demand, at what price, and what is left in store: by subsystem, then through time. */
export function balanceTables(input: Case, plan: Plan): string[][] {
  const months = [...Array(plan.horizon.months).keys()];
  const balances = balancesOf(input, plan, months);
  const isUsed = (values: number[]) => values.some((value) => Math.abs(value) >= 0.5);
  const columns = POWER_COLUMNS.filter(
    (column) => column === "Demand" || column === "Deficit" || balances.some(({ power }) => isUsed(power[column])),
  );

  const row = (label: string, members: Balance[], period: number[]) => {
    const total = (of: (member: Balance, month: number) => number, within = period) =>
      sum(members.map((member) => sum(within.map((month) => of(member, month)))));
    const demand = total(({ power }, month) => power.Demand[month]);
    const worth = total(({ power, marginalCost }, month) => power.Demand[month] * marginalCost[month]);
    const stored = total(({ storedEnergy }, month) => storedEnergy[month], period.slice(-1));
    const capacity = total(({ maxStoredEnergy }, month) => maxStoredEnergy[month], period.slice(-1));
    return [
      label,
      ...columns.map((column) => figure(total(({ power }, month) => power[column][month]) / period.length)),
      demand > 0 ? figure(worth / demand, 2) : "-",
      percentage(stored, capacity),
    ];
  };
  const headed = (label: string, rows: string[][]) =>
    table([
      [label, ...columns, "Marginal cost", "Stored"],
      ["", ...columns.map(() => "mean MW"), "R$/MWh", "% at end"],
      ...rows,
    ]);

  const active = balances.filter(({ power }) => Object.values(power).some(isUsed));
  const bySubsystem = active.map((balance) => row(balance.id, [balance], months));
  if (active.length > 1) bySubsystem.push(row("Total", balances, months));
  const byPeriod = [...periodsOf(plan, months)].map(([label, period]) => row(label, balances, period));
  return [headed("Subsystem", bySubsystem), headed(months.length > MOST_MONTHS_SHOWN ? "Year" : "Month", byPeriod)];
}

function periodsOf({ horizon }: Plan, months: number[]): Map<string, number[]> {
  const periods = new Map<string, number[]>();
  for (const month of months) {
    const label = monthLabel(horizon.start, month);
    const period = months.length > MOST_MONTHS_SHOWN ? label.split("-")[0] : label;
    periods.set(period, [...(periods.get(period) ?? []), month]);
  }
  return periods;
}

function balancesOf(input: Case, plan: Plan, months: number[]): Balance[] {
  const select = <Result extends { id: string }>(results: Result[], elements: { id: string }[] = []) => {
    const ids = new Set(elements.map(({ id }) => id));
    return results.filter(({ id }) => ids.has(id));
  };
  const added = (series: number[][]) => months.map((month) => sum(series.map((values) => values[month])));
  return plan.subsystems.map((result) => {
    const subsystem = input.subsystems.find(({ id }) => id === result.id);
    const generation = (list: "hydroPlants" | "thermalPlants") => {
      const plants = input[list]?.filter((plant) => plant.subsystem === result.id);
      return added(select(plan[list], plants).map((plant) => plant.generation));
    };
    const [arriving, leaving] = (["to", "from"] as const).map((end) => {
      const lines = input.lines?.filter((line) => line[end] === result.id);
      return added(select(plan.lines, lines).map((line) => line.flow));
    });
    const power = {
      Demand: months.map((month) => valueAt(subsystem?.demand, month)),
      Hydro: generation("hydroPlants"),
      Thermal: generation("thermalPlants"),
      Fixed: months.map((month) => valueAt(subsystem?.fixedGeneration, month)),
      Imports: months.map((month) => arriving[month] - leaving[month]),
      Deficit: result.deficit,
      Surplus: result.surplus,
    };
    return { ...result, power };
  });
}
