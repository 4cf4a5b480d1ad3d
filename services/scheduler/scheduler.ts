import { setTimeout } from "node:timers/promises";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { inSpan } from "../../lib/platform/telemetry/tracing.js";
import { existingCase } from "../../lib/store/messages.js";
import { optimalPlanOf } from "../../lib/store/replans.js";
import type { Firing } from "../../lib/store/run-document.js";
import { hasEnded, type RunDocument } from "../../lib/store/run-document.js";
import type { DataMark, ScheduleDocument } from "../../lib/store/schedules.js";
import type { Store } from "../../lib/store/store.js";
import { runOf } from "./replan-run.js";
import { type Clock, countTimes, nextTime } from "./times.js";

/** The longest that a trigger or new data waits to be noticed. */
const TICK_MILLISECONDS = 1000;

/**
 * Makes the runs that schedules owe. It keeps nothing in memory, so any number may run, stop and start. A firing is
 * claimed in one update of its schedule, and then anyone may store its run, under a key that admits only one.
 */
export class Scheduler {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly dispatch: (run: RunDocument) => Promise<void>,
    private readonly log: Log,
  ) {}

  async run(stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted) {
      await this.tick().catch((error) => this.log.warn({ err: error }, "cannot read the schedules"));
      await setTimeout(TICK_MILLISECONDS, null, { signal: stopping }).catch(() => {});
    }
  }

  async tick(): Promise<void> {
    for (const schedule of await this.store.schedules.possiblyDue(this.clock())) {
      await this.advance(schedule).catch((error) =>
        this.log.warn({ schedule: schedule.definition.name, err: error }, "replan left for the next tick"),
      );
    }
  }

  private async advance(schedule: ScheduleDocument): Promise<void> {
    const isClaimed = schedule.lastFiring && !schedule.lastRunId;
    const firing = (isClaimed ? schedule : await this.claim(schedule))?.lastFiring;
    if (!firing) return;
    await inSpan("replan", async () => {
      const run = await runOf(this.store, schedule, firing, this.clock());
      await this.store.schedules.recordRun(schedule._id, firing, run._id);
      await this.dispatch(run).catch((error) =>
        this.log.warn({ runId: run._id, err: error }, "run left for the sweeper"),
      );
    });
  }

  /** While the last run goes on, causes to replan accumulate. One firing then covers them all. */
  private async claim(schedule: ScheduleDocument): Promise<ScheduleDocument | null> {
    const { definition, nextAt, seen, lastFiring, lastRunId } = schedule;
    const now = this.clock();
    const dueAt = nextAt && nextAt <= now ? nextAt : undefined;
    const data = await dataMarkOf(this.store, definition.caseId);
    const hasNewData = data.caseVersion > seen.caseVersion || data.dataRevision > seen.dataRevision;
    const causes: Firing["causes"] = [];
    if (dueAt) causes.push("time");
    if (hasNewData && definition.replanOnData && !schedule.isPaused) causes.push("data");
    if (schedule.isTriggered) causes.push("trigger");
    if (causes.length === 0) return null;

    const lastRun = lastRunId ? await this.store.runs.find(lastRunId) : null;
    if (lastRun && !hasEnded(lastRun)) return null;
    const firing = {
      number: nextNumber(schedule),
      causes,
      dueAt,
      mergedTimes: dueAt ? countTimes(definition, dueAt, now) : 0,
      previousRunId: optimalPlanOf(lastRun) ? lastRunId : lastFiring?.previousRunId,
    };
    return this.store.schedules.claim(schedule, firing, data, dueAt ? nextTime(definition, now) : nextAt);
  }
}

export function nextNumber({ lastFiring }: ScheduleDocument): number {
  return (lastFiring?.number ?? 0) + 1;
}

export async function dataMarkOf(store: Store, caseId: string): Promise<DataMark> {
  const [{ version }, { revision }] = await Promise.all([existingCase(store, caseId, 0), store.feeds.of(caseId)]);
  return { caseVersion: version, dataRevision: revision };
}
