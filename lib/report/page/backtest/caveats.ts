import type { Backtest, CompletedYear, PolicyYear } from "../../../planning/backtest/result.js";
import { type Child, note, warning } from "../elements.js";
import { leftOut } from "../study/statistics.js";
import { figure, say } from "../words.js";
import { policyTitle, testsOverlap } from "./verdict.js";

export const yearNoun = () => say("Inflow year", "Ano hidrológico");

/** What a reader must know before trusting a backtest's figures. */
export function caveats({ members, comparison, horizon }: Backtest, completed: readonly CompletedYear[]): Child[] {
  const failed = members.filter((member) => member.status !== "completed");
  const yearsWhere = (test: (member: CompletedYear) => boolean) =>
    completed
      .filter(test)
      .map(({ year }) => year)
      .join(", ");
  /** As in "1990 (1 month), 1991 (4 months)". */
  const counted = (monthsIn: (member: CompletedYear) => number | undefined) =>
    completed
      .flatMap((member) => {
        const months = monthsIn(member);
        return months ? `${member.year} (${monthsName(months)})` : [];
      })
      .join(", ");
  const byPolicy = (field: keyof Pick<PolicyYear, "hardLimitsMissed" | "fallbackMonths">) =>
    (comparison?.policies ?? [])
      .flatMap(({ policy }, index) => {
        const years = counted(({ policies }) => policies?.[index][field].length);
        return years ? `${policyTitle(policy)} ${say("in", "em")} ${years}` : [];
      })
      .join("; ");

  const broken = yearsWhere(({ hardLimitsMissed }) => !comparison && hardLimitsMissed.length > 0);
  const early = yearsWhere(({ fittedTo }) => !comparison && fittedTo === "otherYears");
  const [brokenBy, fallbacks] = [byPolicy("hardLimitsMissed"), byPolicy("fallbackMonths")];
  const provisional = counted(({ provisionalMonths }) => provisionalMonths);
  const wrapped = counted(({ wrappedMonths }) => wrappedMonths);
  const overlap = comparison !== undefined && comparison.policies.length > 1 && testsOverlap(completed, horizon.months);
  const said = (
    show: (text: string) => HTMLElement,
    applies: string | boolean,
    english: string,
    portuguese: string,
  ): Child => Boolean(applies) && show(say(english, portuguese));
  return [
    ...leftOut(
      yearNoun(),
      failed.map(({ year, status, reason }) => [String(year), status, reason]),
      members.length,
    ),
    said(
      warning,
      broken,
      `The cost leaves out hard limits that were broken in ${broken}.`,
      `O custo não inclui as restrições rígidas violadas em ${broken}.`,
    ),
    said(
      warning,
      brokenBy,
      `A broken hard limit has no price, which flatters the policy that broke it: ${brokenBy}.`,
      `Violar uma restrição rígida não tem preço, o que favorece a política que a violou: ${brokenBy}.`,
    ),
    said(
      warning,
      fallbacks,
      `Where a hedge did not end optimal, the month followed the conditioned mean: ${fallbacks}.`,
      `Onde um hedge não chegou ao ótimo, o mês seguiu a média condicionada: ${fallbacks}.`,
    ),
    said(
      warning,
      overlap,
      "Some tests overlap: they share months of the record. The intervals take the years as independent, and so are probably too narrow.",
      "Alguns testes se sobrepõem: têm meses do histórico em comum. Os intervalos supõem anos independentes, e por isso devem estar estreitos demais.",
    ),
    said(
      note,
      provisional,
      `Provisional inflows, from after the official record, were used in ${provisional}.`,
      `Foram usadas vazões provisórias, posteriores ao histórico oficial, em ${provisional}.`,
    ),
    said(
      note,
      wrapped,
      `These tests ran past the record's end and went on from its start, a sequence that never happened: ${wrapped}.`,
      `Estes testes passaram do fim do histórico e seguiram do seu início, uma sequência que nunca ocorreu: ${wrapped}.`,
    ),
    said(
      note,
      early,
      `Too early in the record for a fit to the past alone, so fitted to all the months not tested: ${early}.`,
      `Sem histórico anterior suficiente, o ajuste usou todos os meses não testados: ${early}.`,
    ),
  ];
}

export const monthsName = (count: number): string =>
  `${figure(count)} ${count === 1 ? say("month", "mês") : say("months", "meses")}`;
