// The last net: what updates did that is far outside anything seen, whichever reader or table is to blame.
import { monthIndex, monthLabel } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { naturalFlows } from "../../case/inflow-record.js";
import { valueAt } from "../../case/series.js";
import { volumeAtPercentage } from "../../case/useful-volume.js";

/** Months before the horizon that an update may set. */
const PAST = 12;
/** A flow is far outside its record when it is past that calendar month's extremes by this factor. */
const RECORD_FACTOR = 2;
/** With no record, the flow that was replaced stands for the extremes, and the factor is wider. */
const REPLACED_FACTOR = 5;
/** An incremental flow is a small difference of large ones, so its excess must also be this share of the natural flow. */
const LEAST_NATURAL_SHARE = 0.5;
/** m³/s. Small streams stray far from their records, to no effect. */
const LEAST_FLOW = 20;
/** m³/s. Tables round their flows. */
const SAME_FLOW = 0.5;
const LOAD_MOVE = 0.2;
/** A reservoir is large with this share of all the useful volume. */
const LARGE_SHARE = 0.02;
const MOST_NAMED = 3;

interface Surprise {
  readonly id: string;
  /** Ranks those of one kind. */
  readonly size: number;
  readonly text: string;
}

/** At most one warning for each kind of surprise. The cases have the same plants, subsystems and months. */
export function surprisesIn(before: Case, after: Case): string[] {
  const { dry, flooded } = strayFlows(before, after);
  return [
    ...warningOf("The updates leave rivers far drier than seen before", dry),
    ...warningOf("The updates give flows far above any seen before", flooded),
    ...warningOf("The updates move the load by a fifth or more", movedLoads(before, after)),
    ...warningOf("The updates empty large reservoirs", emptiedLakes(before, after)),
  ];
}

function warningOf(lead: string, surprises: Surprise[]): string[] {
  const largest = new Map<string, string>();
  for (const { id, text } of surprises.sort((left, right) => right.size - left.size))
    if (!largest.has(id)) largest.set(id, `${id} ${text}`);
  if (largest.size === 0) return [];
  const more = largest.size > MOST_NAMED ? `; and ${largest.size - MOST_NAMED} more` : "";
  return [`${lead}: ${[...largest.values()].slice(0, MOST_NAMED).join("; ")}${more}. Check the names and units.`];
}

const whole = (value: number) => (Math.round(value) + 0).toLocaleString("en");

/** By plant, from `PAST` months before the horizon to its end. NaN is unknown. */
function inflowsOf({ hydroPlants, horizon }: Case): number[][] {
  return hydroPlants.map(({ inflow, recentInflows }) =>
    Array.from({ length: PAST + horizon.months }, (_, at) =>
      at < PAST ? (recentInflows?.at(at - PAST) ?? Number.NaN) : valueAt(inflow, at - PAST),
    ),
  );
}

function strayFlows(before: Case, after: Case): Record<"dry" | "flooded", Surprise[]> {
  const { hydroPlants, horizon, inflowRecordStart } = before;
  const [dry, flooded]: Surprise[][] = [[], []];
  const incremental = [inflowsOf(before), inflowsOf(after), hydroPlants.map(({ inflowRecord = [] }) => inflowRecord)];
  const natural = incremental.map((flows) => naturalFlows(hydroPlants, flows));
  const [factor, source] = inflowRecordStart ? [RECORD_FACTOR, "on record"] : [REPLACED_FACTOR, "before"];

  for (const [plant, { id }] of hydroPlants.entries()) {
    for (const [at, inflow] of incremental[1][plant].entries()) {
      if (Number.isNaN(inflow) || Math.abs(inflow - incremental[0][plant][at]) < SAME_FLOW) continue;
      const month = monthLabel(horizon.start, at - PAST);
      const seen = ([replaced, , record]: number[][][]) => {
        if (!inflowRecordStart) return [replaced[plant][at]];
        const offset = monthIndex(month) - monthIndex(inflowRecordStart);
        return record[plant].filter((_, position) => (position - offset) % 12 === 0);
      };
      const surprise = (kind: string, flow: number, extreme: number): Surprise => ({
        id,
        size: Math.abs(flow - extreme),
        text: `has ${kind} flow of ${whole(flow)} m³/s in ${month}, against ${whole(extreme)} ${source}`,
      });
      const flow = natural[1][plant][at];
      const [least, most] = [Math.min(...seen(natural)), Math.max(...seen(natural))];
      const mostInflow = Math.max(...seen(incremental).map(Math.abs));
      if (least > LEAST_FLOW && flow < least / factor) dry.push(surprise("a natural", flow, least));
      else if (flow > factor * most + LEAST_FLOW) flooded.push(surprise("a natural", flow, most));
      else if (inflow > factor * mostInflow + Math.max(LEAST_NATURAL_SHARE * most, LEAST_FLOW))
        flooded.push(surprise("an incremental", inflow, mostInflow));
    }
  }
  return { dry, flooded };
}

function movedLoads(before: Case, after: Case): Surprise[] {
  return before.subsystems.flatMap(({ id, demand }, subsystem) =>
    Array.from({ length: before.horizon.months }, (_, month) => {
      const [old, load] = [valueAt(demand, month), valueAt(after.subsystems[subsystem].demand, month)];
      const text = `has ${whole(load)} MW in ${monthLabel(before.horizon.start, month)}, against ${whole(old)} before`;
      return old > 0 && Math.abs(load - old) >= LOAD_MOVE * old ? [{ id, size: Math.abs(load - old), text }] : [];
    }).flat(),
  );
}

/** Those that fall from over a quarter of their useful volume to under 1 %. */
function emptiedLakes(before: Case, after: Case): Surprise[] {
  const useful = before.hydroPlants.map((plant) => volumeAtPercentage(plant, 100, 0) - volumeAtPercentage(plant, 0, 0));
  const large = LARGE_SHARE * useful.reduce((sum, volume) => sum + volume, 0);
  return before.hydroPlants.flatMap((plant, index) => {
    const [old, volume] = [plant.initialVolume, after.hydroPlants[index].initialVolume];
    const isEmptied = old > volumeAtPercentage(plant, 25, 0) && volume < volumeAtPercentage(plant, 1, 0);
    const text = `starts at ${whole(volume)} hm³, against ${whole(old)} before`;
    return isEmptied && useful[index] >= large ? [{ id: plant.id, size: old - volume, text }] : [];
  });
}
