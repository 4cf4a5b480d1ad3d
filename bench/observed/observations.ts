import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { monthLabel } from "../../lib/case/calendar.js";
import type { Case, HydroPlant } from "../../lib/case/case.js";
import { incrementalFlows } from "../../lib/case/inflow-record.js";
import { valueAt } from "../../lib/case/series.js";
import { sum } from "../../lib/case/sums.js";

/** Older decks have Ilha Solteira and Três Irmãos as one plant. */
const PARTS: Record<number, number[]> = { 44: [34, 43] };

/** A table of monthly figures by plant or by subsystem. Months count from the deck's first. */
export class Observations {
  private constructor(
    private readonly path: string,
    private readonly start: string,
    private readonly rows: ReadonlyMap<string, Record<string, string>>,
  ) {}

  static async read(folder: string, file: string, key: string, start: string): Promise<Observations> {
    const path = join(folder, file);
    const rows = parse<Record<string, string>>(await readFile(path), {
      columns: (header: string[]) => header.map((column) => column.toLowerCase()),
      delimiter: [",", ";", "\t"],
      record_delimiter: ["\r\n", "\n", "\r"],
      bom: true,
      trim: true,
      skip_empty_lines: true,
    });
    return new Observations(path, start, new Map(rows.map((row) => [`${row[key]} ${row.month}`, row])));
  }

  /** From the first of the columns that is filled. */
  find(key: string | number, month: number, ...columns: string[]): number | undefined {
    const row = this.rows.get(`${key} ${monthLabel(this.start, month)}`);
    const text = columns.map((column) => row?.[column]).find(Boolean);
    if (text === undefined) return undefined;
    if (Number.isFinite(Number(text))) return Number(text);
    throw new Error(`${this.path} has "${text}" for ${key} in ${monthLabel(this.start, month)}, which is no number`);
  }

  get(key: string | number, month: number, ...columns: string[]): number {
    const figure = this.find(key, month, ...columns);
    if (figure !== undefined) return figure;
    throw new Error(`${this.path} has no ${columns.join(" or ")} for ${key} in ${monthLabel(this.start, month)}`);
  }
}

export const eachMonth = <Value>({ horizon }: Case, figure: (month: number) => Value): Value[] =>
  Array.from({ length: horizon.months }, (_, month) => figure(month));

/** The case with the inflows that came. A plant that is not yet built may lack them, and the river then passes it. */
export function withObservedInflows(input: Case, plants: Observations): Case {
  const columns = ["artificial_m3s", "natural_m3s"];
  const flowAt = ({ id, code = 0, maxTurbined }: HydroPlant, month: number): number => {
    if (valueAt(maxTurbined, month) > 0 || plants.find(code, month, ...columns) !== undefined)
      return sum((PARTS[code] ?? [code]).map((part) => plants.get(part, month, ...columns)));
    return sum(input.hydroPlants.filter(({ downstream }) => downstream === id).map((above) => flowAt(above, month)));
  };
  const natural = input.hydroPlants.map((plant) => eachMonth(input, (month) => flowAt(plant, month)));
  const inflows = incrementalFlows(input.hydroPlants, natural);
  return { ...input, hydroPlants: input.hydroPlants.map((plant, index) => ({ ...plant, inflow: inflows[index] })) };
}
