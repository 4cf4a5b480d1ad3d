import type { HedgeView } from "../../hedge-view.js";
import { section, table } from "../elements.js";
import { scenariosName, spanName } from "../terms.js";
import { amount, figure, monthName, percent, say } from "../words.js";

export function assumptionsSection(hedge: HedgeView): HTMLElement {
  const { horizon, sharedMonths, levelMonths, assumptions } = hedge;
  const firstMonths = (months: number) => (months > 0 ? spanName({ ...horizon, months }) : say("None", "Nenhum"));
  const rows = [
    [say("Scenarios", "Cenários"), scenarioWords(hedge.scenarioCount, assumptions)],
    [say("Recent inflows", "Afluências recentes"), recentPast(assumptions)],
    [say("First month's inflows", "Afluências do primeiro mês"), firstInflows(assumptions)],
    [say("Months with one decision", "Meses com decisão única"), firstMonths(sharedMonths)],
    [say("Months with load levels", "Meses com patamares"), firstMonths(levelMonths)],
    [say("Risk", "Risco"), aversion(hedge)],
    [say("Water left at the end", "Água que resta no fim"), ending(hedge)],
  ];
  const stated = rows.filter(([, text]) => text !== undefined);
  return section("assumptions", say("Assumptions", "Premissas"), table([], stated, { textColumns: 2 }));
}

/** For the page's heading, so that no figure is read without knowing what it rests on. */
export function scenarioSource({ scenarioCount, assumptions, origin }: HedgeView): string {
  const count = scenariosName(scenarioCount);
  if (assumptions.scenarios !== "given") return `${count} ${say("drawn from the record", "a partir do histórico")}`;
  const file = origin?.tables.findLast(({ role }) => role === "scenarios");
  return file ? `${count} ${say("from", "de")} ${file.name}` : count;
}

export function scenarioWords(
  scenarioCount: number,
  { scenarios, drawn, seed }: Pick<HedgeView["assumptions"], "scenarios" | "drawn" | "seed">,
): string {
  const source = {
    given: say("given by the user", "fornecidos pelo usuário"),
    parpa: say(
      "synthetic, from a PAR(p)-A model of the inflow record",
      "sintéticos, de um modelo PAR(p)-A ajustado ao histórico de vazões",
    ),
    years: say("rescaled from the years on record", "reescalados a partir dos anos do histórico"),
  }[scenarios];
  const isReduced = drawn !== undefined && drawn > scenarioCount;
  return [
    `${scenariosName(scenarioCount)}: ${source}.`,
    isReduced && say(`They represent a sample of ${figure(drawn)}.`, `Representam uma amostra de ${figure(drawn)}.`),
    seed !== undefined && `${say("Seed", "Semente")} ${seed}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function recentPast({ recentInflow, scenarios }: HedgeView["assumptions"]): string | undefined {
  if (recentInflow === undefined) return scenarios === "given" ? undefined : say("Not known", "Desconhecidas");
  return `${percent(recentInflow)} ${say("of the long-term mean, in energy", "da média de longo termo (MLT), em energia")}`;
}

function firstInflows({ firstMonth }: HedgeView["assumptions"]): string | undefined {
  const sources = {
    forecast: say("The forecast that was given", "A previsão fornecida"),
    mixed: say(
      "The forecast where one was given, and elsewhere their mean, given the recent past",
      "A previsão onde foi fornecida e, nas demais usinas, a média condicionada ao passado recente",
    ),
    conditionedMean: say("Their mean, given the recent past", "A média condicionada ao passado recente"),
  };
  return firstMonth && sources[firstMonth];
}

export function aversion({ risk }: Pick<HedgeView, "risk">): string {
  if (!risk?.lambda) return say("Neutral: the mean cost is minimised.", "Neutro: minimiza-se o custo médio.");
  const [tail, weight, rest] = [risk.alpha, risk.lambda, 1 - risk.lambda].map((share) => `${amount(100 * share)}%`);
  return say(
    `CVaR: the mean of the dearest ${tail} of the scenarios weighs ${weight}, and the mean of all weighs ${rest}. It applies once, to the whole cost. NEWAVE's is nested month by month, and so more averse with the same figures.`,
    `CVaR: a média dos ${tail} de cenários mais caros pesa ${weight}, e a média de todos pesa ${rest}. Aplica-se uma só vez, ao custo total. O do NEWAVE é aninhado mês a mês, e por isso mais avesso com os mesmos parâmetros.`,
  );
}

function ending({ assumptions, cuts, hasFinalVolumes }: HedgeView): string {
  const count = figure(cuts);
  const floors = say("The case sets least final volumes.", "O caso fixa volumes finais mínimos.");
  const worthless = say(
    "It has no value, so the last months may empty the reservoirs.",
    "Não tem valor, e os últimos meses podem esvaziar os reservatórios.",
  );
  if (cuts === 0 && assumptions.ending === "computed")
    return say("The run stopped before its value was worked out.", "A execução parou antes de calcular seu valor.");
  if (cuts === 0) return hasFinalVolumes ? floors : worthless;
  const valued =
    assumptions.ending === "computed"
      ? say(
          `Valued by a future cost worked out from plans of the following years (cuts: ${count}).`,
          `Valorada por um custo futuro calculado com planos dos anos seguintes (cortes: ${count}).`,
        )
      : say(
          `Valued by the case's future cost (cuts: ${count}).`,
          `Valorada pelo custo futuro do caso (cortes: ${count}).`,
        );
  return [valued, ...endingPlans(assumptions), ...(hasFinalVolumes ? [floors] : [])].join(" ");
}

function endingPlans({ endingPlans: plans }: HedgeView["assumptions"]): string[] {
  if (!plans) return [];
  const [count, failed, until] = [figure(plans.count), figure(plans.failed), monthName(plans.until)];
  const made = say(`There were ${count} plans, up to ${until}.`, `Foram ${count} planos, até ${until}.`);
  const replaced = say(
    `Of those, ${failed} did not end optimal, and a neighbouring plan stood in.`,
    `Desses, ${failed} sem solução ótima, com um plano vizinho em seu lugar.`,
  );
  return plans.failed > 0 ? [made, replaced] : [made];
}
