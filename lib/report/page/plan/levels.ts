import { levelsOf, nameOf } from "../../../plan/names.js";
import type { Plan } from "../../../plan/plan.js";
import { chart } from "../charts.js";
import { type Child, chooser, grid, note, section, table } from "../elements.js";
import { levelName } from "../terms.js";
import { figure, monthNames, say } from "../words.js";
import { hasPrices, markets, matters } from "./figures.js";

/** Each subsystem's marginal cost by month and load level, and its deficit where it has any. */
export function levelsSection(plan: Plan): Child {
  const { ids, months } = levelsOf(plan);
  if (months === 0 || !hasPrices(plan)) return undefined;
  const labels = monthNames({ ...plan.horizon, months });
  const names = ids.map((id) => levelName(nameOf(plan, "loadLevels", id)));
  const subsystems = markets(plan);

  const view = (index: number) => {
    const subsystem = subsystems[index];
    const figures = (field: "marginalCost" | "deficit", title: string, unit: string) => {
      const curves = ids.map((id, at) => ({ name: names[at], values: subsystem.byLevel?.[id][field] ?? [] }));
      if (field === "deficit" && !curves.some(({ values }) => matters(values))) return undefined;
      const columns = [...curves.map(({ values }) => values), subsystem[field]];
      const rows = labels.map((label, month) => [label, ...columns.map((values) => figure(values[month], 2))]);
      return grid(
        table([`${title}, ${unit}`, ...names, say("Mean", "Média")], rows),
        chart({ title, unit, labels, curves }),
      );
    };
    return [
      figures("marginalCost", say("Marginal cost", "CMO"), "R$/MWh"),
      figures("deficit", say("Deficit", "Déficit"), "MW"),
    ];
  };
  const partial = say(
    `Load levels cover ${months} of the ${plan.horizon.months} months.`,
    `Os patamares cobrem ${months} dos ${plan.horizon.months} meses.`,
  );
  const means = say(
    "The other sections show each month's mean, weighted by the levels' hours, unless they name a level.",
    "As outras seções mostram a média do mês, ponderada pela duração dos patamares, salvo se indicarem um patamar.",
  );
  return section(
    "levels",
    say("Load levels", "Patamares"),
    note(months < plan.horizon.months ? `${partial} ${means}` : means),
    chooser(
      say("Subsystem", "Subsistema"),
      subsystems.map(({ id }) => nameOf(plan, "subsystems", id)),
      view,
    ),
  );
}
