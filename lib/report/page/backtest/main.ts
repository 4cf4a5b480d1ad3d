import { costsOf } from "../../../plan/costs.js";
import type { Backtest, CompletedYear } from "../../../planning/backtest/result.js";
import type { MemberView } from "../../hedge-view.js";
import { chart } from "../charts.js";
import { type Child, chooser, grid, note, section } from "../elements.js";
import { originSection } from "../origin.js";
import { showPage } from "../shell.js";
import { fanSections } from "../study/fans.js";
import { memberCosts } from "../study/members.js";
import { headline, type Statistics, shownSubsystems } from "../study/statistics.js";
import { spanName, systemTerms } from "../terms.js";
import { figure, monthNames, say } from "../words.js";
import { caveats, yearNoun } from "./caveats.js";
import { policySections } from "./policies.js";

showPage<Backtest>((backtest) => {
  const { name, horizon, comparison, members } = backtest;
  const completed = members.filter((member) => member.status === "completed");
  const [some, all] = [figure(completed.length), figure(members.length)];
  const done = say(`${some} of ${all} years completed`, `${some} de ${all} anos concluídos`);
  const kind = comparison ? say("Backtest of policies", "Backtest de políticas") : "Backtest";
  const sections = comparison
    ? policySections(backtest, comparison, completed)
    : forecasterSections(backtest, completed);
  return {
    title: name,
    subtitle: [kind, spanName(horizon), done].join(" · "),
    sections: [...sections, originSection(backtest.origin)],
  };
});

function forecasterSections(backtest: Backtest, completed: readonly CompletedYear[]): Child[] {
  const { horizon, statistics } = backtest;
  const labels = monthNames(horizon);
  const summary = section(
    "summary",
    say("Summary", "Resumo"),
    ...caveats(backtest, completed),
    ...(statistics ? headline(statistics, completed.map(asMember)) : []),
    note(method(backtest)),
  );
  if (!statistics) return [summary];
  const years = completed.map(({ year }) => String(year));
  return [
    summary,
    section("members", say("Years", "Anos"), ...memberCosts(yearNoun(), completed.map(asMember))),
    section(
      "year",
      say("Planned and realised", "Previsto e realizado"),
      chooser(yearNoun(), years, (index) => [yearCharts(completed[index], statistics, labels)]),
    ),
    ...fanSections(statistics, labels),
  ];
}

function asMember({ year, cost, costBreakdown, subsystems }: CompletedYear): MemberView {
  return { scenario: String(year), cost, penalties: costsOf({ costBreakdown }).penalties, subsystems };
}

function method({ forecaster, lookAheadMonths }: Backtest): string {
  const forecast = {
    mean: say("each month's mean inflow", "a média de longo termo (MLT)"),
    autoregressive: say("a periodic autoregressive model", "um modelo autorregressivo periódico"),
    perfect: say(
      "perfect foresight, a bound that no real operation reaches",
      "previsão perfeita, um limite que nenhuma operação real alcança",
    ),
  }[forecaster];
  return say(
    `Replanned every month, over a ${lookAheadMonths}-month look-ahead, with ${forecast}.`,
    `Replanejado todo mês, com horizonte de ${lookAheadMonths} ${lookAheadMonths === 1 ? "mês" : "meses"} e ${forecast}.`,
  );
}

function yearCharts({ subsystems }: CompletedYear, statistics: Statistics, labels: string[]): HTMLElement {
  const { storedEnergy, marginalCost } = systemTerms();
  const total = (quantity: "storedEnergy" | "plannedStoredEnergy") =>
    labels.map((_, month) => subsystems.reduce((sum, subsystem) => sum + subsystem[quantity][month], 0));
  const storage = [
    { name: say("Realised", "Realizado"), values: total("storedEnergy") },
    { name: say("Planned at the month's start", "Previsto no início do mês"), values: total("plannedStoredEnergy") },
    { name: say("Maximum", "Máxima"), values: statistics.system.maxStoredEnergy, style: "limit" as const },
  ];
  const prices = shownSubsystems(statistics).map(({ id, name = id }) => ({
    name,
    values: subsystems.find((subsystem) => subsystem.id === id)?.marginalCost ?? [],
  }));
  return grid(chart({ ...storedEnergy, labels, curves: storage }), chart({ ...marginalCost, labels, curves: prices }));
}
