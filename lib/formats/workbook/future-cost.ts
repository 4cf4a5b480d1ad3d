// The future cost has a row for each cut: its constant, and a column of water values for each plant.
import type { Case, Cut } from "../../case/case.js";
import { protectText, restoreText } from "../tables/cell-text.js";
import { isBareSum, isTotal } from "../tables/margins.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, type Sheet } from "../tables/sheet.js";
import { type Field, headingOf, TABLES } from "./layout.js";
import { fieldNamed, readValue, refuseRepeats } from "./read-cells.js";
import { type Row, rowFinder } from "./read-tables.js";
import { SheetBody } from "./surroundings.js";

export const FUTURE_COST_SHEET = "future-cost";
const CONSTANT: Field = { name: "constant", kind: "number" };
const WATER_VALUE: Field = { name: "a water value", kind: "number" };

const isConstant = (text: string) => /^constant\s*(\(|$)/i.test(text);

export function futureCostSheets({ futureCost = [], hydroPlants }: Case) {
  if (futureCost.length === 0) return [];
  const ids = hydroPlants.map(({ id }) => id);
  // Quotes keep a plant that is called "constant" apart from the constant.
  const headings = ids.map((id) => protectText(id)).map((id) => (isConstant(id) ? JSON.stringify(id) : id));
  const rows = futureCost.map(({ constant, waterValues }) => [
    constant,
    ...ids.map((id) => (Object.hasOwn(waterValues, id) ? waterValues[id] : null)),
  ]);
  return [{ name: FUTURE_COST_SHEET, rows: [[headingOf(CONSTANT), ...headings], ...rows] }];
}

export function readFutureCost(sheet: Sheet, hydroPlants: readonly Row[], leftOut: string[]): Cut[] {
  const constantIn = (row: readonly Cell[]) => row.findIndex(({ text }) => isConstant(text));
  const table = new SheetBody(sheet, (row) => constantIn(row) >= 0, "constant and then the hydro plants' ids", leftOut);
  const { header } = table;
  const constant = constantIn(header);
  fieldNamed(header[constant], [CONSTANT]);
  const idOf = ({ text }: Cell) => restoreText(text);
  table.leaveOutRows(
    constant,
    () => false,
    (row) => row.some(isBareSum) || isTotal(row[constant]),
  );
  table.checkUnits([CONSTANT, WATER_VALUE]);
  const body = table.rows;
  const isPlant = (heading: Cell) => hydroPlants.some(({ id }) => idOf(id) === idOf(heading));
  const columns = table.columns(isPlant).filter((column) => column !== constant);
  const headings = columns.map((column) => header[column]);
  refuseRepeats(headings, idOf);
  const findPlant = rowFinder(hydroPlants, TABLES.hydroPlants);
  for (const heading of headings) findPlant(idOf(heading), heading);

  const readNumber = numberReader(body.flatMap((cells) => [constant, ...columns].map((column) => cells[column])));
  return body.map((cells) => ({
    constant: Number(readValue(cells[constant], CONSTANT, readNumber)),
    waterValues: Object.fromEntries(
      columns
        .filter((column) => isFilled(cells[column]))
        .map((column) => [idOf(header[column]), Number(readValue(cells[column], WATER_VALUE, readNumber))]),
    ),
  }));
}
