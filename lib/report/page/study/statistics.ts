import { mean } from "../../../case/sums.js";
import type { PlanStatus } from "../../../plan/plan.js";
import type { Fans, Study } from "../../../planning/study/result.js";
import { type Card, type Child, cards, table, warning } from "../elements.js";
import { heading, statusName, systemTerms } from "../terms.js";
import { figure, money, percent, say } from "../words.js";

export type Statistics = NonNullable<Study["statistics"]>;

export const riskTitle = () => say("Risk of deficit", "Risco de déficit");

/** Junctions have neither demand nor storage, and nothing to show. */
export function shownSubsystems({ subsystems }: Statistics): Statistics["subsystems"] {
  return subsystems.filter(({ demand, maxStoredEnergy }) => [...demand, ...maxStoredEnergy].some((value) => value > 0));
}

/** Cost, risk and marginal costs, over the members that have figures. */
export function headline(
  statistics: Statistics,
  members: readonly { penalties: number; probability?: number }[],
): Child[] {
  const { cost, system } = statistics;
  const weight = mean(members.map(({ probability = 1 }) => probability));
  const penalties = mean(members.map(({ penalties, probability = 1 }) => probability * penalties)) / weight;
  return [
    cards(
      {
        label: say("Mean cost without penalties", "Custo médio sem penalidades"),
        value: money(cost.mean - penalties),
      },
      {
        label: say("Mean penalties", "Penalidades médias"),
        value: money(penalties),
        detail: `${say("mean total", "total médio")} ${money(cost.mean)}`,
      },
      {
        label: say("Total cost, 95th percentile", "Custo total, percentil 95"),
        value: money(cost.p95),
        detail: `P50 ${money(cost.p50)} · P5 ${money(cost.p5)}`,
      },
      riskCard(system),
      {
        label: say("Mean marginal cost", "CMO médio"),
        value: `${figure(mean(system.marginalCost.mean), 2)} R$/MWh`,
        detail: say("weighted by demand", "ponderado pela carga"),
      },
    ),
    subsystemMeans(statistics),
  ];
}

export const riskCard = ({ deficitRisk }: Fans): Card => ({
  label: riskTitle(),
  value: percent(deficitRisk, 1),
  detail: say("in some month", "em algum mês"),
  isAlarming: deficitRisk > 0,
});

export function subsystemMeans(statistics: Statistics): HTMLElement {
  const { marginalCost, thermalGeneration, storedEnergy } = systemTerms();
  return table(
    [
      say("Means by subsystem", "Médias por subsistema"),
      heading(marginalCost),
      heading(thermalGeneration),
      heading({ ...storedEnergy, title: say("Final storage", "EARM final") }),
      riskTitle(),
    ],
    shownSubsystems(statistics).map((fans) => [
      fans.name ?? fans.id,
      figure(mean(fans.marginalCost.mean), 2),
      figure(mean(fans.thermalGeneration.mean)),
      figure(fans.storedEnergy.mean.at(-1) ?? 0),
      percent(fans.deficitRisk, 1),
    ]),
  );
}

/** Members without figures, said before any figure that leaves them out. */
export function leftOut(noun: string, failed: [string, PlanStatus | "failed", string][], total: number): Child[] {
  if (failed.length === 0) return [];
  const [some, all] = [figure(failed.length), figure(total)];
  return [
    warning(
      say(
        `Every figure leaves out what has no result: ${some} of ${all}. Those are often the driest, so cost and risk may be understated.`,
        `Todos os números excluem o que ficou sem resultado: ${some} de ${all}. Costumam ser os mais secos, e o custo e o risco podem estar subestimados.`,
      ),
    ),
    table(
      [noun, say("Status", "Situação"), say("Cause", "Causa")],
      failed.map(([name, status, reason]) => [name, statusName(status), reason]),
      { textColumns: 3, shown: 6 },
    ),
  ];
}
