import { EventEmitter } from "node:events";
import type { WatchRunResponse } from "../../lib/contracts/generated/jusante/v1/results.js";
import { progressToMessage } from "../../lib/contracts/plan.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { hearOfChanges } from "../../lib/store/changes.js";
import { noSuchRun, runToMessage } from "../../lib/store/messages.js";
import { hasEnded, type RunDocument } from "../../lib/store/run-document.js";
import type { Runs } from "../../lib/store/runs.js";

/** Bounds the delay when the hint of a change is lost. */
const POLL_MILLISECONDS = 2000;

/** Follows runs in the store, so that any copy of the service can serve any watch. */
export class Watchers {
  private readonly changes = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly runs: Runs,
    bus: Bus,
  ) {
    hearOfChanges(bus, (runId) => this.changes.emit(`run ${runId}`));
  }

  async *watch(runId: string, signal: AbortSignal): AsyncGenerator<WatchRunResponse> {
    let shown: RunDocument | undefined;
    let iteration = 0;
    for await (const run of this.readings(runId, signal)) {
      if (run.attempt !== shown?.attempt) iteration = 0;
      const isNews =
        run.state !== shown?.state ||
        run.attempt !== shown.attempt ||
        run.ensemble?.endedMembers !== shown.ensemble?.endedMembers ||
        run.endingPlans?.ended !== shown.endingPlans?.ended;
      if (isNews && !hasEnded(run)) yield { run: runToMessage(run) };
      for (const progress of run.progress ?? []) {
        if (progress.iteration <= iteration) continue;
        iteration = progress.iteration;
        yield { progress: progressToMessage(progress) };
      }
      if (hasEnded(run)) return yield { run: runToMessage(run) };
      shown = run;
    }
  }

  /** The run now, and again whenever it may have changed. */
  private async *readings(runId: string, signal: AbortSignal): AsyncGenerator<RunDocument> {
    let resolve = () => {};
    const wake = () => resolve();
    const poll = setInterval(wake, POLL_MILLISECONDS);
    this.changes.on(`run ${runId}`, wake);
    signal.addEventListener("abort", wake);
    try {
      for (;;) {
        signal.throwIfAborted();
        // Armed before the read, so that a change during it is not missed.
        const change = new Promise<void>((woken) => {
          resolve = woken;
        });
        yield (await this.runs.findWithProgress(runId)) ?? noSuchRun(runId);
        await change;
      }
    } finally {
      clearInterval(poll);
      this.changes.off(`run ${runId}`, wake);
      signal.removeEventListener("abort", wake);
    }
  }
}
