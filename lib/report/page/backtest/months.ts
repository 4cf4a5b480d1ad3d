import { mean, sum } from "../../../case/sums.js";
import type { CompletedYear, PolicyComparison, PolicyYear } from "../../../planning/backtest/result.js";
import { type Curve, chart } from "../charts.js";
import { chooser, grid, note, section, table } from "../elements.js";
import { riskTitle, type Statistics, shownSubsystems } from "../study/statistics.js";
import { heading, systemTerms } from "../terms.js";
import { amount, percent, say } from "../words.js";
import { yearNoun } from "./caveats.js";
import { policyTitle } from "./verdict.js";

type Area = Statistics["subsystems"];
type Quantity = keyof ReturnType<typeof systemTerms>;

/** Over some subsystems, by month. Prices are weighted by demand, and the rest add up. */
function seriesOf({ subsystems }: PolicyYear, quantity: Quantity, area: Area): number[] {
  const series = area.map(({ id }) => subsystems.find((subsystem) => subsystem.id === id)?.[quantity] ?? []);
  return subsystems[0][quantity].map((_, month) => {
    const values = series.map((each) => each[month]);
    if (quantity !== "marginalCost") return sum(values);
    const demands = area.map(({ demand }) => demand[month]);
    return sum(demands) > 0 ? sum(values.map((value, index) => value * demands[index])) / sum(demands) : mean(values);
  });
}

/** All the policies on each chart, for a year and the system or a subsystem. */
export function monthsSection(completed: readonly CompletedYear[], statistics: Statistics, labels: string[]) {
  const subsystems = shownSubsystems(statistics);
  const areas = [statistics.subsystems, ...subsystems.map((subsystem) => [subsystem])];
  const names = [say("Whole system", "Todo o sistema"), ...subsystems.map(({ id, name }) => name ?? id)];
  const charts = ({ policies = [] }: CompletedYear, area: Area) => {
    const curvesOf = (quantity: Quantity): Curve[] =>
      policies.map((year) => ({ name: policyTitle(year.policy), values: seriesOf(year, quantity, area) }));
    const drawn = (quantity: Quantity, ...more: Curve[]) =>
      chart({ ...systemTerms()[quantity], labels, curves: [...curvesOf(quantity), ...more] });
    const full = labels.map((_, month) => sum(area.map(({ maxStoredEnergy }) => maxStoredEnergy[month])));
    return [
      grid(
        drawn("storedEnergy", { name: say("Maximum", "Máxima"), style: "limit", values: full }),
        drawn("marginalCost"),
        drawn("thermalGeneration"),
        drawn("deficit"),
      ),
    ];
  };
  const yearView = (member: CompletedYear) =>
    subsystems.length > 1
      ? [chooser(say("Subsystem", "Subsistema"), names, (index) => charts(member, areas[index]))]
      : charts(member, areas[0]);
  const years = completed.map(({ year }) => String(year));
  return section(
    "year",
    say("Month by month", "Mês a mês"),
    chooser(yearNoun(), years, (index) => yearView(completed[index])),
    subsystems.length > 1 &&
      note(say("The system's marginal cost is weighted by demand.", "O CMO do sistema é ponderado pela carga.")),
  );
}

export function deficitSection(
  { policies }: PolicyComparison,
  completed: readonly CompletedYear[],
  { subsystems }: Statistics,
): HTMLElement {
  if (policies.every(({ deficitRisk }) => deficitRisk === 0)) {
    const none = say(
      "No policy had a deficit in any month tested. A rarer drought may still bring one.",
      "Nenhuma política teve déficit nos meses testados. Uma seca mais rara ainda pode causá-lo.",
    );
    return section("deficit", riskTitle(), note(none));
  }
  const { deficit } = systemTerms();
  const rows = policies.map(({ policy, deficitRisk }, index) => {
    const years = completed.map((member) =>
      member.policies ? seriesOf(member.policies[index], "deficit", subsystems) : [],
    );
    const peaks = years.map((months) => Math.max(...months));
    const peak = Math.max(...peaks);
    const depth = [amount(mean(years.flat())), amount(peak), String(completed[peaks.indexOf(peak)].year)];
    return [policyTitle(policy), percent(deficitRisk, 1), ...(deficitRisk > 0 ? depth : ["0", "0", "–"])];
  });
  const headers = [
    say("Policy", "Política"),
    say("Years with a deficit", "Anos com déficit"),
    heading({ ...deficit, title: say("Over all months", "Em todos os meses") }),
    heading({ ...deficit, title: say("Worst month", "Pior mês") }),
    say("Its inflow year", "Seu ano hidrológico"),
  ];
  return section("deficit", riskTitle(), table(headers, rows));
}
