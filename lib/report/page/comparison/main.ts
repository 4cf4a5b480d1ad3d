import { costStatement, operatingCostOf } from "../../../plan/costs.js";
import type { ComparisonView, Side } from "../../comparison.js";
import { type Child, cards, grid, note, section, table, warning } from "../elements.js";
import { showPage } from "../shell.js";
import { costTitle, scenariosName, spanName, statusName, systemTerms } from "../terms.js";
import { figure, money, monthNames, percent, say, signed } from "../words.js";
import { firstMonthSection } from "./first-month.js";
import { moveViews, pairChart } from "./moves.js";

const LETTERS = ["A", "B"];
const MOST_UNMATCHED_SHOWN = 20;
const TOTALS = ["storedEnergy", "thermalGeneration", "hydroGeneration", "deficit"] as const;

showPage<ComparisonView>((view) => {
  const { sides, shared } = view;
  const unlike = view.caveats.map(({ words, voidsCosts }) => (voidsCosts ? warning : note)(say(...words)));
  const summary = section("summary", say("Summary", "Resumo"), ...sides.flatMap(caveats), ...unlike, ...costs(view));
  const hedges = sides.filter(({ hedge }) => hedge).length;
  const title = [
    say("Comparison of two plans", "Comparação de dois planos"),
    say("Comparison of a plan and a hedge", "Comparação de um plano e um hedge"),
    say("Comparison of two hedges", "Comparação de dois hedges"),
  ][hedges];
  if (!shared) {
    const subtitle = say("The two have no month in common.", "Os dois não têm nenhum mês em comum.");
    return { title, subtitle, sections: [summary] };
  }
  const labels = monthNames(shared);
  const totals = TOTALS.map((quantity) =>
    pairChart(
      systemTerms()[quantity],
      labels,
      sides.map(({ system }) => system[quantity]),
    ),
  );
  return {
    title,
    subtitle: `${say("What moved from A to B", "O que mudou de A para B")} · ${spanName(shared)}`,
    sections: [
      summary,
      firstMonthSection(view, labels[0]),
      section("moves", say("Largest moves", "Maiores variações"), ...moveViews(view, labels)),
      section("system", say("System", "Sistema"), grid(...totals)),
    ],
  };
});

function caveats({ status, unmatched, hedge, horizon }: Side, index: number): Child[] {
  const [letter, state] = [LETTERS[index], statusName(status)];
  const hidden = unmatched.length - MOST_UNMATCHED_SHOWN;
  const alone = unmatched.slice(0, MOST_UNMATCHED_SHOWN).join(", ") + (hidden > 0 ? ` (+${figure(hidden)})` : "");
  return [
    status !== "optimal" &&
      warning(say(`${letter} is not an optimal plan (${state}).`, `${letter} não é um plano ótimo (${state}).`)),
    status === "optimal" && hedge && note(`${letter} ${hedgeReading(hedge, horizon)}`),
    unmatched.length > 0 &&
      note(say(`Only in ${letter}, and not compared: ${alone}`, `Só em ${letter}, sem comparação: ${alone}`)),
  ];
}

function hedgeReading({ scenarios, sharedMonths }: NonNullable<Side["hedge"]>, { start }: Side["horizon"]): string {
  const kind = `${say("is a hedge over", "é um hedge com")} ${scenariosName(scenarios)}.`;
  if (sharedMonths === 0) {
    return `${kind} ${say("Its figures are probability-weighted means.", "Seus valores são médias ponderadas pelas probabilidades.")}`;
  }
  const decided = spanName({ start, months: sharedMonths });
  return say(
    `${kind} Its figures for ${decided} are its decision; later ones, and its costs, are probability-weighted means.`,
    `${kind} Os valores de ${decided} são sua decisão; os seguintes, e os custos, são médias ponderadas pelas probabilidades.`,
  );
}

function costs({ sides, sources, sameHorizon, caveats }: ComparisonView): Child[] {
  const plans = sides.map(({ name, costBreakdown, horizon, status }, index) => ({
    label: `${LETTERS[index]}: ${sources?.[index] ?? name}`,
    value: money(operatingCostOf(costBreakdown)),
    detail: [
      say("Operating cost", "Custo de operação"),
      ...(sources ? [name] : []),
      spanName(horizon),
      statusName(status),
    ].join(" · "),
    isAlarming: status !== "optimal",
  }));
  if (!sameHorizon) {
    const caution = say(
      "The plans cover different months, so their costs cannot be compared.",
      "Os planos cobrem meses diferentes, e seus custos não são comparáveis.",
    );
    return [warning(caution), cards(...plans)];
  }
  if (caveats.some(({ voidsCosts }) => voidsCosts)) return [cards(...plans)];
  const [before, after] = sides;
  const [from, to] = sides.map(({ costBreakdown }) => operatingCostOf(costBreakdown));
  const change = {
    label: say("Change in operating cost, B − A", "Variação do custo de operação, B − A"),
    value: signed(to - from, money),
    detail: from >= 1 ? signed(to / from - 1, (share) => percent(share, 2)) : "",
  };
  const rows = costStatement(before, after).map(([one, other]) => [
    costTitle(one),
    figure(one.amount),
    figure(other.amount),
    signed(other.amount - one.amount, figure),
  ]);
  const [one, other] = sides.map(({ cost, hedge }) => hedge?.cost ?? cost);
  if (Math.abs(one - before.cost) >= 1 || Math.abs(other - after.cost) >= 1) {
    const title = costTitle({ title: ["Risk-adjusted cost", "Custo ajustado ao risco"], isPart: false });
    rows.push([title, figure(one), figure(other), signed(other - one, figure)]);
  }
  return [cards(...plans, change), table([say("Cost, R$", "Custo, R$"), "A", "B", "B − A"], rows)];
}
