import type { Case } from "../../case/case.js";
import type { PublishedReaders } from "../published/published-file.js";
import { recogniseSheets, recogniseText } from "../published/recognise.js";
import { readSheets } from "../tables/read-sheets.js";
import { type NamedBytes, refuse } from "../tables/sheet.js";
import { monthEnds, monthlyMeans } from "./daily-figures.js";
import { withDiversions } from "./diverted-flows.js";
import { figuresOf, type TableFigure } from "./figures.js";
import { findTable } from "./header.js";
import { demandOf, flowsOf, nearestCaption, volumesOf } from "./units.js";
import type {
  InflowKind,
  InflowUpdate,
  MonthlyFigure,
  ObservedVolume,
  Update,
  Updates,
  UpdateTables,
} from "./updates.js";
import { topicsOf } from "./vocabulary.js";

const CONTENTS = { inflows: "inflows", volumes: "starting volumes", demand: "demand" };

/**
 * Reads update tables and published files. The case tells which plants and subsystems there are, and their sizes.
 * With `mayAssumeMonth`, a forecast that has no date is taken for the case's first month.
 * @throws {InputError} with the cell and the cause.
 */
export async function readUpdates(
  input: Case,
  { inflows, volumes, demand, inflowKind }: UpdateTables,
  { mayAssumeMonth = true } = {},
): Promise<Updates> {
  if (inflowKind && !inflows) refuse({ place: "inflow kind" }, "is given without a table of inflows");
  const topics = topicsOf(input);
  const read = async <Role extends keyof Updates>(
    role: Role,
    file: NamedBytes,
    fromTable: (table: Update<TableFigure>) => NonNullable<Updates[Role]>,
  ) => {
    const text = recogniseText(file, mayAssumeMonth);
    const sheets = text ? [] : await readSheets(file);
    const published = text ?? recogniseSheets(sheets, file.name);
    if (!published) {
      const table = await findTable(file, topics[role], sheets);
      return fromTable(figuresOf([table], topics[role], { takesDays: true })[0]);
    }
    const readers: PublishedReaders = published;
    const reader = readers[role];
    if (!reader) {
      const uses = Object.keys(CONTENTS).filter((other) => other in published);
      const advice = uses.length > 0 ? `; give it as ${uses.map((use) => `--${use}`).join(" or ")}` : "";
      refuse({ place: file.name }, `is ${published.title}, and holds no ${CONTENTS[role]}${advice}`);
    }
    if (role === "inflows" && inflowKind === "incremental")
      refuse({ place: file.name }, `is ${published.title}, of which the natural flows are read; drop --inflow-kind`);
    return reader(input);
  };
  return {
    ...(inflows && {
      inflows: await read("inflows", inflows, (table) => byMonth(inflowsOf(input, table, inflowKind))),
    }),
    ...(volumes && {
      volumes: await read("volumes", volumes, (table) => byMonthEnd(volumesOf(table, input.hydroPlants))),
    }),
    ...(demand && { demand: await read("demand", demand, (table) => byMonth(demandOf(table))) }),
  };
}

/** A daily table's figures have their days in place of months. */
function daysOf<Figure extends { month?: string }>({ figures }: Update<Figure>) {
  return figures[0]?.month?.length === "YYYY-MM-DD".length
    ? figures.map(({ month = "", ...figure }) => ({ ...figure, day: month }))
    : undefined;
}

function byMonth<Table extends Update<MonthlyFigure>>(table: Table): Table {
  const figures = daysOf(table);
  return figures ? { ...table, ...monthlyMeans({ ...table, figures }) } : table;
}

function byMonthEnd(table: Update<ObservedVolume>): Update<ObservedVolume> {
  const figures = daysOf(table);
  return figures ? monthEnds({ ...table, figures }) : table;
}

export function inflowsOf(input: Case, table: Update<TableFigure>, chosen?: InflowKind): InflowUpdate {
  return withDiversions(input, ofKind(table, chosen), {
    isArtificial: table.figures.every((figure) => /artificia/.test(nearestCaption(figure, /natura|artificia/))),
    isByPost: table.figures.some(({ isByPost }) => isByPost),
  });
}

function ofKind(table: Update<TableFigure>, chosen?: InflowKind): InflowUpdate {
  const update = flowsOf(table);
  if (chosen) return { ...update, kind: chosen, kindFrom: "option" };
  const statements = new Set(table.figures.map((figure) => nearestCaption(figure, /natura|increment/)));
  const [isNatural, isIncremental] = [/natura/, /increment/].map((word) =>
    [...statements].some((text) => word.test(text)),
  );
  if (isNatural && isIncremental) {
    refuse({ place: table.source }, "speaks of both natural and incremental inflows; say which with --inflow-kind");
  }
  return {
    ...update,
    kind: isIncremental ? "incremental" : "natural",
    kindFrom: isNatural || isIncremental ? "table" : "default",
  };
}
