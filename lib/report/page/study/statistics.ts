import type { PlanStatus } from "../../../plan/plan.js";
import type { Fans, Study } from "../../../planning/study/result.js";
import { COLOURS, type Curve, chart } from "../charts.js";
import { type Child, cards, chooser, grid, note, section, table, warning } from "../elements.js";
import { heading, statusName, systemTerms } from "../terms.js";
import { figure, money, percent, say } from "../words.js";

export type Statistics = NonNullable<Study["statistics"]>;
type Quantity = keyof ReturnType<typeof systemTerms>;

export const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const riskTitle = () => say("Risk of deficit", "Risco de déficit");

/** Junctions have neither demand nor storage, and nothing to show. */
export function shownSubsystems({ subsystems }: Statistics): Statistics["subsystems"] {
  return subsystems.filter(({ demand, maxStoredEnergy }) => [...demand, ...maxStoredEnergy].some((value) => value > 0));
}

/** Cost, risk and marginal costs, over the members that have figures. */
export function headline(statistics: Statistics, members: readonly { penalties: number }[]): Child[] {
  const { cost, system } = statistics;
  const { marginalCost, thermalGeneration, storedEnergy } = systemTerms();
  const penalties = mean(members.map((member) => member.penalties));
  const rows = shownSubsystems(statistics).map((fans) => [
    fans.name ?? fans.id,
    figure(mean(fans.marginalCost.mean), 2),
    figure(mean(fans.thermalGeneration.mean)),
    figure(fans.storedEnergy.mean.at(-1) ?? 0),
    percent(fans.deficitRisk, 1),
  ]);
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
      {
        label: riskTitle(),
        value: percent(system.deficitRisk, 1),
        detail: say("in some month", "em algum mês"),
        isAlarming: system.deficitRisk > 0,
      },
      {
        label: say("Mean marginal cost", "CMO médio"),
        value: `${figure(mean(system.marginalCost.mean), 2)} R$/MWh`,
        detail: say("weighted by demand", "ponderado pela carga"),
      },
    ),
    table(
      [
        say("Means by subsystem", "Médias por subsistema"),
        heading(marginalCost),
        heading(thermalGeneration),
        heading({ ...storedEnergy, title: say("Final storage", "EARM final") }),
        riskTitle(),
      ],
      rows,
    ),
  ];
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

export function fanSections(statistics: Statistics, labels: string[]): Child[] {
  const subsystems = shownSubsystems(statistics);
  const caution = say(
    "Percentiles are taken month by month: the edge of a band need not be any one scenario.",
    "Os percentis são calculados mês a mês: a borda de uma faixa pode não corresponder a um único cenário.",
  );
  const names = subsystems.map(({ id, name }) => name ?? id);
  return [
    section("system", say("System", "Sistema"), note(caution), fanCharts(statistics.system, labels)),
    subsystems.length > 1 &&
      section(
        "subsystems",
        say("Subsystems", "Subsistemas"),
        chooser(say("Subsystem", "Subsistema"), names, (index) => [fanCharts(subsystems[index], labels)]),
      ),
  ];
}

function fanCharts(fans: Fans, labels: string[]): HTMLElement {
  const terms = systemTerms();
  const fan = (quantity: Quantity, ...more: Curve[]) => {
    const { p5, p25, p50, p75, p95, mean } = fans[quantity];
    const curves: Curve[] = [
      { name: "P5–P95", style: "band", lower: p5, values: p95, colour: COLOURS.sky },
      { name: "P25–P75", style: "band", lower: p25, values: p75, colour: COLOURS.blue },
      { name: say("Median", "Mediana"), values: p50, colour: COLOURS.blue },
      { name: say("Mean", "Média"), values: mean, colour: COLOURS.vermilion },
    ];
    return chart({ ...terms[quantity], labels, curves: [...curves, ...more] });
  };
  const risk = fans.monthlyDeficitRisk.map((share) => 100 * share);
  const riskCurve: Curve = { name: riskTitle(), style: "bar", values: risk, colour: COLOURS.vermilion };
  return grid(
    fan("marginalCost"),
    fan("storedEnergy", { name: say("Maximum", "Máxima"), style: "limit", values: fans.maxStoredEnergy }),
    fan("hydroGeneration"),
    fan("thermalGeneration"),
    ...(fans.deficitRisk > 0
      ? [fan("deficit"), chart({ title: riskTitle(), unit: "%", labels, curves: [riskCurve] })]
      : [note(say("No deficit in any month.", "Sem déficit em nenhum mês."))]),
  );
}
