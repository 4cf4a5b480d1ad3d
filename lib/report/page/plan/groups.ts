import type { GroupPeriod, GroupSeries } from "../../../plan/group-series.js";
import { LIMITS } from "../../../plan/limits.js";
import { nameOf } from "../../../plan/names.js";
import type { PlanView } from "../../plan-view.js";
import { COLOURS, type Curve, chart } from "../charts.js";
import { type Child, grid, html, note, section, table } from "../elements.js";
import { levelName, unitName } from "../terms.js";
import { figure, monthNames, plain, say } from "../words.js";
import { hasPrices } from "./figures.js";

/** The solver's tolerance would look like a miss on a limit of zero. */
const rounded = (value: number) => Math.round(100 * value) / 100;

/** A list of all group limits, those that bind most often first, and the curves of the one that is picked from it. */
export function groupsSection(plan: PlanView): Child {
  if (!plan.groups) return undefined;
  const missed = new Map<string, Set<string>>();
  for (const { limit, id, month } of [...plan.missedLimits, ...plan.conflicts]) {
    if (LIMITS[limit].list === "groupLimits") missed.set(id, (missed.get(id) ?? new Set()).add(month));
  }
  const missedMonths = ({ id }: GroupSeries) => missed.get(id)?.size ?? 0;
  const bindingMonths = (group: GroupSeries) => (hasPrices(plan) ? group.bindingMonths : 0);
  const groups = plan.groups.toSorted(
    (a, b) => bindingMonths(b) - bindingMonths(a) || missedMonths(b) - missedMonths(a),
  );

  const picked = html("div", { id: "group" }, ...groupCharts(plan, groups[0]));
  const row = (group: GroupSeries) => {
    const button = html("button", { type: "button", class: "link" }, group.name || group.id);
    button.addEventListener("click", () => {
      picked.replaceChildren(...groupCharts(plan, group));
      picked.scrollIntoView({ block: "nearest" });
    });
    const price = `${figure(group.highestPrice, 2)} ${unitName(group.priceUnit)}`;
    return [
      button,
      !plan.case ? "" : group.penalty === undefined ? say("hard", "rígida") : say("soft", "flexível"),
      hasPrices(plan) ? figure(group.bindingMonths) : "–",
      figure(missedMonths(group)),
      bindingMonths(group) > 0 ? price : "–",
    ];
  };
  const headers = [
    say("Limit", "Restrição"),
    say("Kind", "Tipo"),
    say("Months binding", "Meses ativa"),
    say("Months missed", "Meses com violação"),
    say("Highest price", "Preço máximo"),
  ];
  const listOf = (shown: GroupSeries[]) => table(headers, shown.map(row), { textColumns: 2, shown: 8 });
  const list = html("div", {}, listOf(groups));
  const search = html("input", { type: "search" });
  search.addEventListener("input", () => {
    const words = plain(search.value.trim());
    list.replaceChildren(listOf(groups.filter(({ id, name = "" }) => plain(`${id} ${name}`).includes(words))));
  });
  return section(
    "groups",
    say("Group limits", "Restrições de conjunto"),
    note(
      say(
        "A limit's price is what easing it by one unit would save. Pick a limit to see it against its bounds.",
        "O preço de uma restrição é a economia ao relaxá-la em uma unidade. Escolha uma para vê-la com seus limites.",
      ),
    ),
    groups.length > 8 && html("label", { class: "control search" }, say("Find a limit", "Buscar restrição"), search),
    list,
    picked,
  );
}

function groupCharts(plan: PlanView, { id, name, unit, priceUnit, periods }: GroupSeries): HTMLElement[] {
  const months = monthNames(plan.horizon);
  const titleOf = ({ level, firstMonth }: GroupPeriod) => {
    if (level !== undefined) return levelName(nameOf(plan, "loadLevels", level));
    return firstMonth > 0 ? say("Months without levels", "Meses sem patamares") : say("Each month", "Cada mês");
  };
  const sums = periods.map((period) => {
    const { firstMonth, value, min, max } = period;
    const curves: Curve[] = [
      { name: say("Sum", "Soma"), values: value.map(rounded), colour: COLOURS.blue },
      { name: say("Maximum", "Máximo"), values: max, style: "limit", colour: COLOURS.vermilion },
      { name: say("Minimum", "Mínimo"), values: min, style: "limit", colour: COLOURS.black },
    ];
    return chart({
      title: titleOf(period),
      unit: unitName(unit),
      labels: months.slice(firstMonth, firstMonth + value.length),
      curves: curves.filter(({ values }) => values.some((each) => each !== null)),
    });
  });
  const prices = periods.map((period) => ({
    name: titleOf(period),
    values: months.map((_, month) => period.price[month - period.firstMonth] ?? null),
  }));
  const price = { title: say("Price", "Preço"), unit: unitName(priceUnit), labels: months, curves: prices };
  return [html("h3", {}, name ? `${name} (${id})` : id), grid(...sums, hasPrices(plan) && chart(price))];
}
