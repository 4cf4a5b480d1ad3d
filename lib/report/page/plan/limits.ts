import { LIMITS } from "../../../plan/limits.js";
import { type Named, nameOf } from "../../../plan/names.js";
import type { LimitMiss, Plan } from "../../../plan/plan.js";
import { type Child, html, table } from "../elements.js";
import { levelName, unitName } from "../terms.js";
import { amount, figure, monthName, say } from "../words.js";

export function placeOf(plan: Named, { limit, id }: Pick<LimitMiss, "limit" | "id">): string[] {
  const { list, title } = LIMITS[limit];
  return [nameOf(plan, list, id), say(...title)];
}

/** A hedge's conflicts name their scenario. */
type InScenario<Limit> = Limit & { readonly scenario?: string };

function whenOf(plan: Named, { month, level, scenario }: InScenario<Pick<LimitMiss, "month" | "level">>): string {
  const inLevel = level === undefined ? "" : `, ${levelName(nameOf(plan, "loadLevels", level))}`;
  const inScenario = scenario === undefined ? "" : `, ${say("scenario", "cenário")} ${scenario}`;
  return monthName(month) + inLevel + inScenario;
}

export const placeHeaders = () => [say("Where", "Onde"), say("Limit", "Restrição")];

/** The misses of each limit and scenario, in the plan's order of importance, and the worst of them. */
export function byLimit(misses: readonly InScenario<LimitMiss>[]) {
  const groups = new Map<string, LimitMiss[]>();
  for (const miss of misses) {
    const key = JSON.stringify([miss.limit, miss.id, miss.scenario]);
    groups.set(key, [...(groups.get(key) ?? []), miss]);
  }
  return [...groups.values()].map((all) => {
    const worst = all.reduce((largest, miss) => (miss.amount > largest.amount ? miss : largest));
    return { all, worst, size: `${amount(worst.amount)} ${unitName(worst.unit)}` };
  });
}

/** A row for each limit, however many months miss it. */
export function missTable(plan: Named, title: string, misses: readonly InScenario<LimitMiss>[]): Child[] {
  const rows = byLimit(misses).map(({ all, worst, size }) => [
    ...placeOf(plan, worst),
    whenOf(plan, worst),
    size,
    figure(new Set(all.map(({ month }) => month)).size),
  ]);
  const headers = [
    ...placeHeaders(),
    say("Worst month", "Pior mês"),
    say("Missed by", "Violação"),
    say("Months missed", "Meses com violação"),
  ];
  return rows.length > 0 ? [html("h3", {}, title), table(headers, rows, { textColumns: 3, shown: 8 })] : [];
}

/** Why there is no plan: what must give way, and what stands in its way. */
export function conflictTables(plan: Named & Pick<Plan, "conflicts" | "opposingLimits">): Child[] {
  const rows = plan.opposingLimits.map((held) => [...placeOf(plan, held), whenOf(plan, held)]);
  const title = say("Limits that hold and stand in their way", "Restrições ativas que se opõem a elas");
  const headers = [...placeHeaders(), say("Month", "Mês")];
  return [
    ...missTable(plan, say("Limits that must give way", "Restrições que precisam ceder"), plan.conflicts),
    ...(rows.length > 0 ? [html("h3", {}, title), table(headers, rows, { textColumns: 3 })] : []),
  ];
}

const CAUSES = {
  overflow: ["Spill added: the reservoir was full", "Vertimento adicional: reservatório cheio"],
  shortage: ["Release cut for lack of water", "Defluência reduzida por falta de água"],
  turbines: ["Spilled: past the turbines' limit", "Vertido: acima do limite das turbinas"],
  curtailment: ["Spilled: no demand to serve", "Vertido: sem carga a atender"],
} as const;

export function adjustmentTable(plan: Plan): Child[] {
  const rows = (plan.adjustments ?? []).map(({ id, cause, month, amount: flow }) => {
    const [english, portuguese] = CAUSES[cause];
    return [nameOf(plan, "hydroPlants", id), say(english, portuguese), monthName(month), amount(flow)];
  });
  const title = say("Departures from the schedule", "Desvios da programação");
  const headers = [say("Plant", "Usina"), say("Cause", "Causa"), say("Month", "Mês"), "m³/s"];
  return rows.length > 0 ? [html("h3", {}, title), table(headers, rows, { textColumns: 3 })] : [];
}
