import { Cron } from "croner";
import type { InputProblem } from "../../lib/case/input-error.js";
import { shorten } from "../../lib/case/validation/fault.js";
import type { ScheduleDefinition } from "../../lib/store/schedules.js";

export type Clock = () => Date;
type Timing = Pick<ScheduleDefinition, "cron" | "timeZone">;

/** Missed times are counted one by one, which must not take long after a long outage. */
const MOST_COUNTED = 1000;
/** Ample for five fields, and bounds the text that the parser is given. */
const LONGEST_CRON = 200;

const cronOf = ({ cron, timeZone }: Timing) => new Cron(cron, { timezone: timeZone, mode: "5-part" });

/**
 * The first scheduled time after a moment. A five-field cron has no year, so if it matches once there is always a next.
 */
export function nextTime(timing: Timing, after: Date): Date {
  const next = cronOf(timing).nextRun(after);
  if (!next) throw new Error("it names no time that ever comes");
  return next;
}

/** How many scheduled times lie after one moment, up to and including another. */
export function countTimes(timing: Timing, after: Date, until: Date): number {
  const cron = cronOf(timing);
  let count = 0;
  for (let time = cron.nextRun(after); time && time <= until && count < MOST_COUNTED; time = cron.nextRun(time))
    count++;
  return count;
}

/** YYYY-MM, on the zone's own calendar. */
export function monthAt(moment: Date, timeZone: string): string {
  const parts = new Intl.DateTimeFormat("en", { timeZone, year: "numeric", month: "2-digit" }).formatToParts(moment);
  return ["year", "month"].map((wanted) => parts.find(({ type }) => type === wanted)?.value).join("-");
}

export function timingProblems(timing: Timing, now: Date): InputProblem[] {
  try {
    monthAt(now, timing.timeZone);
  } catch {
    return [{ place: "time zone", cause: "must be an IANA name, such as America/Sao_Paulo or UTC" }];
  }
  const cause = 'must be minute, hour, day, month and day of the week, such as "0 2 * * *"';
  // The library would take a text with a colon for a single date.
  if (timing.cron.includes(":") || timing.cron.length > LONGEST_CRON) return [{ place: "cron", cause }];
  try {
    nextTime(timing, now);
    return [];
  } catch (error) {
    return [{ place: "cron", cause: `${cause} (${shorten((error as Error).message.replace(/^CronPattern: /, ""))})` }];
  }
}
