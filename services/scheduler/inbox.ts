import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { LoadOptions } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import type { SendDataRequest, SendDataResponse } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { loadOptionsFromMessage, notesToMessage } from "../../lib/contracts/load-options.js";
import { extendOrigin, originOf } from "../../lib/formats/loading/origin.js";
import { Refusal } from "../../lib/platform/bus/delivery.js";
import { statusOf } from "../../lib/platform/grpc/status.js";
import { Reader } from "../../lib/platform/reader.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { existingCase } from "../../lib/store/messages.js";
import { answerTo, receiptIdOf } from "../../lib/store/receipts.js";
import type { Store } from "../../lib/store/store.js";
import { readFeed, withUpdates } from "./feed.js";
import type { Reading, Sending } from "./reader-thread.js";
import type { Clock } from "./times.js";

/** No caller is waiting, so a store that is down need not be tried more often. */
const RETRY_MILLISECONDS = 1000;
/** A refusal too large to store would hold up every later sending. */
const LONGEST_TEXT = 100_000;

/** Takes forecasts and observations into their case's feed. */
export class Inbox {
  private readonly reader = new Reader<Reading, Sending>(new URL("./reader-thread.js", import.meta.url));

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async take({ caseId, ...sent }: SendDataRequest, idempotencyKey?: string): Promise<SendDataResponse> {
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
    const receiptId = idempotencyKey && receiptIdOf(idempotencyKey, JSON.stringify(updates));
    for (;;) {
      const feed = await feeds.of(caseId);
      const isLast = feed.lastSha256 === sha256 && !feed.refusal;
      const dataRevision = answerTo(feed, receiptId) ?? (isLast ? feed.revision : undefined);
      if (dataRevision !== undefined) {
        if (receiptId) await feeds.keepReceipt(caseId, receiptId, dataRevision);
        return { dataRevision, notes };
      }
      const content = await blobs.write(
        withUpdates(await readFeed(blobs, feed), updates, now, input.horizon.start, files),
      );
      if (await feeds.advance(feed, content, sha256, receiptId)) return { dataRevision: feed.revision + 1, notes };
    }
  }

  /**
   * The event is the only copy of the data, and no caller waits for an answer. So it is tried until it is taken, or
   * until its refusal is on record.
   */
  async takeFromBus(request: SendDataRequest, stopping: AbortSignal): Promise<Refusal | undefined> {
    const { caseId } = request;
    for (;;) {
      try {
        const { dataRevision, notes } = await this.take(request);
        this.log.info({ caseId, dataRevision, warnings: notes?.warnings }, "data taken");
        return undefined;
      } catch (error) {
        const refusal = await this.refuse(caseId, error);
        if (refusal) return refusal;
        await setTimeout(RETRY_MILLISECONDS, undefined, { signal: stopping });
      }
    }
  }

  /** Records any error but an outage as a refusal, and returns the refusal once it is on record. */
  private async refuse(caseId: string, error: unknown): Promise<Refusal | undefined> {
    const { code, details } = statusOf(error);
    if (code === status.UNAVAILABLE) return undefined;
    const [id, cause] = [caseId, details].map((text) => text.slice(0, LONGEST_TEXT));
    try {
      await this.store.feeds.noteRefusal(id, cause);
    } catch (err) {
      this.log.error({ caseId: id, cause, err }, "data kept on the bus");
      return undefined;
    }
    this.log.warn({ caseId: id, cause, ...(code === status.INTERNAL && { err: error }) }, "data refused");
    return new Refusal(cause);
  }
}
