import { printable } from "../../lib/case/printable.js";
import { print } from "../terminal/print.js";
import type { ServerFlags } from "./connect.js";

export interface ListFlags extends ServerFlags {
  caseId?: string;
  limit: number;
  json?: boolean;
}

type Page<Item> = [items: Item[], nextPageToken: string];

/** Within the largest page that the services give. */
const LARGEST_PAGE = 100;

/** The first items of a paged list, with a note on standard error if it goes on. */
export async function gather<Item>(
  limit: number,
  fetchPage: (page: { pageSize: number; pageToken: string }) => Promise<Page<Item>>,
): Promise<Item[]> {
  const gathered: Item[] = [];
  let pageToken = "";
  do {
    const [items, next] = await fetchPage({ pageSize: Math.min(limit - gathered.length, LARGEST_PAGE), pageToken });
    gathered.push(...items);
    pageToken = next;
  } while (pageToken && gathered.length < limit);
  if (pageToken) print(process.stderr, [`There are more than ${limit}: --limit shows older ones.`]);
  return gathered;
}

/** Prints rows of words, each column to the left. */
export function printColumns(rows: readonly string[][]): void {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const align = (row: string[]) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
  print(
    process.stdout,
    cells.map((row) => align(row).trimEnd()),
  );
}

export function timeOf(date: Date | undefined): string {
  return date?.toISOString() ?? "";
}
