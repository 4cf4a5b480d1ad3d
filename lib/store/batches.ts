import type { Collection, Db } from "mongodb";
import type { BatchAttempt } from "../contracts/generated/jusante/internal/v1/batches.js";
import { type Order, sizeOf } from "../planning/ensemble.js";
import type { BlobReference } from "./blobs.js";
import { DURABLE, REPEATABLE, readable, THIS_FORMAT, type Versioned } from "./format.js";

/** A few members of an ensemble, leased to one solver at a time. */
export interface BatchDocument extends Versioned {
  _id: string;
  runId: string;
  batch: number;
  /** The batch's slice of the run's order, as JSON. */
  order: string;
  size: number;
  /** The number of the latest claim. */
  attempt: number;
  handedBack: number;
  /** When it may next be claimed. Removed when its members are in. */
  freeAt?: Date;
  members?: BlobReference;
}

const AT_ONCE = new Date(0);
const OPEN = { freeAt: { $exists: true } } as const;

const idOf = (runId: string, batch: number) => `${runId}.${batch}`;
const openBatch = ({ runId, batch }: BatchAttempt) => ({ _id: idOf(runId, batch), ...THIS_FORMAT, ...OPEN });

/** Only their creation waits for the disk: losing any later write costs no more than solving a batch again. */
export class Batches {
  private readonly batches: Collection<BatchDocument>;

  constructor(
    database: Db,
    private readonly leaseSeconds: number,
  ) {
    this.batches = database.collection("batches", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.batches.createIndexes([
      { key: { runId: 1, batch: 1 } },
      { key: { runId: 1, freeAt: 1, batch: 1 }, partialFilterExpression: OPEN },
    ]);
  }

  /** May be repeated, with the same orders. */
  async create(runId: string, orders: readonly Order[]): Promise<void> {
    const fresh = { ...THIS_FORMAT, runId, attempt: 0, handedBack: 0, freeAt: AT_ONCE };
    await this.batches.bulkWrite(
      orders.map((order, batch) => ({
        updateOne: {
          filter: { _id: idOf(runId, batch) },
          update: { $setOnInsert: { ...fresh, batch, order: JSON.stringify(order), size: sizeOf(order) } },
          upsert: true,
        },
      })),
    );
  }

  /** Leases a batch that no one has, or whose lease has run out. */
  claim(runId: string): Promise<BatchDocument | null> {
    return this.batches.findOneAndUpdate(
      { runId, ...THIS_FORMAT, freeAt: { $exists: true, $lte: new Date() } },
      { $set: { freeAt: this.leaseEnd }, $inc: { attempt: 1 } },
      { ...REPEATABLE, sort: { freeAt: 1, batch: 1 }, returnDocument: "after" },
    );
  }

  /** Whether the lease was still the attempt's to renew. */
  async renew(held: BatchAttempt): Promise<boolean> {
    const filter = { ...openBatch(held), attempt: held.attempt };
    return (await this.batches.updateOne(filter, { $set: { freeAt: this.leaseEnd } }, REPEATABLE)).matchedCount === 1;
  }

  async handBack(held: BatchAttempt): Promise<void> {
    const filter = { ...openBatch(held), attempt: held.attempt, freeAt: { $gt: AT_ONCE } };
    await this.batches.updateOne(filter, { $set: { freeAt: AT_ONCE }, $inc: { handedBack: 1 } }, REPEATABLE);
  }

  /**
   * Whether these members were stored first. Every attempt solves the same members, so an expired one's are accepted
   * too.
   */
  async handIn(held: BatchAttempt, members: BlobReference, size: number): Promise<boolean> {
    const change = { $set: { members }, $unset: { freeAt: true } } as const;
    return (await this.batches.updateOne({ ...openBatch(held), size }, change, REPEATABLE)).matchedCount === 1;
  }

  /** Every batch's members in order, or null while any are still to come. */
  async allMembers(runId: string): Promise<BlobReference[] | null> {
    if (await this.batches.findOne({ runId, ...OPEN }, { projection: { _id: 1 } })) return null;
    const all = await this.batches.find({ runId }, { sort: { batch: 1 }, projection: { order: 0 } }).toArray();
    return all.flatMap((batch) => readable(batch).members ?? []);
  }

  private get leaseEnd(): Date {
    return new Date(Date.now() + 1000 * this.leaseSeconds);
  }
}
