import { PlanPublished } from "../../lib/contracts/generated/jusante/v1/events.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { runToMessage } from "../../lib/store/messages.js";
import { changesOf } from "../../lib/store/replans.js";
import type { RunDocument } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";

const SUBJECT = "jusante.plan.published";

/** Keeps an event in the stream for every ended run, even if the stream is lost and made anew. */
export class Publisher {
  /** When the stream was created, which tells it from an earlier stream of the same name. */
  private streamLife?: string;

  constructor(
    private readonly store: Store,
    private readonly bus: Bus,
    private readonly log: Log,
  ) {}

  /** The run's end must be on disk: an event cannot be taken back. */
  async publish(run: RunDocument): Promise<void> {
    // The creation time is read before sending. If it is stale, the event is published twice, but never lost.
    const streamLife = this.streamLife ?? (await this.lookAtStream()).life;
    const event = { run: runToMessage(run), changes: await changesOf(this.store, run) };
    await this.bus.publish(SUBJECT, PlanPublished.encode(event).finish(), { id: run._id });
    await this.store.transitions.markPublished(run._id, streamLife);
  }

  /** Marks for publishing again the events that were lost when the stream was recreated. */
  async reclaimLost(): Promise<void> {
    const { life, keepsSince } = await this.lookAtStream();
    const count = await this.store.transitions.unpublishLost(life, keepsSince);
    if (count > 0) this.log.warn({ count }, "the event stream is new; publishing ended runs again");
  }

  private async lookAtStream(): Promise<{ life: string; keepsSince: Date }> {
    const { streams } = this.bus.manager;
    const { created, config } = await streams.info(await streams.find(SUBJECT));
    this.streamLife = created;
    return { life: created, keepsSince: new Date(config.max_age ? Date.now() - config.max_age / 1e6 : 0) };
  }
}
