import type { BackupSummary } from "../../lib/store/backup/verify.js";
import { count } from "./format.js";
import { print } from "./print.js";

export function printBackup(outcome: string, { beganAt, counts, warnings }: BackupSummary): void {
  const { runs = 0, cases = 0, schedules = 0, feeds = 0 } = counts;
  const held = [count(runs, "run"), count(cases, "case version"), count(schedules, "schedule"), count(feeds, "feed")];
  print(process.stdout, [outcome, `Begun at ${beganAt.toISOString()}, it holds ${held.join(", ")}.`]);
  for (const warning of warnings) print(process.stderr, [`warning: ${warning}`]);
}
