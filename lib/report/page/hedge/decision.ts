import { nameOf } from "../../../plan/names.js";
import type { DecisionView } from "../../decision-view.js";
import type { HedgeView, Outcome } from "../../hedge-view.js";
import { type Child, cards, grid, html, note, section, table, warning } from "../elements.js";
import { NEGLIGIBLE } from "../plan/figures.js";
import { byLimit, placeHeaders, placeOf } from "../plan/limits.js";
import { heading, levelName, systemTerms } from "../terms.js";
import { figure, monthName, percent, say } from "../words.js";
import { reservoirTable, thermalTables } from "./plants.js";

type Storage = Pick<DecisionView["system"], "storedEnergy" | "maxStoredEnergy">;

const fullness = ({ storedEnergy, maxStoredEnergy }: Storage): string =>
  maxStoredEnergy > 0 ? percent(storedEnergy / maxStoredEnergy, 1) : "–";

export function decisionSection(hedge: HedgeView, { decision }: Outcome): HTMLElement {
  if (!decision) {
    const unshared = say(
      "The scenarios differ from the first month on, so they have no decision in common. Give them all the same inflows in the first month.",
      "Os cenários diferem desde o primeiro mês, por isso não têm decisão em comum. Dê a todos as mesmas afluências no primeiro mês.",
    );
    return section("decision", say("Decision", "Decisão"), warning(unshared));
  }
  return section(
    "decision",
    `${say("Decision for", "Decisão para")} ${monthName(decision.month)}`,
    ...nothingHedged(hedge),
    headlines(decision),
    ...subsystemTables(decision),
    ...thermalTables(hedge, decision),
    ...reservoirTable(hedge, decision),
    ...missedLimits(hedge, decision),
  );
}

function nothingHedged({ sharedMonths, horizon, assumptions }: HedgeView): HTMLElement[] {
  if (sharedMonths < horizon.months) return [];
  const fact = say(
    "Nothing is hedged within the horizon, as the scenarios have the same inflows in every month.",
    "Não há hedge dentro do horizonte, pois os cenários têm as mesmas afluências em todos os meses.",
  );
  const advice =
    assumptions.firstMonth === "forecast"
      ? say(
          "The forecast covers them all. Give it for fewer months, or hedge over more.",
          "A previsão cobre todos eles. Forneça-a para menos meses, ou alongue o horizonte.",
        )
      : say(
          "To hedge, the scenarios must differ in a month after the first.",
          "Para haver hedge, os cenários devem diferir em algum mês após o primeiro.",
        );
  return [warning(`${fact} ${advice}`)];
}

function headlines({ system, running }: DecisionView): HTMLElement {
  const { marginalCost, thermalGeneration, storedEnergy } = systemTerms();
  const dispatched = figure(running.filter(({ state }) => state === "dispatched").length);
  const isShort = system.deficit > NEGLIGIBLE;
  return cards(
    {
      label: marginalCost.title,
      value: `${figure(system.marginalCost, 2)} R$/MWh`,
      detail: say("weighted by demand", "ponderado pela carga"),
    },
    {
      label: thermalGeneration.title,
      value: `${figure(system.thermalGeneration)} ${thermalGeneration.unit}`,
      detail: say(`plants above their minimum: ${dispatched}`, `usinas acima do mínimo: ${dispatched}`),
    },
    {
      label: say("Storage at the month's end", "EARM no fim do mês"),
      value: fullness(system),
      detail: `${figure(system.storedEnergy)} ${storedEnergy.unit}`,
    },
    {
      label: say("Deficit", "Déficit"),
      value: isShort ? `${figure(system.deficit, 1)} ${thermalGeneration.unit}` : say("None", "Nenhum"),
      isAlarming: isShort,
    },
  );
}

function subsystemTables({ levels, subsystems, system }: DecisionView): Child[] {
  const terms = systemTerms();
  const subsystem = say("Subsystem", "Subsistema");
  const prices = table(
    [subsystem, ...levels.map(levelName), say("Month's mean", "Média do mês")],
    subsystems.map(({ name, levelCosts, marginalCost }) => [
      name,
      ...levelCosts.map((price) => figure(price, 2)),
      html("b", {}, figure(marginalCost, 2)),
    ]),
  );
  const sources = (["hydroGeneration", "thermalGeneration", "deficit"] as const).filter(
    (source) => source !== "deficit" || system.deficit > NEGLIGIBLE,
  );
  const titles = {
    hydroGeneration: say("Hydro", "Hidráulica"),
    thermalGeneration: say("Thermal", "Térmica"),
    deficit: terms.deficit.title,
  };
  const supply = table(
    [
      subsystem,
      ...sources.map((source) => heading({ ...terms[source], title: titles[source] })),
      say("Storage", "EARM"),
    ],
    subsystems.map((each) => [each.name, ...sources.map((source) => figure(each[source])), fullness(each)]),
  );
  const free = say(
    "Zero everywhere: one more MW of demand this month would cost nothing in any of these scenarios.",
    "Nulo em toda parte: um MW a mais de carga neste mês não teria custo em nenhum destes cenários.",
  );
  const isFree = subsystems.every(({ marginalCost }) => Math.abs(marginalCost) < 0.005);
  return [
    grid(
      html("div", {}, html("h3", {}, heading(terms.marginalCost)), prices, isFree && note(free)),
      html("div", {}, html("h3", {}, say("Supply", "Atendimento")), supply),
    ),
  ];
}

function missedLimits(hedge: HedgeView, { missedLimits, levels }: DecisionView): Child[] {
  const rows = byLimit(missedLimits).map(({ all, worst, size }) => {
    const missed = all.flatMap(({ level }) => (level === undefined ? [] : nameOf(hedge, "loadLevels", level)));
    const isThroughout = missed.length === 0 || missed.length === levels.length;
    const when = isThroughout ? say("All month", "O mês todo") : missed.map(levelName).join(", ");
    return [...placeOf(hedge, worst), when, size];
  });
  const headers = [...placeHeaders(), say("When", "Quando"), say("Missed by, at most", "Maior violação")];
  const title = html("h3", {}, say("Limits missed this month", "Restrições violadas neste mês"));
  return rows.length > 0 ? [title, table(headers, rows, { textColumns: 3, shown: 5 })] : [];
}
