import { monthLabel } from "../../case/calendar.js";
import type { Plan } from "../../plan/plan.js";

/** A date is the first day of a month, in UTC. Null is an empty cell. */
export type Cell = string | number | Date | null;

/** A long table: one observation a row. Its name is that of its sheet and of its CSV file. */
export interface Table {
  readonly name: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** By heading: how each column's cell is found for an item. */
export type Columns<Item> = Record<string, (item: Item, month: number) => Cell | undefined>;

export function firstDay(month: string): Date {
  return new Date(`${month}-01T00:00:00Z`);
}

/** A row for each item. */
export function listTable<Item>(name: string, items: readonly Item[], columns: Columns<Item>): Table {
  const readers = Object.values(columns);
  return {
    name,
    header: Object.keys(columns),
    rows: items.map((item) => readers.map((read) => read(item, 0) ?? null)),
  };
}

/** A row for each item and month. */
export function monthlyTable<Item>(
  name: string,
  { start, months }: Plan["horizon"],
  items: readonly Item[],
  columns: Columns<Item>,
): Table {
  const readers = Object.values(columns);
  const dates = Array.from({ length: months }, (_, month) => firstDay(monthLabel(start, month)));
  const rows = items.flatMap((item) =>
    dates.map((date, month) => [date, ...readers.map((read) => read(item, month) ?? null)]),
  );
  return { name, header: ["date", ...Object.keys(columns)], rows };
}

export function summaryTable(cells: Record<string, Cell | undefined>): Table {
  return { name: "summary", header: Object.keys(cells), rows: [Object.values(cells).map((cell) => cell ?? null)] };
}
