import { mapSeries } from "../map-series.js";
import { valueAt } from "../series.js";
import { SIZE_LIMITS } from "../size-limits.js";
import { entriesOf, type Fault, LEVELLED_LISTS, listOf, lookUp, monthCountOf, numbersOf, type Path } from "./fault.js";

interface Range {
  readonly low: string;
  readonly high: string;
  readonly absentLow?: number;
}

const RANGES: Record<(typeof LEVELLED_LISTS)[number], Range[]> = {
  subsystems: [],
  lines: [{ low: "minFlow", high: "maxFlow" }],
  thermalPlants: [{ low: "minGeneration", high: "maxGeneration", absentLow: 0 }],
  hydroPlants: [
    { low: "minVolume", high: "maxVolume" },
    { low: "deadVolume", high: "fullVolume" },
    { low: "minTurbined", high: "maxTurbined", absentLow: 0 },
  ],
  groupLimits: [{ low: "min", high: "max" }],
};

/** Series of the wrong length, and minima above their maxima. */
export function* seriesFaults(input: unknown): Generator<Fault> {
  const monthCount = monthCountOf(input);
  for (const list of LEVELLED_LISTS) {
    for (const [index, element] of listOf(input, list).entries()) {
      for (const range of RANGES[list]) {
        yield* rangeFaults(element, undefined, [list, index], range, monthCount);
        for (const [level, replacements] of entriesOf(element, "byLevel"))
          yield* rangeFaults(replacements, element, [list, index, "byLevel", level], range, monthCount);
      }
    }
  }
  if (monthCount !== undefined) yield* lengthFaults(input, monthCount);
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
  yield* provisionalFaults(input, first?.length ?? 0);
}

/** Provisional months lengthen the record, so every plant has as many. */
function* provisionalFaults(input: unknown, recordMonths: number): Generator<Fault> {
  const lists = listOf(input, "hydroPlants").map((plant) => lookUp(plant, "provisionalInflows"));
  const first = lists.find((list) => Array.isArray(list));
  if (!first) return;
  for (const [index, list] of lists.entries()) {
    const path = ["hydroPlants", index, "provisionalInflows"];
    if (list === undefined) yield { path, cause: "is required when another plant has it" };
    else if (Array.isArray(list) && list.length !== first.length) {
      yield { path, cause: `has ${list.length} values, and the first plant's has ${first.length}` };
    } else if (list === first && recordMonths + first.length > SIZE_LIMITS.recordMonths) {
      yield { path, cause: `takes the record past ${SIZE_LIMITS.recordMonths} months` };
    }
  }
}

function lengthFaults(input: unknown, monthCount: number): Fault[] {
  const faults: Fault[] = [];
  mapSeries(input, (values, path) => {
    const cause = `has ${values.length} values; give ${monthCount}, one for each month, or a single value for all`;
    if (values.length !== 1 && values.length !== monthCount) faults.push({ path, cause });
    return values;
  });
  return faults;
}

/** A level takes a bound that it does not give from its `owner`. The fault is placed at a bound that is given. */
function* rangeFaults(
  element: unknown,
  owner: unknown,
  path: Path,
  range: Range,
  monthCount: number | undefined,
): Generator<Fault> {
  const [hasLow, hasHigh] = [range.low, range.high].map((field) => lookUp(element, field) !== undefined);
  if (!hasLow && !hasHigh) return;
  const given = lookUp(hasLow ? element : owner, range.low);
  const lows = numbersOf(given === undefined ? range.absentLow : given);
  const highs = numbersOf(lookUp(hasHigh ? element : owner, range.high));
  if ([lows, highs].some(({ length }) => length !== 1 && length !== monthCount)) return;

  const longer = lows.length > highs.length ? lows : highs;
  const months = [...longer.keys()].filter((month) => valueAt(lows, month) > valueAt(highs, month));
  if (months.length === 0) return;
  const [low, high] = [valueAt(lows, months[0]), valueAt(highs, months[0])];
  const tooLow = given === undefined ? `must be at least ${low}, not ${high}` : `${high} is below ${range.low}, ${low}`;
  yield {
    path: [...path, hasLow ? range.low : range.high],
    months: longer.length > 1 ? months : [],
    cause: hasLow ? `${low} is above ${range.high}, ${high}` : tooLow,
  };
}
