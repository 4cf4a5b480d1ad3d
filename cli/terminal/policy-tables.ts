import { costStatement } from "../../lib/plan/costs.js";
import type { CompletedYear, PolicyComparison } from "../../lib/planning/backtest/result.js";
import { count, figure, signed, table, wrapped } from "./format.js";
import { describeRisk, SOURCES } from "./hedge-assumptions.js";

/** A unit of money in which the policies fit side by side. */
interface Money {
  readonly unit: string;
  amount(value: number): string;
  change(value: number): string;
}

const UNITS = ["R$", "R$ thousand", "R$ million", "R$ billion"];
/** What a line of a plan's costs is called here. */
const TITLES: Record<string, string> = { "thermal generation": "fuel", "Future cost": "Final water" };

export function settingLines({ scenarioCount, scenarioModel, seed, risk }: PolicyComparison): string[] {
  return [
    `Scenarios: ${figure(scenarioCount)}, ${SOURCES[scenarioModel]} (seed ${seed}), without the years under test`,
    ...(risk ? [`In hedge-cvar ${describeRisk(risk)}`] : []),
  ];
}

/** The policies side by side, their differences from the reference, and those by year. */
export function policySections(
  comparison: PolicyComparison,
  years: readonly CompletedYear[],
  months: number,
): string[][] {
  const money = moneyFor(Math.max(...comparison.policies.map(({ worstYear }) => Math.abs(worstYear.cost))));
  return [
    sideBySide(comparison, money),
    comparison.policies.length > 1 ? differences(comparison, years, months, money) : [],
    years.length > 1 ? byYear(comparison, years, money) : [],
  ];
}

function moneyFor(largest: number): Money {
  let power = 0;
  while (power < UNITS.length - 1 && largest >= 1e6 * 1000 ** power) power++;
  const scale = 1000 ** power;
  const decimals = largest / scale < 1e4 ? 1 : 0;
  return {
    unit: UNITS[power],
    amount: (value) => figure(value / scale, decimals),
    change: (value) => signed(value / scale, decimals),
  };
}

function sideBySide({ policies, lowerBound }: PolicyComparison, money: Money): string[] {
  const columns = [...policies, ...(lowerBound ? [{ ...lowerBound, policy: "bound", deficitRisk: undefined }] : [])];
  const row = (label: string, cell: (column: (typeof columns)[number]) => string) => [label, ...columns.map(cell)];
  const costs = costStatement(...columns).map((lines) => {
    const [{ title, isPart }] = lines;
    return [`${isPart ? "  " : ""}${TITLES[title[0]] ?? title[0]}`, ...lines.map(({ amount }) => money.amount(amount))];
  });
  return [
    `Means over the years, in ${money.unit}, discounted`,
    ...table([
      row("", ({ policy }) => policy),
      ...costs,
      row("Worst year's cost", ({ worstYear }) => money.amount(worstYear.cost)),
      row("Worst year", ({ worstYear }) => String(worstYear.year)),
      row("Stored, MW-month", ({ finalStoredEnergy }) => figure(finalStoredEnergy)),
      row("Risk of deficit, %", ({ deficitRisk }) => (deficitRisk === undefined ? "-" : figure(100 * deficitRisk, 1))),
    ]),
    "The bound is one plan of all the months, which knows their inflows. Stored is the energy at the end.",
    "Final water is what it costs later to end with less water than the bound; below 0, a saving.",
  ];
}

function differences(
  { reference, policies }: PolicyComparison,
  years: readonly CompletedYear[],
  months: number,
  money: Money,
): string[] {
  const rows = policies.flatMap(({ policy, difference, gapClosed }) => {
    if (!difference) return [];
    const { mean, interval, cheaperYears } = difference;
    const range = interval ? `${money.change(interval.low)} to ${money.change(interval.high)}` : "-";
    const verdict = !interval ? "-" : interval.high < 0 ? "cheaper" : interval.low > 0 ? "dearer" : "unproven";
    const share = gapClosed === undefined ? "-" : figure(100 * gapClosed, 1);
    return [[policy, money.change(mean), range, verdict, `${cheaperYears} of ${years.length}`, share]];
  });
  return [
    `Cost less that of ${reference}, paired by year, in ${money.unit}`,
    ...table([["", "mean", "95 % interval", "difference", "years cheaper", "gap closed, %"], ...rows]),
    `The gap is what ${reference} costs above the bound.`,
    ...(years.length > 1 ? overlap(years, months) : ["One year gives no interval, and shows little."]),
  ];
}

function overlap(years: readonly CompletedYear[], months: number): string[] {
  const starts = years.map(({ year }) => year).toSorted((left, right) => left - right);
  if (starts.every((year, index) => index === 0 || 12 * (year - starts[index - 1]) >= months)) return [];
  const apart = count(Math.ceil(months / 12), "year");
  return wrapped(`WARNING: some tests share months, so the intervals are too narrow. Start them ${apart} apart.`);
}

function byYear({ reference, policies }: PolicyComparison, years: readonly CompletedYear[], money: Money): string[] {
  const others = policies.map(({ policy }) => policy).filter((policy) => policy !== reference);
  const rows = years.map(({ year, cost, policies = [], lowerBound }) => [
    String(year),
    money.amount(cost),
    ...[...others.map((name) => policies.find(({ policy }) => policy === name)), lowerBound].map((other) =>
      other ? money.change(other.cost - cost) : "-",
    ),
  ]);
  return [
    `By year: the cost of ${reference}, and the others' less that, in ${money.unit}`,
    ...table([["", reference, ...others, "bound"], ...rows]),
  ];
}
