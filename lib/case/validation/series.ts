import { type Fault, LISTS, type List, listOf, lookUp, monthCountOf, type Path } from "./fault.js";
import { seriesFieldsAt } from "./shape.js";

interface Range {
  readonly low: string;
  readonly high: string;
  readonly absentLow?: number;
}

const RANGES: Record<List, Range[]> = {
  subsystems: [],
  lines: [{ low: "minFlow", high: "maxFlow" }],
  thermalPlants: [{ low: "minGeneration", high: "maxGeneration", absentLow: 0 }],
  hydroPlants: [
    { low: "minVolume", high: "maxVolume" },
    { low: "deadVolume", high: "fullVolume" },
    { low: "minTurbined", high: "maxTurbined", absentLow: 0 },
  ],
};

/** Series of the wrong length, and minima above their maxima. */
export function* seriesFaults(input: unknown): Generator<Fault> {
  const monthCount = monthCountOf(input);
  const tierFields = seriesFieldsAt(["subsystems", 0, "deficitTiers", 0]);
  for (const list of LISTS) {
    const fields = seriesFieldsAt([list, 0]);
    for (const [index, element] of listOf(input, list).entries()) {
      for (const range of RANGES[list]) yield* rangeFaults(element, [list, index], range, monthCount);
      if (monthCount === undefined) continue;
      yield* lengthFaults(element, [list, index], fields, monthCount);
      for (const [position, tier] of listOf(element, "deficitTiers").entries()) {
        yield* lengthFaults(tier, [list, index, "deficitTiers", position], tierFields, monthCount);
      }
    }
  }
}

/** The inflow record is there for every plant, over the same months, or for none. */
export function* recordFaults(input: unknown): Generator<Fault> {
  const records = listOf(input, "hydroPlants").map((plant) => lookUp(plant, "inflowRecord"));
  const first = records.find((record) => Array.isArray(record));
  if (lookUp(input, "inflowRecordStart") === undefined) {
    if (first) yield { path: ["inflowRecordStart"], cause: "is required when plants have an inflowRecord" };
    return;
  }
  for (const [index, record] of records.entries()) {
    const path = ["hydroPlants", index, "inflowRecord"];
    if (record === undefined) yield { path, cause: "is required when the case has an inflowRecordStart" };
    else if (first && Array.isArray(record) && record.length !== first.length) {
      yield { path, cause: `has ${record.length} values, and the first plant's has ${first.length}` };
    }
  }
}

function* lengthFaults(element: unknown, path: Path, fields: string[], monthCount: number): Generator<Fault> {
  for (const field of fields) {
    const series = lookUp(element, field);
    if (!Array.isArray(series) || series.length === 1 || series.length === monthCount) continue;
    const cause = `has ${series.length} values; give ${monthCount}, one for each month, or a single value for all`;
    yield { path: [...path, field], cause };
  }
}

function* rangeFaults(element: unknown, path: Path, range: Range, monthCount: number | undefined): Generator<Fault> {
  const given = lookUp(element, range.low);
  const lows = numbersOf(given === undefined ? range.absentLow : given);
  const highs = numbersOf(lookUp(element, range.high));
  if ([lows, highs].some(({ length }) => length !== 1 && length !== monthCount)) return;

  const at = (values: number[], month: number) => values[values.length > 1 ? month : 0];
  const longer = lows.length > highs.length ? lows : highs;
  const months = [...longer.keys()].filter((month) => at(lows, month) > at(highs, month));
  if (months.length === 0) return;
  const [low, high] = [at(lows, months[0]), at(highs, months[0])];
  yield {
    path: [...path, given === undefined ? range.high : range.low],
    months: longer.length > 1 ? months : [],
    cause: given === undefined ? `must be at least ${low}, not ${high}` : `${low} is above ${range.high}, ${high}`,
  };
}

/** Whatever is not a finite number becomes NaN, which is above and below nothing. */
function numbersOf(series: unknown): number[] {
  return (Array.isArray(series) ? series : [series]).map((value) => (Number.isFinite(value) ? value : Number.NaN));
}
