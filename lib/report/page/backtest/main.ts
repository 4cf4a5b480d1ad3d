import { costsOf } from "../../../plan/costs.js";
import type { Backtest, CompletedYear } from "../../../planning/backtest/result.js";
import type { MemberView } from "../../hedge-view.js";
import { chart } from "../charts.js";
import { type Child, chooser, grid, note, section, warning } from "../elements.js";
import { originSection } from "../origin.js";
import { showPage } from "../shell.js";
import { fanSections } from "../study/fans.js";
import { memberCosts } from "../study/members.js";
import { headline, leftOut, type Statistics, shownSubsystems } from "../study/statistics.js";
import { spanName, systemTerms } from "../terms.js";
import { figure, monthNames, say } from "../words.js";

showPage<Backtest>((backtest) => {
  const { name, horizon, statistics, members } = backtest;
  const noun = say("Inflow year", "Ano hidrológico");
  const labels = monthNames(horizon);
  const completed = members.filter((member) => member.status === "completed");
  const failed = members.filter((member) => member.status !== "completed");
  const summary = section(
    "summary",
    say("Summary", "Resumo"),
    ...leftOut(
      noun,
      failed.map(({ year, status, reason }) => [String(year), status, reason]),
      members.length,
    ),
    ...caveats(completed),
    ...(statistics ? headline(statistics, completed.map(asMember)) : []),
    note(method(backtest)),
  );
  const years = completed.map(({ year }) => String(year));
  const details = statistics && [
    section("members", say("Years", "Anos"), ...memberCosts(noun, completed.map(asMember))),
    section(
      "year",
      say("Planned and realised", "Previsto e realizado"),
      chooser(noun, years, (index) => [yearCharts(completed[index], statistics, labels)]),
    ),
    ...fanSections(statistics, labels),
  ];
  const [some, all] = [figure(completed.length), figure(members.length)];
  const done = say(`${some} of ${all} years completed`, `${some} de ${all} anos concluídos`);
  return {
    title: name,
    subtitle: ["Backtest", spanName(horizon), done].join(" · "),
    sections: [summary, ...(details ?? []), originSection(backtest.origin)],
  };
});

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

function caveats(completed: readonly CompletedYear[]): Child[] {
  const listed = (test: (member: CompletedYear) => boolean) =>
    completed
      .filter(test)
      .map(({ year }) => year)
      .join(", ");
  const broken = listed(({ hardLimitsMissed }) => hardLimitsMissed.length > 0);
  const early = listed(({ fittedTo }) => fittedTo === "otherYears");
  return [
    broken !== "" &&
      warning(
        say(
          `The cost leaves out hard limits that were broken in ${broken}.`,
          `O custo não inclui as restrições rígidas violadas em ${broken}.`,
        ),
      ),
    early !== "" &&
      note(
        say(
          `Too early in the record for a fit to the past alone, so fitted to all the months not tested: ${early}.`,
          `Sem histórico anterior suficiente, o ajuste usou todos os meses não testados: ${early}.`,
        ),
      ),
  ];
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
