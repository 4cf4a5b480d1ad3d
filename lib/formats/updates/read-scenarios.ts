import { monthIndex } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { MOST_SCENARIOS } from "../../planning/study/scenarios.js";
import type { Scenario } from "../../planning/study/study.js";
import { type Notes, readSource, type Source } from "../loading/options.js";
import { restoreText } from "../tables/cell-text.js";
import { isBareSum, isTotal } from "../tables/margins.js";
import { fold } from "../tables/names.js";
import { looksLikeNumber } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse } from "../tables/sheet.js";
import { withInflows } from "./apply-updates.js";
import { figuresOf } from "./figures.js";
import { findTable, SCENARIO_HEADING, type Table } from "./header.js";
import { PROBABILITY_HEADING, readProbabilities } from "./probabilities.js";
import { inflowsOf } from "./read-updates.js";
import type { InflowKind, InflowUpdate } from "./updates.js";
import { topicsOf, wordsOf } from "./vocabulary.js";

const MOST_WARNINGS = 8;

type Part = Table & { readonly name: string; readonly probabilityCells: Cell[] };

/**
 * Reads a table of inflows that has a column of scenarios, and may have one of their probabilities. What a scenario
 * does not give stays as the case has it.
 * @throws {InputError} with the cell and the cause.
 */
export async function readScenarios(
  input: Case,
  source: Source,
  { inflowKind }: { readonly inflowKind?: InflowKind } = {},
): Promise<{ scenarios: Scenario[]; notes: Notes; months: number }> {
  const topic = topicsOf(input).inflows;
  const table = await findTable(await readSource(source), topic);
  const [heading, again] = table.header.filter(({ text }) => PROBABILITY_HEADING.test(wordsOf(text)));
  if (again) refuse(again, "is a second column of probabilities; keep one");
  const { parts, remarks } = splitByScenario(table, table.header.indexOf(heading));
  const probabilities =
    heading &&
    readProbabilities(
      heading,
      parts.map((part) => part.probabilityCells),
    );
  const updates = figuresOf(parts, topic).map((figures) => inflowsOf(input, figures, inflowKind));

  const [notes, warnings]: string[][] = [[], [...(table.warnings ?? []), ...unevenCoverage(updates)]];
  const scenarios = updates.map((update, index) => ({
    name: parts[index].name,
    ...(probabilities && { probability: probabilities[index] }),
    inflows: withInflows(input, update, { notes, warnings }).hydroPlants.map(({ inflow }) =>
      Array.from({ length: input.horizon.months }, (_, month) => valueAt(inflow, month)),
    ),
  }));
  const skipped = [...new Set([...remarks, ...updates.flatMap((update) => update.skipped)])];
  const summary = [
    `Scenarios from ${table.place}: ${parts.length}${probabilities ? ", with their probabilities" : ""}.`,
    notes[0],
    ...(updates[0].notes ?? []),
    ...(skipped.length > 0 ? [`Not read in ${table.place}: ${skipped.slice(0, 20).join(", ")}.`] : []),
  ];
  if (warnings.length > MOST_WARNINGS) warnings.push(`and ${warnings.splice(MOST_WARNINGS).length} more.`);
  return { scenarios, months: monthsCovered(input, updates), notes: { summary, leftOut: [], warnings } };
}

/** Each scenario's rows as a table of inflows like any other, in the order that the scenarios first appear. */
function splitByScenario(table: Table, probabilityColumn: number): { parts: Part[]; remarks: string[] } {
  const column = table.header.findIndex(({ text }) => SCENARIO_HEADING.test(fold(text)));
  if (column < 0) refuse(table, 'has no column of scenarios: head one "scenario", and fill it with their names');
  const inflowCells = (row: readonly Cell[]) => row.filter((_, at) => at !== column && at !== probabilityColumn);
  const header = inflowCells(table.header);
  const parts = new Map<string, Part>();
  const remarks: string[] = [];
  // A footnote may give the unit of every scenario.
  const titles = [...table.titles];
  for (const row of table.body) {
    const name = row[column];
    const [first, second] = row.filter(isFilled);
    if (name.text === table.header[column].text) continue;
    if (!second && !looksLikeNumber(first)) {
      remarks.push(`row ${quoted(first)}`);
      titles.push(first);
      continue;
    }
    // "Mean" is a fair name for a scenario, but "Total" is not.
    if (isFilled(name) ? isBareSum(name) : isTotal(first)) {
      remarks.push(`row ${quoted(isFilled(name) ? name : first)}`);
      continue;
    }
    if (!isFilled(name)) refuse(name, "is empty; every row needs its scenario's name");
    if (!second) refuse(name, `${quoted(name)} stands alone in its row`);
    // Not `fold`, which would make one scenario of "+10 %" and "-10 %".
    const key = name.text.normalize("NFKC").toLowerCase();
    const place = `${table.place}, scenario ${quoted(name)}`;
    const part: Part = parts.get(key) ?? {
      ...table,
      titles,
      header,
      body: [],
      place,
      name: restoreText(name.text),
      probabilityCells: [],
    };
    part.body.push(inflowCells(row));
    if (probabilityColumn >= 0) part.probabilityCells.push(row[probabilityColumn]);
    if (parts.set(key, part).size > MOST_SCENARIOS) refuse(table, `has over ${MOST_SCENARIOS} scenarios`);
  }
  if (parts.size === 0) refuse(table, "has no figures");
  return { parts: [...parts.values()], remarks };
}

/** A lost row or a misspelt name would otherwise pass for a scenario with the case's own inflows. */
function unevenCoverage(updates: readonly InflowUpdate[]): string[] {
  const covered = updates.map(({ figures }) => new Set(figures.map(({ id, month }) => `${id} in ${month}`)));
  const all = [...new Set(covered.flatMap((figures) => [...figures]))];
  return updates.flatMap(({ source }, index) => {
    const lacking = all.filter((figure) => !covered[index].has(figure));
    if (lacking.length === 0) return [];
    const which = `${lacking.length} of the figures that others give, such as ${lacking[0]}`;
    return [`${source} lacks ${which}; there it has the case's own inflows.`];
  });
}

/** From the horizon's start to the last of its months that the table gives. */
function monthsCovered({ horizon }: Case, updates: readonly InflowUpdate[]): number {
  const labels = new Set(updates.flatMap(({ figures }) => figures.map(({ month }) => month)));
  const counts = [...labels].map((label) => monthIndex(label) - monthIndex(horizon.start) + 1);
  return Math.max(...counts.filter((months) => months <= horizon.months));
}
