// How days become months: flows and loads by their mean, volumes by the last day.
import { lastDayOf } from "../tables/days.js";
import { refuse } from "../tables/sheet.js";
import type { MonthlyFigure, Update } from "./updates.js";

export interface DailyFigure {
  readonly id: string;
  /** YYYY-MM-DD. */
  readonly day: string;
  readonly value: number;
}

const MOST_LISTED = 6;

/**
 * The mean of each month that has a figure for every day, or for `enoughDays` of them. Each day must come once.
 * @throws {InputError} if no month is whole.
 */
export function monthlyMeans(update: Update<DailyFigure>, enoughDays = 31): Update<MonthlyFigure> {
  const { source, notes = [], warnings = [] } = update;
  const sums = new Map<string, { id: string; month: string; sum: number; days: number }>();
  for (const { id, day, value } of update.figures) {
    if (/^-9{3,}$/.test(String(value)))
      refuse({ place: source }, `${id} has ${value} on ${day}, which is a mark for a gap; leave the cell empty`);
    const month = day.slice(0, 7);
    const { sum = 0, days = 0 } = sums.get(`${month} ${id}`) ?? {};
    sums.set(`${month} ${id}`, { id, month, sum: sum + value, days: days + 1 });
  }
  const months = [...sums.values()].map((one) => ({ ...one, length: Number(lastDayOf(one.month).slice(8)) }));
  type Month = (typeof months)[number];
  const isEnough = ({ days, length }: Month) => days >= Math.min(length, enoughDays);
  const [taken, parts] = [months.filter(isEnough), months.filter((month) => !isEnough(month))];
  const described = (some: Month[]) => {
    const whole = new Set(taken.filter(({ days, length }) => days === length).map(({ month }) => month));
    return listed(
      some.map(
        ({ id, month, days, length }) => `${month}${whole.has(month) ? ` at ${id}` : ""} (${days} of ${length} days)`,
      ),
    );
  };
  if (taken.length === 0) {
    const held = parts.length > 0 ? `only ${described(parts)}` : "nor any figure";
    refuse({ place: source }, `has no whole month, ${held}; a month's mean needs every day`);
  }
  const short = taken.filter(({ days, length }) => days < length);
  return {
    ...update,
    figures: taken.map(({ id, month, sum, days }) => ({ id, month, value: sum / days })),
    notes: [
      ...notes,
      `${source}: a month's figure is the mean of its days.`,
      ...(parts.length > 0 ? [`${source}: part months are left out: ${described(parts)}.`] : []),
    ],
    warnings: [
      ...warnings,
      ...(short.length > 0 ? [`${source}: the mean of part of the month stands for ${described(short)}.`] : []),
    ],
  };
}

/**
 * The figures of each month's last day.
 * @throws {InputError} if there are none.
 */
export function monthEnds<Figure extends DailyFigure>(update: Update<Figure>) {
  const figures = update.figures
    .filter(({ day }) => day === lastDayOf(day))
    .map(({ day, ...figure }) => ({ ...figure, month: day.slice(0, 7), isMonthEnd: true as const }));
  if (figures.length === 0) {
    const days = update.figures.map(({ day }) => day).sort();
    const held = days.length > 0 ? `has volumes from ${days[0]} to ${days.at(-1)}, but none` : "has no volumes";
    refuse({ place: update.source }, `${held} for a month's last day, which is what a case starts from`);
  }
  return { ...update, figures };
}

/** The first few distinct items, for a message. */
export function listed(items: readonly string[]): string {
  const distinct = [...new Set(items)];
  const more = distinct.length > MOST_LISTED ? ` and ${distinct.length - MOST_LISTED} more` : "";
  return distinct.slice(0, MOST_LISTED).join(", ") + more;
}
