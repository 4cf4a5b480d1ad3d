import { setTimeout } from "node:timers/promises";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { oldestUnhandled, type WorkSubject } from "../../lib/platform/bus/streams.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { continueTrace, inSpan } from "../../lib/platform/telemetry/tracing.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { hasEnded, type RunDocument } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import { finishEnsemble } from "./ensembles.js";
import type { Publisher } from "./publisher.js";

/** Bounds the runs read at once. A sweep that fills it is followed by another. */
const BATCH = 100;
/** A message stuck at the head of a queue must not hide a lost one for ever. */
const LONGEST_PATIENCE_MILLISECONDS = 600_000;

/** Takes the next step of every run that is overdue, whatever was lost. Any number may run at once. */
export class Sweeper {
  constructor(
    private readonly store: Store,
    private readonly bus: Bus,
    private readonly publisher: Publisher,
    private readonly log: Log,
  ) {}

  async run(sweepSeconds: number, stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted) {
      const hasMore = await this.sweep().catch((error) => this.log.warn({ err: error }, "sweep failed"));
      if (!hasMore) await setTimeout(1000 * Math.min(sweepSeconds, 1), null, { signal: stopping }).catch(() => {});
    }
  }

  /** @returns whether more runs are overdue than one batch holds. */
  private async sweep(): Promise<boolean> {
    const now = new Date();
    const [accepted, queued] = await Promise.all([
      this.lostIfDueBy("jusante.run.requested", now),
      this.lostIfDueBy("jusante.model.assembled", now),
      this.publisher.reclaimLost().catch((error) => this.log.warn({ err: error }, "cannot check the event stream")),
    ]);
    const overdue = await this.store.runs.overdue({ accepted, queued, other: now }, BATCH);
    let hasFailed = false;
    for (const run of overdue) {
      const advance = () =>
        inSpan("sweep run", () => this.advance(run, now)).catch((error) => {
          hasFailed = true;
          this.log.warn({ runId: run._id, err: error }, "overdue run left for the next sweep");
        });
      await continueTrace((name) => run[name], advance);
    }
    return overdue.length === BATCH && !hasFailed;
  }

  private async advance(overdue: RunDocument, now: Date): Promise<void> {
    const { transitions } = this.store;
    let run: RunDocument | null;
    if (overdue.state !== "solving") run = await transitions.postpone(overdue);
    else if (overdue.ensemble) run = await this.advanceEnsemble(overdue);
    else if (overdue.plan) run = await transitions.finish(overdue._id);
    else run = await transitions.failAttempt(overdue, "the solver went silent until its lease ran out", now);
    if (run) await (hasEnded(run) ? this.publisher.publish(run) : dispatch(this.bus, run));
  }

  /** Finishes the ensemble if it can. Otherwise it is queued again, so that batches with expired leases are retried. */
  private async advanceEnsemble(overdue: RunDocument): Promise<RunDocument | null> {
    const run = await this.store.transitions.postpone(overdue);
    return (await finishEnsemble(this.store, run)) ?? run;
  }

  /**
   * Tells a lost message from one that is waiting in a long queue. A run falls due some time after its message is sent,
   * so the message is surely lost only if the run was due before the oldest message that is still queued.
   */
  private async lostIfDueBy(subject: WorkSubject, now: Date): Promise<Date> {
    const oldest = await oldestUnhandled(this.bus.manager, subject).then(
      (sentAt = now) => sentAt.getTime(),
      () => 0,
    );
    return new Date(Math.max(oldest, now.getTime() - LONGEST_PATIENCE_MILLISECONDS));
  }
}
