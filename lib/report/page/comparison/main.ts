import { costStatement, operatingCostOf } from "../../../plan/costs.js";
import type { ComparisonView, Side } from "../../comparison.js";
import { type Child, cards, grid, note, section, table, warning } from "../elements.js";
import { showPage } from "../shell.js";
import { costTitle, spanName, statusName, systemTerms } from "../terms.js";
import { figure, money, monthNames, percent, say } from "../words.js";
import { moveViews, pairChart, signed } from "./moves.js";

const LETTERS = ["A", "B"];
const MOST_UNMATCHED_SHOWN = 20;
const TOTALS = ["storedEnergy", "thermalGeneration", "hydroGeneration", "deficit"] as const;

showPage<ComparisonView>((view) => {
  const { sides, shared } = view;
  const summary = section("summary", say("Summary", "Resumo"), ...sides.flatMap(caveats), ...costs(view));
  const title = say("Comparison of two plans", "Comparação de dois planos");
  if (!shared) {
    const subtitle = say("The two plans have no month in common.", "Os dois planos não têm nenhum mês em comum.");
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
      section("moves", say("Largest moves", "Maiores variações"), ...moveViews(view, labels)),
      section("system", say("System", "Sistema"), grid(...totals)),
    ],
  };
});

function caveats({ status, unmatched }: Side, index: number): Child[] {
  const [letter, state] = [LETTERS[index], statusName(status)];
  const hidden = unmatched.length - MOST_UNMATCHED_SHOWN;
  const alone = unmatched.slice(0, MOST_UNMATCHED_SHOWN).join(", ") + (hidden > 0 ? ` (+${figure(hidden)})` : "");
  return [
    status !== "optimal" &&
      warning(say(`${letter} is not an optimal plan (${state}).`, `${letter} não é um plano ótimo (${state}).`)),
    unmatched.length > 0 &&
      note(say(`Only in ${letter}, and not compared: ${alone}`, `Só em ${letter}, sem comparação: ${alone}`)),
  ];
}

function costs({ sides, sources, sameHorizon }: ComparisonView): Child[] {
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
  return [cards(...plans, change), table([say("Cost, R$", "Custo, R$"), "A", "B", "B − A"], rows)];
}
