import type { Db } from "mongodb";
import type { DiskStatus, Finding, Findings } from "../../contracts/generated/jusante/v1/status.js";
import type { FeedDocument } from "../feeds.js";
import { DURABLE, THIS_FORMAT } from "../format.js";
import { optimalPlanOf } from "../replans.js";
import type { RunDocument } from "../run-document.js";
import { runCollection } from "../runs.js";
import type { ScheduleDocument } from "../schedules.js";

/** Schedulers look once a second, so this much is no ordinary delay. */
const LATE_MILLISECONDS = 60_000;
/** Data sent for a case that does not exist is never replaced by good data, so a refusal has to lapse. */
const REFUSAL_MILLISECONDS = 24 * 3_600_000;
/** These two keep a status small. */
const MOST_LISTED = 20;
const LONGEST_TEXT = 300;
const DELAYS = {
  "last-run": "it waited for the last run",
  "full-queue": "the queue is full",
  fault: "the scheduler's log says why it fails",
  none: "no run has been made for it",
};

/** The schedules, paused ones apart, whose latest replan is late or ended with no optimal plan. */
export async function missedReplans(database: Db, now: Date): Promise<Findings> {
  const schedules = await database
    .collection<ScheduleDocument>("schedules", DURABLE)
    .find({ ...THIS_FORMAT, isPaused: false })
    .project<ScheduleDocument>({ "definition.name": 1, nextAt: 1, lastFiring: 1, lastRunId: 1, delay: 1 })
    .toArray();
  const lastRuns = await runCollection(database)
    .find({ _id: { $in: schedules.flatMap(({ lastRunId }) => lastRunId ?? []) } })
    .project<RunDocument>({ state: 1, endedAt: 1, "plan.status": 1 })
    .toArray();
  const runs = new Map(lastRuns.map((run) => [run._id, run]));
  return listed(schedules.flatMap((schedule) => missOf(schedule, runs.get(schedule.lastRunId ?? ""), now) ?? []));
}

function missOf(schedule: ScheduleDocument, lastRun: RunDocument | undefined, now: Date): Finding | undefined {
  const { name } = schedule.definition;
  const { lastRunId, lastFiring, nextAt, delay } = schedule;
  // Data and triggers have no time to keep, so it is no fault that they wait for the last run.
  const owed = [!lastRunId && lastFiring?.dueAt, nextAt, delay?.cause !== "last-run" && delay?.since];
  const since = owed.find((time) => time && now.getTime() - time.getTime() > LATE_MILLISECONDS);
  if (since) {
    const why = lastRun && !lastRun.endedAt ? `run ${lastRun._id} has not ended` : DELAYS[delay?.cause ?? "none"];
    return { name, since, cause: `its replan is overdue: ${why}` };
  }
  // Whoever cancelled a run knows of it.
  if (!lastRun?.endedAt || lastRun.state === "cancelled" || optimalPlanOf(lastRun)) return undefined;
  const outcome = lastRun.state === "finished" ? lastRun.plan?.status : lastRun.state;
  return { name, since: lastRun.endedAt, cause: `its last run, ${lastRun._id}, has no optimal plan (${outcome})` };
}

/** The cases whose latest data was refused within the last day. */
export async function refusedData(database: Db, now: Date): Promise<Findings> {
  const clipped = (field: string) => ({ $substrCP: [field, 0, LONGEST_TEXT] });
  const refusals = await database
    .collection<FeedDocument>("feeds", DURABLE)
    .find({ ...THIS_FORMAT, refusedAt: { $gt: new Date(now.getTime() - REFUSAL_MILLISECONDS) } })
    .project<Finding>({ _id: 0, name: clipped("$_id"), cause: clipped("$refusal"), since: "$refusedAt" })
    .toArray();
  return listed(refusals);
}

/** Undefined where MongoDB does not tell, as on some hosted plans. */
export async function diskOf(database: Db): Promise<DiskStatus | undefined> {
  const { fsTotalSize, fsUsedSize } = await database.command({ dbStats: 1 });
  const sizeBytes = Number(fsTotalSize);
  return sizeBytes > 0 ? { sizeBytes, freeBytes: sizeBytes - Number(fsUsedSize) } : undefined;
}

function listed(findings: Finding[]): Findings {
  const first = findings.toSorted((one, other) => one.name.localeCompare(other.name)).slice(0, MOST_LISTED);
  return { count: findings.length, first };
}
