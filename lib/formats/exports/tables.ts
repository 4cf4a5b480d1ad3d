import { InputError } from "../../case/input-error.js";
import type { Result } from "../results/result-file.js";
import { backtestTables, studyTables } from "./ensemble-tables.js";
import { hedgeTables } from "./hedge-tables.js";
import { planTables } from "./plan-tables.js";
import type { Table } from "./table.js";

export function tablesOf(result: Result): Table[] {
  if (!("kind" in result)) return planTables(result);
  if (result.kind === "hedge") return hedgeTables(result);
  return result.kind === "study" ? studyTables(result) : backtestTables(result);
}

/** @throws {InputError} which lists the names there are. */
export function tableNamed(tables: readonly Table[], name: string): Table {
  const table = tables.find((table) => table.name === name);
  if (table) return table;
  const names = tables.map((table) => table.name).join(", ");
  throw new InputError([{ place: "table", cause: `there is no ${JSON.stringify(name)}, only ${names}` }]);
}
