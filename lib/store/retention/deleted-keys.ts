import { status } from "@grpc/grpc-js";
import type { Collection, Db } from "mongodb";
import { RpcError } from "../../platform/grpc/rpc-error.js";
import { DURABLE, THIS_FORMAT, type Versioned } from "../format.js";

/** Far longer than any client goes on retrying. */
const KEPT_DAYS = 30;

interface DeletedKeyDocument extends Versioned {
  /** The idempotency key. */
  _id: string;
  runId: string;
  deletedAt: Date;
}

/** A request was repeated after its run had been deleted. */
export class DeletedRunError extends RpcError {
  constructor(readonly runId: string) {
    super(status.ALREADY_EXISTS, `run ${runId} had this idempotency key, and was deleted; use another key`);
  }
}

/** The idempotency keys of deleted runs, so that a late repeat of a request makes no second run. */
export class DeletedKeys {
  private readonly keys: Collection<DeletedKeyDocument>;

  constructor(database: Db) {
    this.keys = database.collection("deletedKeys", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.keys.createIndexes([{ key: { deletedAt: 1 }, expireAfterSeconds: KEPT_DAYS * 86_400 }]);
  }

  /** Called before the run is deleted. It means nothing for as long as the run is there. */
  async add(key: string, runId: string): Promise<void> {
    await this.keys.replaceOne({ _id: key }, { ...THIS_FORMAT, runId, deletedAt: new Date() }, { upsert: true });
  }

  async runOf(key: string): Promise<string | undefined> {
    return (await this.keys.findOne({ _id: key }))?.runId;
  }
}
