import { setTimeout } from "node:timers/promises";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { inSpan } from "../../lib/platform/telemetry/tracing.js";
import { existingCase } from "../../lib/store/messages.js";
import { optimalPlanOf } from "../../lib/store/replans.js";
import { DeletedRunError } from "../../lib/store/retention/deleted-keys.js";
import type { Firing } from "../../lib/store/run-document.js";
import { hasEnded, type RunDocument } from "../../lib/store/run-document.js";
import type { DataMark, Delay, ScheduleDocument } from "../../lib/store/schedules.js";
import type { Store } from "../../lib/store/store.js";
import { runOf } from "./replan-run.js";
import { type Clock, countTimes, nextTime } from "./times.js";

/** The longest that a trigger or new data waits to be noticed. */
const TICK_MILLISECONDS = 1000;

/**
 * Makes the runs that schedules owe. It keeps no state of its own, so any number may run, stop and start. A firing is
 * claimed in one update of its schedule, and then anyone may store its run, under a key that admits only one.
 */
export class Scheduler {
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly dispatch: (run: RunDocument) => Promise<void>,
    private readonly log: Log,
    private readonly maxQueuedRuns: number,
  ) {}

  async run(stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted) {
      await this.tick().catch((error) => this.log.warn({ err: error }, "cannot read the schedules"));
      await setTimeout(TICK_MILLISECONDS, null, { signal: stopping }).catch(() => {});
    }
  }

  async tick(): Promise<void> {
    const now = this.clock();
    const waitingSince = ({ delay }: ScheduleDocument) => Number(delay?.since ?? now);
    const due = await this.store.schedules.possiblyDue(now);
    // A place in a full queue goes to the replan that has waited longest.
    for (const schedule of due.sort((one, other) => waitingSince(one) - waitingSince(other)))
      await this.advance(schedule);
  }

  /** Makes the run that a schedule owes, or records why not. One at a time, so that each counts the queue with the last. */
  advance(schedule: ScheduleDocument): Promise<void> {
    this.turn = this.turn.then(() => this.replan(schedule));
    return this.turn;
  }

  private async replan(read: ScheduleDocument): Promise<void> {
    let schedule = read;
    try {
      const claimed = schedule.lastFiring && !schedule.lastRunId ? schedule : await this.claim(schedule);
      const firing = claimed?.lastFiring;
      if (!firing) return;
      schedule = claimed;
      await inSpan("replan", async () => {
        const run = await runOf(this.store, claimed, firing, this.clock()).catch((error) => {
          // An old reading of the schedule, or a restored one: the firing has had its run.
          if (error instanceof DeletedRunError) return error.runId;
          throw error;
        });
        await this.store.schedules.recordRun(claimed._id, firing, typeof run === "string" ? run : run._id);
        if (typeof run === "string") return;
        await this.dispatch(run).catch((error) =>
          this.log.warn({ runId: run._id, err: error }, "run left for the sweeper"),
        );
      });
    } catch (error) {
      this.log.warn({ schedule: schedule.definition.name, err: error }, "replan left for the next tick");
      // If the store is what failed, the log alone can tell of it.
      await this.delay(schedule, "fault").catch(() => {});
    }
  }

  private async delay(schedule: ScheduleDocument, cause: Delay["cause"] | undefined): Promise<null> {
    const { definition, delay } = schedule;
    if (cause === delay?.cause) return null;
    if (cause === "full-queue") this.log.warn({ schedule: definition.name }, "replan waits for room in the queue");
    await this.store.schedules.recordDelay(schedule, cause && { cause, since: delay?.since ?? this.clock() });
    return null;
  }

  /** While the last run goes on or the queue is full, causes to replan accumulate. One firing then covers them all. */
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
    if (causes.length === 0) return this.delay(schedule, undefined);

    const lastRun = lastRunId ? await this.store.runs.find(lastRunId) : null;
    if (lastRun && !hasEnded(lastRun)) return this.delay(schedule, "last-run");
    if ((await this.store.runs.countWaiting()) >= this.maxQueuedRuns) return this.delay(schedule, "full-queue");
    const firing = {
      number: nextNumber(schedule),
      causes,
      submittedBy: (schedule.isTriggered ? schedule.triggeredBy : schedule.createdBy) || undefined,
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
