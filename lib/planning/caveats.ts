// What the figures of two plans, A and B, do not show, and what would mislead whoever sets them side by side.

import { isDeepStrictEqual } from "node:util";
import type { Case } from "../case/case.js";
import { sum } from "../case/sums.js";
import type { Words } from "../plan/limits.js";
import { levelsOf } from "../plan/names.js";
import { caseMismatch, type Plan, penaltyCostOf } from "../plan/plan.js";
import { costAtRate } from "../plan/rediscount.js";
import { meanCost } from "../plan/risk.js";
import { expectedPlanOf, isHedge } from "./expected-plan.js";
import type { Hedge } from "./hedge/result.js";
import { redefinedIds, reversedLines } from "./matching.js";

export interface Caveat {
  readonly words: Words;
  /** Whether the difference between the two costs means nothing. */
  readonly voidsCosts?: boolean;
}

/** Of a cost: less than this is rounding. */
const ROUNDING = 1e-6;
/** Of the reservoirs' capacity: a smaller gap in storage is not worth a line. */
const NOTICEABLE_STORAGE = 0.01;
const MOST_IDS_SHOWN = 8;

const inBoth = (value: number, maximumFractionDigits = 0) =>
  ["en", "pt-BR"].map((locale) => value.toLocaleString(locale, { maximumFractionDigits }));
const when = (holds: unknown, ...words: Words): Caveat[] => (holds ? [{ words }] : []);

/** Caveats about costs are given only for the same horizon, as costs over other months are never compared. */
export function caveatsOf(first: Plan | Hedge, second: Plan | Hedge): Caveat[] {
  const [a, b] = [expectedPlanOf(first), expectedPlanOf(second)];
  const sameHorizon = isDeepStrictEqual({ ...a.horizon }, { ...b.horizon });
  if (!a.case || !b.case) {
    return when(
      true,
      "A plan lacks its case, so the discount rates and the lines' directions are not checked.",
      "Um plano não traz seu caso, e as taxas de desconto e os sentidos das linhas não são conferidos.",
    );
  }
  const [reversed, redefined] = [reversedLines(a, b), redefinedIds(a.case, b.case)].map(listOf);
  return [
    ...(sameHorizon ? [...rates(a, a.case, second, b.case), ...valuations(a, b), ...storage(a, b)] : []),
    ...when(
      sameHorizon && isHedge(first) && isHedge(second) && !isDeepStrictEqual(riskOf(a.case), riskOf(b.case)),
      "A and B weigh risk differently, so only their mean costs can be compared.",
      "A e B ponderam o risco de modos diferentes, e só seus custos médios são comparáveis.",
    ),
    ...when(
      (a.case.headAt ?? "average") !== (b.case.headAt ?? "average"),
      "A and B take the head at different points of the month (headAt), so the same water gives different power.",
      "A e B tomam a queda em pontos diferentes do mês (headAt), e a mesma água dá potências diferentes.",
    ),
    ...when(
      sameHorizon && levelsOf(a).months !== levelsOf(b).months,
      `Months with load levels: ${levelsOf(a).months} in A and ${levelsOf(b).months} in B. Monthly means hide the cost of the peak.`,
      `Meses com patamares de carga: ${levelsOf(a).months} em A e ${levelsOf(b).months} em B. Médias mensais ocultam o custo da ponta.`,
    ),
    ...when(
      reversed,
      `These lines have their ends swapped in B, and their flows are compared in A's direction: ${reversed}`,
      `Estas linhas têm os extremos trocados em B, e seus fluxos são comparados no sentido de A: ${reversed}`,
    ),
    ...when(
      redefined,
      `These ids stand for another plant, pair of ends or sum in B than in A: ${redefined}`,
      `Estes ids designam em B outra usina, outros extremos ou outra soma que em A: ${redefined}`,
    ),
  ];
}

const riskOf = ({ risk }: Case) => (risk?.lambda ? [risk.alpha, risk.lambda] : []);

function listOf(ids: readonly string[]): string {
  const hidden = ids.length - MOST_IDS_SHOWN;
  return ids.slice(0, MOST_IDS_SHOWN).join(", ") + (hidden > 0 ? ` (+${hidden})` : "");
}

function rates(a: Plan, { annualDiscountRate: rate = 0 }: Case, b: Plan | Hedge, input: Case): Caveat[] {
  const { annualDiscountRate: ownRate = 0 } = input;
  if (Math.abs(rate - ownRate) < Number.EPSILON) return [];
  const [one, other] = [inBoth(100 * rate, 6), inBoth(100 * ownRate, 6)];
  const [english, portuguese] = restated(a.cost, b, input, rate) ?? ["", ""];
  const words: Words = [
    `A is discounted at ${one[0]} % a year and B at ${other[0]} %, so their costs cannot be compared.${english}`,
    `A é descontado a ${one[1]} % ao ano e B a ${other[1]} %, e seus custos não são comparáveis.${portuguese}`,
  ];
  return [{ words, voidsCosts: true }];
}

