import { costStatement, costsOf } from "../../../plan/costs.js";
import type { Named } from "../../../plan/names.js";
import type { Plan } from "../../../plan/plan.js";
import { type Card, type Child, html, note, table } from "../elements.js";
import { costTitle } from "../terms.js";
import { figure, money, say } from "../words.js";
import { placeHeaders, placeOf } from "./limits.js";

export type Costs = Named & Pick<Plan, "cost" | "costBreakdown" | "penalties">;

const unavoidableHeader = () => say("Of which unavoidable", "Parcela inevitável");
const unlessZero = (amount: number) => (amount >= 1 ? figure(amount) : "");

export function costCards(plan: Costs): Card[] {
  const { operating, future: futureCost, penalties: paid, unavoidable } = costsOf(plan);
  const future = {
    label: say("Future cost", "Custo futuro"),
    value: money(futureCost ?? 0),
    detail: say("by the water that is left", "pela água que resta"),
  };
  const missed = {
    label: say("Penalties", "Penalidades"),
    value: money(paid),
    detail: unavoidable >= 1 ? `${say("unavoidable", "inevitáveis")}: ${money(unavoidable)}` : "",
  };
  return [
    {
      label: say("Operating cost", "Custo de operação"),
      value: money(operating),
      detail: `${say("fuel and deficit", "combustível e déficit")}: R$ ${figure(operating)}`,
    },
    ...(futureCost === undefined ? [] : [future]),
    ...(paid >= 1 ? [missed] : []),
  ];
}

export function costTable(plan: Costs): Child {
  const lines = costStatement(plan).flat();
  const columns = lines.some(({ unavoidable }) => unavoidable >= 1) ? 3 : 2;
  const headers = [say("Cost, discounted", "Custo, a valor presente"), "R$", unavoidableHeader()];
  const rows = lines.map((line) => [costTitle(line), figure(line.amount), unlessZero(line.unavoidable)]);
  return table(
    headers.slice(0, columns),
    rows.map((row) => row.slice(0, columns)),
  );
}

export function penaltyTable(plan: Costs): Child[] {
  const rows = (plan.penalties ?? [])
    .filter(({ cost }) => cost >= 1)
    .map((penalty) => [...placeOf(plan, penalty), figure(penalty.cost), unlessZero(penalty.unavoidable)]);
  if (rows.length === 0) return [];
  return [
    html("h3", {}, say("Penalties by limit, dearest first", "Penalidades por restrição, da mais cara")),
    table([...placeHeaders(), "R$", unavoidableHeader()], rows, { textColumns: 2, shown: 8 }),
    note(
      say(
        "A penalty is the price set on missing a limit, not money spent. No schedule could avoid the unavoidable part, and the true part may be larger.",
        "A penalidade é o preço atribuído à violação, não uma despesa. Nenhuma operação evitaria a parcela inevitável, que pode ser ainda maior.",
      ),
    ),
  ];
}
