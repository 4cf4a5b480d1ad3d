import { costStatement } from "../../../plan/costs.js";
import type { Backtest, CompletedYear, PolicyComparison } from "../../../planning/backtest/result.js";
import { type Child, html, note, section, table } from "../elements.js";
import { riskTitle } from "../study/statistics.js";
import { costScale, costTitle, heading, systemTerms } from "../terms.js";
import { figure, monthNames, percent, say } from "../words.js";
import { assumptionsSection } from "./assumptions.js";
import { caveats, yearNoun } from "./caveats.js";
import { differencesSection, differenceTable } from "./differences.js";
import { deficitSection, monthsSection } from "./months.js";
import { boundTitle, policyPhrase, policyTitle, verdictOf } from "./verdict.js";

export function policySections(
  backtest: Backtest,
  comparison: PolicyComparison,
  completed: readonly CompletedYear[],
): Child[] {
  const { horizon, statistics } = backtest;
  const [verdict, evidence] = verdictOf(backtest, comparison);
  const summary = section(
    "summary",
    say("Summary", "Resumo"),
    html("p", { class: "verdict" }, verdict),
    evidence && html("p", {}, evidence),
    ...caveats(backtest, completed),
    ...differenceTable(comparison, completed.length),
  );
  const details = statistics && [
    costsSection(comparison),
    differencesSection(comparison, completed),
    worstYearsSection(comparison, completed),
    deficitSection(comparison, completed, statistics),
    monthsSection(completed, statistics, monthNames(horizon)),
  ];
  return [summary, ...(details ?? []), assumptionsSection(backtest, comparison)];
}

/** Each policy's means, and then the lower bound's. */
function columnsOf({ policies, lowerBound }: PolicyComparison) {
  return [
    ...policies.map((figures) => ({ ...figures, title: policyTitle(figures.policy) })),
    ...(lowerBound ? [{ ...lowerBound, title: boundTitle() }] : []),
  ];
}

function costsSection(comparison: PolicyComparison): HTMLElement {
  const columns = columnsOf(comparison);
  const { unit, show } = costScale(columns);
  const storage = heading({ ...systemTerms().storedEnergy, title: say("Final storage", "EARM final") });
  const rows = [
    ...costStatement(...columns).map((line) => [costTitle(line[0]), ...line.map(({ amount }) => show(amount))]),
    [storage, ...columns.map(({ finalStoredEnergy }) => figure(finalStoredEnergy))],
    [riskTitle(), ...columns.map((column) => ("deficitRisk" in column ? percent(column.deficitRisk, 1) : "–"))],
  ];
  const headers = [heading({ title: say("Mean cost", "Custo médio"), unit }), ...columns.map(({ title }) => title)];
  return section(
    "costs",
    say("Costs", "Custos"),
    table(headers, rows, { shown: rows.length }),
    note(
      say(
        "Costs are discounted, and a part that is 0 for all is left out. The future cost is the worth of the final water that a policy lacks beside the lower bound, and is negative where it leaves more. A penalty is the price set on missing a limit, not money spent.",
        "Os custos estão a valor presente, e omite-se a parcela que é 0 para todas. O custo futuro é o valor da água final que falta à política ante o limite inferior, e é negativo se ela deixa mais. A penalidade é o preço atribuído à violação, não uma despesa.",
      ),
    ),
  );
}

function worstYearsSection(comparison: PolicyComparison, completed: readonly CompletedYear[]): HTMLElement {
  const columns = columnsOf(comparison);
  const { unit, show } = costScale(columns);
  const rows = completed
    .toSorted((one, other) => other.cost - one.cost)
    .map(({ year, policies = [], lowerBound }) => [
      String(year),
      ...[...policies, ...(lowerBound ? [lowerBound] : [])].map(({ cost }, index) =>
        html(columns[index].worstYear.year === year ? "b" : "span", {}, show(cost)),
      ),
    ]);
  const worst = [
    say("Its own worst", "Seu pior ano"),
    ...columns.map(({ worstYear }) => html("b", {}, show(worstYear.cost), html("br", {}), `(${worstYear.year})`)),
  ];
  const reference = policyPhrase(comparison.reference);
  return section(
    "worst",
    say("Worst years", "Piores anos"),
    note(
      say(
        `Total cost in ${unit}, from the year in which ${reference} cost most. Each policy's worst is in bold.`,
        `Custo total em ${unit}, a partir do ano em que ${reference} custou mais. O pior de cada política está em negrito.`,
      ),
    ),
    table([yearNoun(), ...columns.map(({ title }) => title)], [worst, ...rows], { shown: 7 }),
  );
}
