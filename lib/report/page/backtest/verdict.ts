// The console shows the verdict too, so this file draws nothing.
import type { Backtest, PolicyComparison, PolicyName } from "../../../planning/backtest/result.js";
import { figure, money, say } from "../words.js";

type PolicyFigures = PolicyComparison["policies"][number];
export type Rival = PolicyFigures & { difference: NonNullable<PolicyFigures["difference"]> };

/** As a heading, and within a sentence. */
function namesOf(policy: PolicyName): string[] {
  return {
    mean: [say("Long-term mean", "MLT"), say("the long-term mean", "a MLT")],
    conditioned: [say("Conditioned mean", "Média condicionada"), say("the conditioned mean", "a média condicionada")],
    hedge: ["Hedge", say("the hedge", "o hedge")],
    "hedge-cvar": [say("Hedge with CVaR", "Hedge com CVaR"), say("the hedge with CVaR", "o hedge com CVaR")],
    perfect: [say("Perfect foresight", "Previsão perfeita"), say("perfect foresight", "a previsão perfeita")],
    grfr: ["GRFR", say("GRFR", "o GRFR")],
    "grfr-hcbi": ["GRFR-HCBI", say("GRFR-HCBI", "o GRFR-HCBI")],
  }[policy];
}

export const policyTitle = (policy: PolicyName): string => namesOf(policy)[0];
export const policyPhrase = (policy: PolicyName): string => namesOf(policy)[1];
export const boundTitle = (): string => say("Lower bound", "Limite inferior");

/** The policies that are measured against the reference. */
export function rivalsOf({ policies }: PolicyComparison): Rival[] {
  return policies.flatMap(({ difference, ...figures }) => (difference ? { ...figures, difference } : []));
}

/** The share of a cost within which the solver cannot tell two apart. */
const ROUNDING = 1e-5;

/** Only an interval that keeps clear of 0 shows anything. */
function findingOf({ cost, difference }: Rival) {
  const { mean, interval } = difference;
  if (!interval || Math.abs(mean) <= ROUNDING * Math.abs(cost)) return "undecided";
  return interval.high < 0 ? "cheaper" : interval.low > 0 ? "dearer" : "undecided";
}

export function findingName(rival: Rival): string {
  return {
    cheaper: say("cheaper", "mais barata"),
    dearer: say("dearer", "mais cara"),
    undecided: say("unproven", "inconclusivo"),
  }[findingOf(rival)];
}

/** Whether some tests of this many months, from these years, run through the same months of the record. */
export function testsOverlap(years: readonly { year: number }[], months: number): boolean {
  return years.some(({ year }) => years.some(({ year: later }) => later > year && 12 * (later - year) < months));
}

/** What the completed years show, and then the figures behind it. Perfect foresight is no choice, so it never wins. */
export function verdictOf({ members, horizon }: Backtest, comparison: PolicyComparison): string[] {
  const years = members.filter((member) => member.status === "completed");
  const reference = policyPhrase(comparison.reference);
  const count = figure(years.length);
  if (years.length === 0)
    return [
      say("No year was completed, so nothing can be compared.", "Nenhum ano foi concluído, e nada há a comparar."),
    ];
  const rivals = rivalsOf(comparison)
    .filter(({ policy }) => policy !== "perfect")
    .sort((one, other) => one.cost - other.cost);
  if (rivals.length === 0)
    return [
      say(
        `No policy that an operator could follow was set against ${reference}.`,
        `Nenhuma política que um operador possa seguir foi comparada com ${reference}.`,
      ),
    ];
  if (years.length === 1)
    return [
      say("One year cannot show which policy is cheaper.", "Um só ano não mostra qual política é mais barata."),
      evidence(rivals[0], reference),
    ];

  const winner = rivals.find((rival) => findingOf(rival) === "cheaper");
  const undecided = rivals.find((rival) => findingOf(rival) === "undecided");
  if (!winner && undecided)
    return [
      say(
        `These ${count} years do not show that any policy an operator could follow is cheaper than ${reference}.`,
        `Estes ${count} anos não mostram que alguma política que um operador possa seguir seja mais barata que ${reference}.`,
      ),
      evidence(undecided, reference),
    ];
  const isWeak =
    years.length < members.length ||
    testsOverlap(years, horizon.months) ||
    years.some(({ policies }) => policies?.some(({ hardLimitsMissed }) => hardLimitsMissed.length > 0));
  const show = isWeak ? say("suggest", "sugerem") : say("show", "mostram");
  const cheaper = winner ? policyPhrase(winner.policy) : reference;
  const dearer = winner
    ? reference
    : rivals.length === 1
      ? policyPhrase(rivals[0].policy)
      : say("the other policies that an operator could follow", "as outras políticas que um operador pode seguir");
  return [
    say(
      `These ${count} years ${show} that ${cheaper} costs less on average than ${dearer}.`,
      `Estes ${count} anos ${show} que ${cheaper} custa em média menos que ${dearer}.`,
    ),
    evidence(winner ?? rivals[0], reference),
  ];
}

function evidence({ policy, difference: { mean, interval } }: Rival, reference: string): string {
  const side = (value: number) =>
    `${money(Math.abs(value))} ${value < 0 ? say("less", "a menos") : say("more", "a mais")}`;
  const name = policyPhrase(policy);
  if (!interval)
    return say(
      `In it, ${name} cost ${side(mean)} than ${reference}.`,
      `Nele, ${name} custou ${side(mean)} que ${reference}.`,
    );
  const [low, high] = [side(interval.low), side(interval.high)];
  return say(
    `On average ${name} cost ${side(mean)} than ${reference}, with a 95% interval from ${low} to ${high}.`,
    `Em média, ${name} custou ${side(mean)} que ${reference}, com intervalo de 95% de ${low} até ${high}.`,
  );
}
