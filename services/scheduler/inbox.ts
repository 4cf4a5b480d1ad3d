import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { LoadOptions } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import type { SendDataRequest, SendDataResponse } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { loadOptionsFromMessage, notesToMessage } from "../../lib/contracts/load-options.js";
import { extendOrigin, originOf } from "../../lib/formats/loading/origin.js";
import { statusOf } from "../../lib/platform/grpc/status.js";
import { Reader } from "../../lib/platform/reader.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { existingCase } from "../../lib/store/messages.js";
import type { Store } from "../../lib/store/store.js";
import { readFeed, withUpdates } from "./feed.js";
import type { Reading, Sending } from "./reader-thread.js";
import type { Clock } from "./times.js";

/** No caller is waiting, so a store that is down need not be tried more often. */
const RETRY_MILLISECONDS = 1000;

/** Takes forecasts and observations into their case's feed. */
export class Inbox {
  private readonly reader = new Reader<Reading, Sending>(new URL("./reader-thread.js", import.meta.url));

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async take({ caseId, ...sent }: SendDataRequest): Promise<SendDataResponse> {
    const { blobs, feeds } = this.store;
    const tables = loadOptionsFromMessage(LoadOptions.create(sent));
    if (!tables.inflows && !tables.demand && !tables.volumes) {
      throw new InputError([{ place: "tables", cause: "give a table of inflows, demand or volumes" }]);
    }
    const input = await blobs.read<Case>((await existingCase(this.store, caseId, 0)).content);
    const { updates, ...read } = await this.reader.read({ input, tables });
    const [notes, files] = [notesToMessage(read.notes), extendOrigin(originOf(), tables).tables];
    const now = this.clock();
    const day = now.toISOString().slice(0, 10);
    const sha256 = createHash("sha256")
      .update(JSON.stringify([day, updates]))
      .digest("hex");
    for (;;) {
      const feed = await feeds.of(caseId);
      if (feed.lastSha256 === sha256 && !feed.refusal) return { dataRevision: feed.revision, notes };
      const content = await blobs.write(
        withUpdates(await readFeed(blobs, feed), updates, now, input.horizon.start, files),
      );
      if (await feeds.advance(feed, content, sha256)) return { dataRevision: feed.revision + 1, notes };
    }
  }

  /**
   * The event is the only copy of the data, so an outage is waited out. A refusal is recorded, since no caller waits
   * for it.
   */
  async takeFromBus(request: SendDataRequest, stopping: AbortSignal): Promise<void> {
    const { caseId } = request;
    for (;;) {
      try {
        const { dataRevision, notes } = await this.take(request);
        return this.log.info({ caseId, dataRevision, warnings: notes?.warnings }, "data taken");
      } catch (error) {
        const { code, details } = statusOf(error);
        if (code === status.INTERNAL) throw error;
        if (code !== status.UNAVAILABLE) {
          this.log.warn({ caseId, cause: details }, "data refused");
          if (code !== status.NOT_FOUND) await this.store.feeds.noteRefusal(caseId, details);
          return;
        }
        await setTimeout(RETRY_MILLISECONDS, undefined, { signal: stopping });
      }
    }
  }
}
