import { setTimeout } from "node:timers/promises";
import { InputError } from "../../lib/case/input-error.js";
import type { RetentionServiceService } from "../../lib/contracts/generated/jusante/v1/retention.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { noSuchCase, noSuchRun, runToMessage } from "../../lib/store/messages.js";
import { DeletionRefused } from "../../lib/store/retention/refusal.js";
import type { Rule } from "../../lib/store/retention/retention.js";
import { hasEnded } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import { logPass } from "./retention.js";

/** A run that has just ended is given time for its event, which the sweeper publishes within a second or so. */
const PUBLISHING = { milliseconds: 5000, pollMilliseconds: 100 };
const MOST_DAYS = 36_500;

export function retentionRoutes({ retention, runs }: Store, ownRule: Rule, log: Log): Routes<RetentionServiceService> {
  const pinning = (isPinned: boolean) => ({
    role: "write" as const,
    async handle({ runId }: { runId: string }) {
      const run = (await retention.runs.pin(await runs.resolve(runId), isPinned)) ?? noSuchRun(runId);
      log.info({ runId: run._id }, isPinned ? "run pinned" : "run unpinned");
      return { run: runToMessage(run) };
    },
  });

  return {
    pinRun: pinning(true),
    unpinRun: pinning(false),

    deleteRun: {
      role: "write",
      async handle({ runId }, { signal }) {
        const patienceEnds = Date.now() + PUBLISHING.milliseconds;
        for (;;) {
          const run = (await runs.find(await runs.resolve(runId))) ?? noSuchRun(runId);
          if (hasEnded(run) && !run.publishedIn && Date.now() < patienceEnds) {
            await setTimeout(PUBLISHING.pollMilliseconds, null, { signal });
            continue;
          }
          const reason = await retention.runs.reasonToKeep(run);
          if (reason) throw new DeletionRefused(`run ${run._id}`, reason);
          if (!(await retention.runs.delete(run))) continue;
          log.info({ runId: run._id }, "run deleted");
          return { run: runToMessage(run) };
        }
      },
    },

    deleteCase: {
      role: "write",
      async handle({ caseId, version }) {
        // Other routes take 0 for the latest version, which must not be mistaken here for all of them.
        if (version === 0) throw new InputError([{ place: "version", cause: "must be 1 or more, or absent for all" }]);
        const versions = await retention.cases.delete(caseId, version);
        if (versions.length === 0) noSuchCase(caseId, version);
        log.info({ caseId, versions }, "case deleted");
        return { versions };
      },
    },

    applyRetention: {
      role: "write",
      async handle({ days, dryRun }, { signal }) {
        if (days !== undefined && !(days > 0 && days <= MOST_DAYS)) {
          throw new InputError([{ place: "days", cause: "must be above 0, and at most 36,500" }]);
        }
        const isDryRun = dryRun || (days === undefined && ownRule.isDryRun);
        const report = await retention.apply({ ...ownRule, days: days ?? ownRule.days, isDryRun }, signal);
        logPass(log, report, isDryRun);
        return { ...report, dryRun: isDryRun };
      },
    },
  };
}
