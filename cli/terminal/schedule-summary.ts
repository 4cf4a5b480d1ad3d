import { planStatuses, runStates } from "../../lib/contracts/enums.js";
import { type PlanChanges, ReplanCause } from "../../lib/contracts/generated/jusante/v1/replan.js";
import type { Run } from "../../lib/contracts/generated/jusante/v1/run.js";
import { DelayCause, type Schedule } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { count, figure, table, words } from "./format.js";

/** Keeps the summary within a screen. */
const SHOWN_MOVES = 10;
const CAUSES: Partial<Record<ReplanCause, string>> = {
  [ReplanCause.TIME]: "its time",
  [ReplanCause.DATA]: "new data",
  [ReplanCause.TRIGGER]: "a trigger",
};
const DELAYS: Partial<Record<DelayCause, string>> = {
  [DelayCause.LAST_RUN]: "the last run has not ended",
  [DelayCause.FULL_QUEUE]: "the queue is full",
  [DelayCause.FAULT]: "it cannot be prepared; see the scheduler's log",
};

export function describeSchedule(schedule: Schedule): string[] {
  const { name, caseId, cron, timeZone, replanOnData, months, finalStorage, hedge } = schedule.definition ?? {};
  const ahead = hedge?.months ?? months;
  const span = ahead ? ` ${count(ahead, "month")} ahead` : hedge ? "" : " to its end";
  const storage = finalStorage
    ? ` Final storage: ${finalStorage === "initial" ? "as at the start" : `${finalStorage} %`}.`
    : "";
  return [
    `Schedule ${name} ${hedge ? "hedges" : "plans"} case ${caseId}${span}, at "${cron}" in ${timeZone}${replanOnData ? " and on new data" : ""}.${storage}`,
    `Next: ${nextOf(schedule)}.`,
    ...describeDelay(schedule),
    ...(schedule.dataRefusal ? [`Warning: the latest data from NATS was refused: ${schedule.dataRefusal}`] : []),
  ];
}

export function describeDelay({ delay, definition }: Schedule): string[] {
  if (!delay?.since) return [];
  const cause = DELAYS[delay.cause] ?? "the server gives a cause that this version does not know";
  return [`A replan of ${definition?.name} has waited since ${timeIn(definition?.timeZone, delay.since)}: ${cause}.`];
}

export function nextOf({ nextAt, definition }: Schedule): string {
  return nextAt ? timeIn(definition?.timeZone, nextAt) : "paused";
}

/** On the schedule's own clock, as YYYY-MM-DD HH:MM. */
function timeIn(timeZone: string | undefined, moment: Date): string {
  return moment.toLocaleString("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
}

export function outcomeOf({ plan, hedge, state }: Run): string {
  const summary = plan ?? hedge?.summary;
  return summary ? planStatuses.toWord(summary.status) : runStates.toWord(state);
}

export function describeReplan(run: Run): string[] {
  if (!run.replan) return [];
  const { number, causes, mergedTimes, notes, warnings } = run.replan;
  const why = causes.flatMap((cause) => CAUSES[cause] ?? []).join(" and ");
  return [
    `Replan ${number}, on ${why}, is run ${run.id}: ${outcomeOf(run)}.`,
    ...(mergedTimes > 0 ? [`It also stands for ${count(mergedTimes, "later time")}.`] : []),
    ...notes,
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...run.problems.map(({ place, cause }) => `${place}: ${cause}`),
  ];
}

export function describeChanges({
  costBefore,
  costAfter,
  sameHorizon,
  shared,
  moves,
  warnings,
}: PlanChanges): string[] {
  const costs = [
    `The cost went from R$ ${figure(costBefore)} to R$ ${figure(costAfter)}${sameHorizon ? "" : ", over other months"}.`,
    ...(warnings.length > 0 ? ["With A the earlier plan and B this one:"] : []),
    ...warnings.map((warning) => `  ${warning}`),
  ];
  if (!shared) return [...costs, "The two plans have no month in common."];
  if (moves.length === 0) return [...costs, "Nothing moved."];
  const rows = moves
    .slice(0, SHOWN_MOVES)
    .map(({ id, quantity, unit, month, before, after }) => [
      [`${id}: ${words(quantity)}`, unit].filter(Boolean).join(", "),
      month,
      figure(before, 2),
      figure(after, 2),
    ]);
  return [...costs, ...table([["Largest moves", "Month", "Before", "After"], ...rows])];
}
