import { monthIndex } from "../../lib/case/calendar.js";
import type { Case, HydroPlant } from "../../lib/case/case.js";
import { volumeAtPercentage } from "../../lib/case/useful-volume.js";
import type { Plan } from "../../lib/plan/plan.js";
import type { UnobservedVolumes } from "../../lib/store/run-document.js";

/** A plan with the case that it was made from. */
export interface LastPlan {
  readonly input: Case;
  readonly plan: Plan;
  /** Absent if an earlier release made the plan. */
  readonly unobservedVolumes?: readonly UnobservedVolumes[];
}

type Provenance = Omit<UnobservedVolumes, "plants">;

/** To start from last month's plan is ordinary. Beyond that, the plans' errors add up. */
const MOST_PLANNED_MONTHS = 1;
const NAMED_PLANTS = 5;

/**
 * What the starting volumes of the plants with no observation rest on. A volume from the last plan is no better than
 * the one from which that plan started, so this is handed from replan to replan.
 */
export function unobservedVolumesOf(
  plants: readonly HydroPlant[],
  source: Case,
  start: string,
  lastPlanOf: (id: string) => LastPlan | undefined,
): UnobservedVolumes[] {
  const groups: UnobservedVolumes[] = [];
  for (const { id } of plants.filter(hasStorage)) {
    const last = lastPlanOf(id);
    const { knownAt, isStale } = last
      ? provenanceIn(last, id, source)
      : { knownAt: source.horizon.start, isStale: true };
    if (knownAt === start) continue;
    const group = groups.find((each) => each.knownAt === knownAt && each.isStale === isStale);
    if (group) group.plants.push(id);
    else groups.push({ knownAt, isStale, plants: [id] });
  }
  return groups;
}

/** At most two, so that they cannot crowd out a replan's other warnings. */
export function volumeWarnings(groups: readonly UnobservedVolumes[], start: string): string[] {
  const stale = groups.filter(({ isStale }) => isStale);
  const planned = groups.filter(
    ({ isStale, knownAt }) => !isStale && monthIndex(start) - monthIndex(knownAt) > MOST_PLANNED_MONTHS,
  );
  const warn = (some: UnobservedVolumes[], words: (oldest: string) => string) => {
    if (some.length === 0) return [];
    const [oldest] = some.map(({ knownAt }) => knownAt).sort();
    const ids = some.flatMap(({ plants }) => plants);
    const more = ids.length > NAMED_PLANTS ? ` and ${ids.length - NAMED_PLANTS} more` : "";
    return [`${words(oldest)}: send observed ones for ${ids.slice(0, NAMED_PLANTS).join(", ")}${more}.`];
  };
  return [
    ...warn(stale, (oldest) => `The volumes taken from the case are those of ${oldest}, not ${start}`),
    ...warn(planned, (oldest) => `Some starting volumes have come from plans alone since ${oldest}`),
  ];
}

function provenanceIn({ input, unobservedVolumes }: LastPlan, id: string, source: Case): Provenance {
  const fresh = { knownAt: input.horizon.start, isStale: false };
  if (unobservedVolumes) return unobservedVolumes.find(({ plants }) => plants.includes(id)) ?? fresh;
  // With no record, the sign is a plan that started from the very volume of an earlier month's case.
  const [used, given] = [input, source].map(({ hydroPlants }) => hydroPlants.find((plant) => plant.id === id));
  const isStale = source.horizon.start < input.horizon.start && used?.initialVolume === given?.initialVolume;
  return isStale ? { knownAt: source.horizon.start, isStale } : fresh;
}

/** Nobody observes a run-of-river plant's volume, which cannot be out of date. */
function hasStorage(plant: HydroPlant): boolean {
  return volumeAtPercentage(plant, 100, 0) > volumeAtPercentage(plant, 0, 0);
}
