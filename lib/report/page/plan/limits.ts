import { LIMITS } from "../../../plan/limits.js";
import { nameOf } from "../../../plan/names.js";
import type { LimitMiss, Plan } from "../../../plan/plan.js";
import { type Child, html, table } from "../elements.js";
import { unitName } from "../terms.js";
import { amount, figure, monthName, say } from "../words.js";

export function placeOf(plan: Plan, { limit, id }: Pick<LimitMiss, "limit" | "id">): string[] {
  const { list, title } = LIMITS[limit];
  return [nameOf(plan, list, id), say(...title)];
}

function whenOf(plan: Plan, { month, level }: Pick<LimitMiss, "month" | "level">): string {
  return monthName(month) + (level === undefined ? "" : `, ${nameOf(plan, "loadLevels", level)}`);
}

export const placeHeaders = () => [say("Where", "Onde"), say("Limit", "Restrição")];

/** A row for each limit, however many months miss it, in the plan's order of importance. */
export function missTable(plan: Plan, title: string, misses: readonly LimitMiss[]): Child[] {
  const groups = new Map<string, LimitMiss[]>();
  for (const miss of misses) {
    const key = `${miss.limit} ${miss.id}`;
    groups.set(key, [...(groups.get(key) ?? []), miss]);
  }
  const rows = [...groups.values()].map((group) => {
    const worst = group.reduce((largest, miss) => (miss.amount > largest.amount ? miss : largest));
    return [
      ...placeOf(plan, worst),
      whenOf(plan, worst),
      `${amount(worst.amount)} ${unitName(worst.unit)}`,
      figure(new Set(group.map(({ month }) => month)).size),
    ];
  });
  const headers = [
    ...placeHeaders(),
    say("Worst month", "Pior mês"),
    say("Missed by", "Violação"),
    say("Months missed", "Meses com violação"),
  ];
  return rows.length > 0 ? [html("h3", {}, title), table(headers, rows, { textColumns: 3, shown: 8 })] : [];
}

export function opposingTable(plan: Plan): Child[] {
  const rows = plan.opposingLimits.map((held) => [...placeOf(plan, held), whenOf(plan, held)]);
  const title = say("Limits that hold and stand in their way", "Restrições ativas que se opõem a elas");
  const headers = [...placeHeaders(), say("Month", "Mês")];
  return rows.length > 0 ? [html("h3", {}, title), table(headers, rows, { textColumns: 3 })] : [];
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
