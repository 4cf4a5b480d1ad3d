// What a table of inflows tells a hedge beyond its figures: which months are forecast, and what came before them.
import { monthIndex, monthLabel } from "../../case/calendar.js";
import type { Case, HydroPlant } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { incrementalFromNatural } from "./natural-inflows.js";
import type { InflowUpdate, MonthlyFigure, Remarks } from "./updates.js";

/** Whether a figure is for one of the twelve months before the horizon. */
export function isRecent({ horizon }: Case, { month }: MonthlyFigure): boolean {
  return month < horizon.start && month >= monthLabel(horizon.start, -12);
}

/** Each plant's forecast lasts until the first month that neither the table nor an earlier forecast gives. */
export function withForecastMonths(input: Case, { figures, kind }: InflowUpdate): Case {
  const { horizon, hydroPlants } = input;
  const given = new Set(figures.map(({ id, month }) => `${month} ${id}`));
  const below = new Map(hydroPlants.map(({ id, downstream }) => [id, downstream]));
  // A natural flow holds only with the inflows upstream that it was reckoned from, so it fixes those too.
  const isGiven = (id: string | undefined, month: string): boolean =>
    id !== undefined && (given.has(`${month} ${id}`) || (kind === "natural" && isGiven(below.get(id), month)));
  const marked = (plant: HydroPlant) => {
    let months = plant.forecastMonths ?? 0;
    while (months < horizon.months && isGiven(plant.id, monthLabel(horizon.start, months))) months++;
    return months > 0 ? { ...plant, forecastMonths: months } : plant;
  };
  return { ...input, hydroPlants: hydroPlants.map(marked) };
}

/** The case with the table's figures for the twelve months before the horizon, over those that it had. */
export function withRecentInflows(input: Case, update: InflowUpdate, { notes, warnings }: Remarks): Case {
  const ids = new Set(input.hydroPlants.map(({ id }) => id));
  const figures = update.figures.filter((figure) => ids.has(figure.id) && isRecent(input, figure));
  if (figures.length === 0) return input;
  const start = monthLabel(input.horizon.start, -12);
  const given = input.hydroPlants.map((plant) => {
    const flows: (number | undefined)[] = [];
    for (const { id, month, value } of figures)
      if (id === plant.id) flows[monthIndex(month) - monthIndex(start)] = value;
    return flows;
  });
  // NaN stands for an unknown flow, and makes one of any that is reckoned from it.
  const before = input.hydroPlants.map(({ recentInflows }) =>
    Array.from({ length: 12 }, (_, month) => recentInflows?.at(month - 12) ?? Number.NaN),
  );
  let flows = given;
  if (update.kind === "natural") {
    const hydroPlants = input.hydroPlants.map((plant, index) => ({ ...plant, inflow: before[index] }));
    try {
      flows = incrementalFromNatural(
        { ...input, horizon: { start, months: 12 }, hydroPlants },
        given,
        update,
        warnings,
      );
    } catch (error) {
      // A plan does not need these months, so they do not stop one.
      if (!(error instanceof InputError)) throw error;
      warnings.push(`The months before the horizon in ${update.source} are not used: they ${error.problems[0].cause}.`);
      return input;
    }
  }

  const unusable = input.hydroPlants.filter((_, plant) => flows[plant].some(Number.isNaN)).map(({ id }) => id);
  if (unusable.length > 0) {
    const cause = "as the flows from upstream are unknown in those months";
    warnings.push(`${update.source}: some recent natural inflows of ${unusable.join(", ")} are not used, ${cause}.`);
  }
  const count = (key: "id" | "month") => new Set(figures.map((figure) => figure[key])).size;
  notes.push(
    `Recent inflows from ${update.source}, for drawing scenarios: ${count("id")} of ${given.length} plants, ${count("month")} of the 12 months before the horizon.`,
  );
  const hydroPlants = input.hydroPlants.map((plant, index) => {
    const recent = before[index].map((old, month) => [flows[index][month], old].find(Number.isFinite) ?? null);
    const first = recent.findIndex((flow) => flow !== null);
    return first < 0 ? plant : { ...plant, recentInflows: recent.slice(first) };
  });
  return { ...input, hydroPlants };
}
