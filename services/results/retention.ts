import { setTimeout } from "node:timers/promises";
import type { Log } from "../../lib/platform/telemetry/log.js";
import type { Retention, RetentionReport, Rule } from "../../lib/store/retention/retention.js";

/** Soon after the start, so that a service that is restarted often still makes passes. */
const FIRST_PASS_SECONDS = 60;

/** Applies the service's rule at each period. With no rule, it still collects the blobs of what was deleted by hand. */
export async function keepApplying(
  retention: Retention,
  rule: Rule & { periodSeconds: number },
  log: Log,
  stopping: AbortSignal,
) {
  for (let seconds = Math.min(rule.periodSeconds, FIRST_PASS_SECONDS); ; seconds = rule.periodSeconds) {
    try {
      await setTimeout(1000 * seconds, null, { signal: stopping });
      logPass(log, await retention.apply(rule, stopping), rule.isDryRun);
    } catch (error) {
      if (stopping.aborted) return;
      log.warn({ err: error }, "retention left for the next pass");
    }
  }
}

export function logPass(log: Log, { runIds: _, warning, ...counts }: RetentionReport, isDryRun: boolean): void {
  if (warning) log.warn(warning);
  if (counts.runs + counts.caseVersions + counts.freedBytes === 0) return;
  log.info(counts, isDryRun ? "retention would delete" : "retention deleted");
}
