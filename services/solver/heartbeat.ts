import { type HeartbeatRequest, Lease } from "../../lib/contracts/generated/jusante/internal/v1/attempts.js";
import { progressToMessage } from "../../lib/contracts/plan.js";
import type { CallOptions } from "../../lib/platform/grpc/client.js";
import type { Advance } from "./worker.js";

/** Far more often than the lease needs, since a heartbeat also reports iterations and learns of a cancellation. */
const BEAT_MILLISECONDS = 250;
/** As many as the store keeps of an attempt. */
const MOST_ITERATIONS_A_BEAT = 1000;

type Renewal = (
  news: Pick<HeartbeatRequest, "progress" | "endingPlans">,
  call: CallOptions,
) => Promise<{ lease: Lease }>;

/** Keeps an attempt's lease until it is stopped. */
export class Heartbeat {
  private readonly interruption = new AbortController();
  private readonly interrupt = () => this.interruption.abort();
  /** Aborts when the work should end: it is no longer the attempt's, or the process is out of time. */
  readonly signal = this.interruption.signal;
  private readonly timer: NodeJS.Timeout;
  private unsent: Advance = { progress: [] };
  private isBeating = false;

  constructor(
    private readonly renew: Renewal,
    private readonly leaseSeconds: number,
    private readonly outOfTime: AbortSignal,
  ) {
    outOfTime.addEventListener("abort", this.interrupt);
    if (outOfTime.aborted) this.interrupt();
    this.timer = setInterval(() => this.beat(), Math.min(BEAT_MILLISECONDS, (1000 * leaseSeconds) / 3));
  }

  report(advance: Advance): void {
    this.unsent = joined(this.unsent, advance);
  }

  stop(): void {
    clearInterval(this.timer);
    this.outOfTime.removeEventListener("abort", this.interrupt);
  }

  private async beat(): Promise<void> {
    if (this.isBeating) return;
    this.isBeating = true;
    const sent = this.unsent;
    this.unsent = { progress: [] };
    try {
      const news = { ...sent, progress: sent.progress.map(progressToMessage) };
      const { lease } = await this.renew(news, { timeoutSeconds: this.leaseSeconds / 2 });
      if (lease !== Lease.HELD) this.interrupt();
    } catch {
      // A failed heartbeat does not stop the solve: the store decides at the end whether the plan still counts.
      this.unsent = joined(sent, this.unsent);
    } finally {
      this.isBeating = false;
    }
  }
}

function joined(earlier: Advance, later: Advance): Advance {
  return {
    progress: [...earlier.progress, ...later.progress].slice(-MOST_ITERATIONS_A_BEAT),
    endingPlans: later.endingPlans ?? earlier.endingPlans,
  };
}
