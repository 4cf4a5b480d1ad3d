import { monthIndex, monthLabel } from "../../lib/case/calendar.js";
import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { withFinalStorage } from "../../lib/case/useful-volume.js";
import { windowOf } from "../../lib/case/window.js";
import type { StartingVolumes } from "../../lib/contracts/generated/jusante/v1/replan.js";
import type { HedgeRequest } from "../../lib/contracts/hedge.js";
import { applyUpdates } from "../../lib/formats/updates/apply-updates.js";
import { withDefaults } from "../../lib/planning/hedge/options.js";
import type { UnobservedVolumes } from "../../lib/store/run-document.js";
import type { ScheduleDefinition } from "../../lib/store/schedules.js";
import { hedgeOf } from "./definition.js";
import type { Feed } from "./feed.js";
import { forecastsFor, observedAtStart, withObservedInflows } from "./feed-updates.js";
import { monthAt } from "./times.js";
import { type LastPlan, unobservedVolumesOf, volumeWarnings } from "./unobserved-volumes.js";

export interface CurrentCase {
  readonly case: Case;
  /** If the schedule hedges: its settings, over months that the case has. */
  readonly hedge?: HedgeRequest;
  readonly startingVolumes: StartingVolumes;
  readonly unobservedVolumes: UnobservedVolumes[];
  readonly notes: string[];
  readonly warnings: string[];
}

/** They travel in every event and listing. */
const MOST_WARNINGS = 10;
const LONGEST_WARNING = 500;

/**
 * The case to plan now: moved to the current month, under the latest forecasts, from the best known volumes.
 * @throws {InputError} if the case has ended, or the data does not fit it.
 */
export function currentCase(
  source: Case,
  definition: ScheduleDefinition,
  now: Date,
  feed: Feed,
  last?: LastPlan,
): CurrentCase {
  const asked = definition.hedge?.months ?? definition.months;
  let input = movedTo(monthAt(now, definition.timeZone), source);
  const hedge = hedgeOf(definition, input);
  const { start } = input.horizon;
  const { months, ending } = hedge
    ? withDefaults(input, hedge)
    : { months: Math.min(asked ?? Infinity, input.horizon.months), ending: "case" };
  // A hedge draws from the record, and values the water that is left by the later months.
  if (!hedge) input = windowOf(withoutRecord(input), 0, months);
  const isMoved = start !== source.horizon.start;
  const notes = [`${hedge ? "Hedges" : "Plans"} ${start} to ${monthLabel(start, months - 1)}.`];
  const futureCost = ending === "case" ? input.futureCost : undefined;
  const warnings = changesOfMeaning(source, { ...input, horizon: { start, months }, futureCost });
  if (months < (asked ?? 0)) warnings.unshift(`The case has only ${months} of the ${asked} months asked for.`);

  // A case that begins in this very month has volumes at least as fresh as a plan's.
  const planned = isMoved && last ? volumesAtStartOf(start, last) : new Map<string, number>();
  const hydroPlants = input.hydroPlants.map((plant) => ({
    ...plant,
    initialVolume: planned.get(plant.id) ?? plant.initialVolume,
  }));
  input = { ...input, hydroPlants };

  if (hedge) input = withObservedInflows(input, feed, definition.timeZone, { notes, warnings });

  const figures = observedAtStart(input, feed, definition.timeZone);
  const volumes = figures.length > 0 ? { source: "the observations", figures, skipped: [] } : undefined;
  for (const updates of [...forecastsFor(input, feed), { volumes }]) {
    const updated = applyUpdates(input, updates);
    input = updated.case;
    notes.push(...updated.notes);
    warnings.push(...updated.warnings);
  }
  if (definition.finalStorage !== undefined) input = withFinalStorage(input, definition.finalStorage);

  const unobserved = hydroPlants.filter(({ id }) => !figures.some((figure) => figure.id === id));
  const fromLastPlan = unobserved.filter(({ id }) => planned.has(id)).length;
  const fromCase = unobserved.length - fromLastPlan;
  notes.push(
    `Starting volumes: ${figures.length} observed, ${fromLastPlan} from the last plan, ${fromCase} from the case.`,
  );
  const unobservedVolumes = unobservedVolumesOf(unobserved, source, start, (id) =>
    planned.has(id) ? last : undefined,
  );
  warnings.unshift(...volumeWarnings(unobservedVolumes, start));
  return {
    case: input,
    hedge,
    startingVolumes: { observed: figures.length, fromLastPlan, fromCase },
    unobservedVolumes,
    notes,
    warnings: warnings.slice(0, MOST_WARNINGS).map((warning) => warning.slice(0, LONGEST_WARNING)),
  };
}

function movedTo(month: string, source: Case): Case {
  const { start, months } = source.horizon;
  const offset = Math.max(monthIndex(month) - monthIndex(start), 0);
  if (offset >= months) {
    const cause = `it ends in ${monthLabel(start, months - 1)}, before the current month, ${month}; store a newer version`;
    throw new InputError([{ place: "case", cause }]);
  }
  return windowOf(source, offset, months - offset);
}

/** The inflow record is most of a case's size, and has no effect on a single plan. */
function withoutRecord({ inflowRecordStart: _, ...input }: Case): Case {
  return {
    ...input,
    hydroPlants: input.hydroPlants.map(({ inflowRecord: _, provisionalInflows: _later, ...plant }) => plant),
  };
}

/** What a window keeps as it is, though it was given for the source's own horizon. */
function changesOfMeaning(source: Case, { horizon, futureCost, groupLimits = [] }: Case): string[] {
  const warnings: string[] = [];
  const [meant, used] = [source.horizon, horizon].map(({ start, months }) => monthLabel(start, months - 1));
  if (futureCost?.length && used !== meant) {
    warnings.push(`The case's future cost values the water left after ${meant}, but this plan ends with ${used}.`);
  }
  const monthBefore = monthLabel(horizon.start, -1);
  const unpaid = groupLimits.filter(({ chargedIn }) => chargedIn && chargedIn !== Number(monthBefore.slice(-2)));
  if (horizon.start !== source.horizon.start && unpaid.length > 0) {
    const ids = unpaid.map(({ id }) => id).join(", ");
    warnings.push(`Misses before ${horizon.start} do not count in the next yearly charge of these limits: ${ids}.`);
  }
  return warnings;
}

function volumesAtStartOf(month: string, { input, plan }: LastPlan): Map<string, number> {
  const elapsed = monthIndex(month) - monthIndex(plan.horizon.start);
  if (elapsed < 0 || elapsed > plan.horizon.months) return new Map();
  if (elapsed === 0) return new Map(input.hydroPlants.map(({ id, initialVolume }) => [id, initialVolume]));
  return new Map(plan.hydroPlants.map(({ id, volume }) => [id, volume[elapsed - 1]]));
}
