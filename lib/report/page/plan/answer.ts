import { mean, sum } from "../../../case/sums.js";
import { nameOf } from "../../../plan/names.js";
import type { Plan } from "../../../plan/plan.js";
import { chart } from "../charts.js";
import { cards, grid, html, note, section, table, warning } from "../elements.js";
import { statusName } from "../terms.js";
import { amount, figure, monthNames, percent, say } from "../words.js";
import { costCards, costTable, penaltyTable } from "./costs.js";
import { gigawattHours, hasPrices, markets, matters, NEGLIGIBLE, total } from "./figures.js";
import { adjustmentTable, conflictTables, missTable } from "./limits.js";

export function answerSection(plan: Plan): HTMLElement {
  if (plan.status === "infeasible") return diagnosis(plan);
  const unfinished = say(
    "The solver stopped before the optimum. These figures are its last iterate: do not operate by them.",
    "O otimizador parou antes do ótimo. Estes valores são a última iteração: não opere por eles.",
  );
  const caseless = say(
    "This plan was saved without its case, so demand, limits and drawings are left out. Give the case with --case.",
    "Este plano foi salvo sem o caso, por isso faltam carga, limites e diagramas. Informe o caso com --case.",
  );
  return section(
    "answer",
    say("Summary", "Resumo"),
    !hasPrices(plan) && plan.status !== "simulated" && warning(unfinished),
    !plan.case && note(caseless),
    headlines(plan),
    grid(hasPrices(plan) && marginalCosts(plan), html("div", {}, costTable(plan), subsystemTable(plan))),
    ...penaltyTable(plan),
    ...missTable(plan, say("Hard limits broken", "Restrições rígidas violadas"), plan.conflicts),
    ...missTable(plan, say("Limits missed, dearest first", "Restrições violadas, por custo"), plan.missedLimits),
    ...adjustmentTable(plan),
  );
}

function diagnosis(plan: Plan): HTMLElement {
  const verdict = say(
    "Infeasible: no plan was found that keeps every hard limit. The curves below break them as little as the solver could; they are not a plan to operate by.",
    "Inviável: não se encontrou plano que respeite todas as restrições rígidas. As curvas abaixo as violam o mínimo que o otimizador conseguiu; não são um plano de operação.",
  );
  return section("answer", say("Diagnosis", "Diagnóstico"), warning(verdict), ...conflictTables(plan));
}

function headlines(plan: Plan): HTMLElement {
  const deficit = total(plan, ...plan.subsystems.map((subsystem) => subsystem.deficit));
  const shortMonths = deficit.filter((power) => power > NEGLIGIBLE).length;
  const stored = sum(plan.subsystems.map(({ storedEnergy }) => storedEnergy.at(-1) ?? 0));
  const capacity = sum(plan.subsystems.map(({ maxStoredEnergy }) => maxStoredEnergy.at(-1) ?? 0));
  const misses = [...plan.missedLimits, ...plan.conflicts];
  const { months } = plan.horizon;
  const counted = misses.some(({ level }) => level !== undefined)
    ? say("counted in each month and level", "contadas a cada mês e patamar")
    : say("counted in each month", "contadas a cada mês");
  return cards(
    {
      label: say("Status", "Situação"),
      value: statusName(plan.status).replace(/^./, (initial) => initial.toUpperCase()),
      detail: `${figure(plan.iterations)} ${say("iterations", "iterações")}, ${amount(plan.solveSeconds)} s`,
      isAlarming: !hasPrices(plan) && plan.status !== "simulated",
    },
    ...costCards(plan),
    {
      label: say("Deficit", "Déficit"),
      value: shortMonths > 0 ? `${amount(gigawattHours(plan, deficit))} GWh` : say("None", "Nenhum"),
      detail:
        shortMonths > 0 ? say(`in ${shortMonths} of ${months} months`, `em ${shortMonths} de ${months} meses`) : "",
      isAlarming: shortMonths > 0,
    },
    {
      label: say("Final stored energy", "EARM final"),
      value: capacity > 0 ? percent(stored / capacity, 1) : "–",
      detail: `${figure(stored)} ${say("MW-month", "MWmês")}`,
    },
    {
      label: say("Limits missed", "Restrições violadas"),
      value: misses.length > 0 ? figure(misses.length) : say("None", "Nenhuma"),
      detail: misses.length > 0 ? counted : "",
      isAlarming: misses.length > 0,
    },
  );
}

function marginalCosts(plan: Plan): HTMLElement {
  const curves = markets(plan).map(({ id, marginalCost }) => ({
    name: nameOf(plan, "subsystems", id),
    values: marginalCost.map((price) => Math.round(100 * price) / 100),
  }));
  const title = say("Marginal cost", "Custo marginal de operação (CMO)");
  const free = say(
    "Zero in every month: one more MW of demand would cost nothing.",
    "Nulo em todos os meses: um MW a mais de carga não teria custo.",
  );
  return html(
    "div",
    {},
    chart({ title, unit: "R$/MWh", labels: monthNames(plan.horizon), curves }),
    curves.every(({ values }) => values.every((price) => price === 0)) && note(free),
  );
}

function subsystemTable(plan: Plan): HTMLElement {
  const price = (value: number) => (hasPrices(plan) ? figure(value, 2) : "–");
  return table(
    [
      say("Subsystem", "Subsistema"),
      say("Mean marginal cost (R$/MWh)", "CMO médio (R$/MWh)"),
      say("Highest (R$/MWh)", "CMO máximo (R$/MWh)"),
      say("Deficit (GWh)", "Déficit (GWh)"),
    ],
    markets(plan).map(({ id, marginalCost, deficit }) => [
      nameOf(plan, "subsystems", id),
      price(mean(marginalCost)),
      price(Math.max(...marginalCost)),
      amount(matters(deficit) ? gigawattHours(plan, deficit) : 0),
    ]),
  );
}