function restated(costOfA: number, b: Plan | Hedge, input: Case, rate: number): Words | undefined {
  const outcomes = isHedge(b) ? b.scenarios : [{ plan: b, probability: 1 }];
  if (outcomes.some(({ plan }) => caseMismatch(plan, input))) return undefined;
  const costAt = (each: number) =>
    meanCost(outcomes.map(({ plan, probability }) => ({ probability, cost: costAtRate(plan, input, each) })));
  // The means of a hedge's scenarios, for one, do not add up to its cost.
  const stated = isHedge(b) ? b.expectedCost : b.cost;
  if (!(Math.abs(costAt(input.annualDiscountRate ?? 0) - stated) <= ROUNDING * Math.abs(stated))) return undefined;

  const cost = costAt(rate);
  const [own, rival] = [inBoth(cost), inBoth(costOfA)];
  const isTie = Math.abs(cost - costOfA) <= ROUNDING * Math.abs(cost);
  const [english, portuguese] = cost > costOfA ? ["dearer", "caro"] : ["cheaper", "barato"];
  return [
    ` At A's rate, B costs R$ ${own[0]} against A's R$ ${rival[0]}${isTie ? "" : `, and is the ${english} plan`}.`,
    ` À taxa de A, B custa R$ ${own[1]} contra R$ ${rival[1]} de A${isTie ? "" : `, e é o plano mais ${portuguese}`}.`,
  ];
}

function valuations(a: Plan, b: Plan): Caveat[] {
  const differ = (part: (input: Case) => unknown) => a.case && b.case && !isDeepStrictEqual(part(a.case), part(b.case));
  const pays = (part: (plan: Plan) => number) => [a, b].some((plan) => part(plan) > ROUNDING * Math.abs(plan.cost));
  const shared = new Set(a.groupLimits?.map(({ id }) => id).filter((id) => b.groupLimits?.some((it) => it.id === id)));
  const pricesOf = ({ penalties, groupLimits = [] }: Case) => [
    new Map(Object.entries(penalties ?? {}).filter(([, price]) => price !== undefined)),
    new Map(groupLimits.filter(({ id }) => shared.has(id)).map(({ id, penalty }) => [id, penalty])),
  ];
  return [
    ...when(
      differ(({ futureCost = [] }) => futureCost),
      "A and B have different future cost functions, so their total costs do not value the water that is left alike.",
      "A e B têm funções de custo futuro diferentes, e seus custos totais não valoram igualmente a água que resta.",
    ),
    ...when(
      pays(({ costBreakdown }) => penaltyCostOf(costBreakdown)) && differ(pricesOf),
      "A and B set different prices on missed limits, so their penalties cannot be compared.",
      "A e B dão preços diferentes aos limites violados, e suas penalidades não são comparáveis.",
    ),
  ];
}

/** A plan is cheaper if it is given more water, or leaves less. */
function storage(a: Plan, b: Plan): Caveat[] {
  const atEnd = ({ subsystems }: Plan, field: "storedEnergy" | "maxStoredEnergy") =>
    sum(subsystems.map((subsystem) => subsystem[field].at(-1) ?? 0));
  const gap = atEnd(b, "storedEnergy") - atEnd(a, "storedEnergy");
  const [size, isMore] = [inBoth(Math.abs(gap)), gap > 0];
  const starts = new Map(a.case?.hydroPlants.map(({ id, initialVolume }) => [id, initialVolume]));
  const moved = (b.case?.hydroPlants ?? []).filter(
    ({ id, initialVolume }) =>
      Math.abs((starts.get(id) ?? initialVolume) - initialVolume) > NOTICEABLE_STORAGE * Math.abs(initialVolume),
  );
  const ids = listOf(moved.map(({ id }) => id));
  return [
    ...when(
      ids,
      `These reservoirs start from other volumes in B than in A: ${ids}`,
      `Estes reservatórios partem em B de volumes diferentes dos de A: ${ids}`,
    ),
    ...when(
      Math.abs(gap) > Math.max(NOTICEABLE_STORAGE * atEnd(a, "maxStoredEnergy"), 1),
      `B ends with ${size[0]} MW-month ${isMore ? "more" : "less"} in store than A, which the operating costs do not count.`,
      `B termina com ${size[1]} MWmês a ${isMore ? "mais" : "menos"} de energia armazenada que A, o que os custos de operação não contam.`,
    ),
  ];
}
