import { operatingCostOf } from "../../../plan/costs.js";
import type { HedgeView, Outcome } from "../../hedge-view.js";
import { type Card, type Child, cards, chooser, grid, note, section } from "../elements.js";
import { costTable, penaltyTable } from "../plan/costs.js";
import { fanCharts, percentileNote } from "../study/fans.js";
import { memberCosts } from "../study/members.js";
import { riskCard, type Statistics, shownSubsystems, subsystemMeans } from "../study/statistics.js";
import { money, monthNames, percent, say } from "../words.js";

export function outlookSections(hedge: HedgeView, { statistics, expected, members }: Outcome): Child[] {
  const foresight = say(
    "Once a scenario parts from the others, its plan knows its inflows. Real operation would cost more and risk more deficit.",
    "Depois que um cenário se separa dos demais, seu plano conhece as afluências. A operação real teria custo e risco de déficit maiores.",
  );
  const costs = { ...expected, case: hedge.case };
  const means = say(
    "The costs below are means over the scenarios, weighted by their probabilities.",
    "Os custos abaixo são médias dos cenários, ponderadas pelas probabilidades.",
  );
  return [
    statistics &&
      section(
        "outlook",
        say("Outlook", "Perspectiva"),
        cards(riskCard(statistics.system), ...storageCards(statistics), ...costCards(hedge, expected)),
        note(foresight),
        fans(statistics, monthNames(hedge.horizon)),
        percentileNote(),
        subsystemMeans(statistics),
      ),
    section(
      "members",
      say("Scenarios", "Cenários"),
      ...memberCosts(say("Scenario", "Cenário"), members),
      note(means),
      grid(costTable(costs)),
      ...penaltyTable(costs),
    ),
  ];
}

function storageCards({ system: { storedEnergy, maxStoredEnergy } }: Statistics): Card[] {
  const capacity = maxStoredEnergy.at(-1) ?? 0;
  const final = (values: number[]) => percent((values.at(-1) ?? 0) / capacity, 1);
  const card = {
    label: say("Final storage, median", "EARM final, mediana"),
    value: final(storedEnergy.p50),
    detail: `P5 ${final(storedEnergy.p5)} · P95 ${final(storedEnergy.p95)}`,
  };
  return capacity > 0 ? [card] : [];
}

function costCards({ cost, expectedCost, risk }: HedgeView, { costBreakdown }: Outcome["expected"]): Card[] {
  const operating = {
    label: say("Expected operating cost", "Custo de operação esperado"),
    value: money(operatingCostOf(costBreakdown)),
    detail: say("fuel and deficit", "combustível e déficit"),
  };
  const total = {
    label: say("Expected total cost", "Custo total esperado"),
    value: money(expectedCost),
    detail: risk?.lambda ? `${say("adjusted for risk", "ajustado ao risco")}: ${money(cost)}` : "",
  };
  if (money(expectedCost) !== operating.value) return [operating, total];
  const averse = { label: say("Risk-adjusted cost", "Custo ajustado ao risco"), value: money(cost) };
  return risk?.lambda ? [operating, averse] : [operating];
}

function fans(statistics: Statistics, labels: string[]): HTMLElement {
  const subsystems = shownSubsystems(statistics);
  if (subsystems.length < 2) return fanCharts(statistics.system, labels);
  const names = [say("Whole system", "Sistema inteiro"), ...subsystems.map(({ id, name }) => name ?? id)];
  const regions = [statistics.system, ...subsystems];
  return chooser(say("Show", "Mostrar"), names, (index) => [fanCharts(regions[index], labels)]);
}
