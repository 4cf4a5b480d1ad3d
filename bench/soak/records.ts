import { setTimeout as sleep } from "node:timers/promises";
import type { ChangeStreamDocument, Db, Timestamp } from "mongodb";
import { connect, type NatsConnection } from "nats";
import { PlanPublished } from "../../lib/contracts/generated/jusante/v1/events.js";
import type { Run } from "../../lib/contracts/generated/jusante/v1/run.js";
import { OPEN_STATES, type RunDocument } from "../../lib/store/run-document.js";

const EVENT_STREAM = "JUSANTE_PLANS";

/** All that a majority of the replica set ever held of a run. */
export interface RunHistory {
  readonly key: string;
  /** The first state that was an end, and every state given to it afterwards. */
  readonly ends: { state: string; endedAt?: Date }[];
  /** An earlier run with the same key. */
  readonly twin?: string;
  deletedAt?: Date;
}

/** Writes a mark that a change stream can start from or stop at. */
export async function markTime(database: Db): Promise<Timestamp> {
  const mark = { insert: "soak", documents: [{}], writeConcern: { w: "majority" } };
  return (await database.client.db("marks").command(mark)).operationTime;
}

/** Replays the changes to runs since a time, so it knows those that have been deleted too. */
export async function readHistories(database: Db, since: Timestamp) {
  const end = await markTime(database);
  const histories = new Map<string, RunHistory>();
  const holders = new Map<string, string>();
  let deletedBlobs = 0;
  const wanted = {
    $or: [{ "ns.coll": "runs" }, { "ns.coll": "blobs", operationType: "delete" }, { "ns.db": "marks" }],
  };
  const changes = database.client.watch<RunDocument, ChangeStreamDocument<RunDocument>>([{ $match: wanted }], {
    startAtOperationTime: since,
  });
  for await (const change of changes) {
    if (change.clusterTime?.greaterThanOrEqual(end)) break;
    if (change.operationType === "delete" && change.ns.coll === "blobs") deletedBlobs++;
    if (!("documentKey" in change) || change.ns.coll !== "runs") continue;
    const id = change.documentKey._id;
    const fields: Partial<RunDocument> =
      (change.operationType === "update" && change.updateDescription.updatedFields) ||
      ("fullDocument" in change && change.fullDocument) ||
      {};
    const key = fields.idempotency?.key ?? "";
    const history = histories.get(id) ?? { key, twin: holders.get(key), ends: [] };
    histories.set(id, history);
    if (change.operationType === "insert") holders.set(key, id);
    if (change.operationType === "delete") history.deletedAt = new Date(1000 * (change.clusterTime?.t ?? 0));
    const { state = history.ends[0]?.state, endedAt } = fields;
    const isEnd = history.ends.length > 0 || !OPEN_STATES.some((open) => open === state);
    if (isEnd && (fields.state || endedAt)) history.ends.push({ state, endedAt });
  }
  return { histories, deletedBlobs };
}

/** Reads the stream of events as it grows, so that it also has any event that the stream later loses. */
export class Subscriber {
  readonly events: Run[] = [];
  private next = 1;

  static async open(url: string): Promise<Subscriber> {
    const patience = { maxReconnectAttempts: -1, reconnectTimeWait: 250, pingInterval: 2000 };
    return new Subscriber(await connect({ servers: url.split(","), ...patience }));
  }

  private constructor(private readonly connection: NatsConnection) {}

  async follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.read(this.next, this.events).catch(() => {});
      await sleep(1000);
    }
  }

  /** What a new subscriber would get. */
  async replay(): Promise<Run[]> {
    const events: Run[] = [];
    await this.read(1, events);
    return events;
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async read(first: number, into: Run[]): Promise<void> {
    const { streams } = await this.connection.jetstreamManager({ timeout: 2000, checkAPI: false });
    const { state } = await streams.info(EVENT_STREAM);
    for (let seq = Math.max(first, state.first_seq); seq <= state.last_seq; seq++) {
      const { run } = PlanPublished.decode((await streams.getMessage(EVENT_STREAM, { seq })).data);
      if (run) into.push(run);
      this.next = seq + 1;
    }
  }
}
