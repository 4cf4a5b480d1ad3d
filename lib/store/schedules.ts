import type { Collection, Db, Filter, UpdateFilter } from "mongodb";
import type { FinalStorage } from "../case/useful-volume.js";
import type { HedgeRequest } from "../contracts/hedge.js";
import type { RunOptions } from "../contracts/options.js";
import { DURABLE, isDuplicateKey, readable, THIS_FORMAT, type Versioned } from "./format.js";
import { newId, type Page, type PageRequest, readPage } from "./paging.js";
import { keeping, type Receipt, type Receipted } from "./receipts.js";
import type { Firing } from "./run-document.js";

export interface ScheduleDefinition {
  name: string;
  caseId: string;
  cron: string;
  timeZone: string;
  replanOnData: boolean;
  months?: number;
  finalStorage?: FinalStorage;
  options: RunOptions;
  hedge?: HedgeRequest;
}

/** The version of a case and the revision of its data. */
export interface DataMark {
  caseVersion: number;
  dataRevision: number;
}

export interface Delay {
  since: Date;
  cause: "last-run" | "full-queue" | "fault";
}

export interface ScheduleDocument extends Versioned, Receipted {
  /** Not the name, which a later schedule may take. */
  _id: string;
  definition: ScheduleDefinition;
  createdAt: Date;
  /** A token's name. */
  createdBy?: string;
  /** Counts the changes, so that a firing decided on an old reading is refused. */
  revision: number;
  isPaused: boolean;
  /** The next scheduled time that has not fired yet. Absent while paused. */
  nextAt?: Date;
  isTriggered: boolean;
  /** The name of the token that was first to ask for the pending replan. */
  triggeredBy?: string;
  /** The data as it stood at the last firing. */
  seen: DataMark;
  lastFiring?: Firing;
  /** Absent from when a firing is claimed until its run is stored. */
  lastRunId?: string;
  /** The run of the firing before the last, which is the latest run while `lastRunId` is absent. */
  earlierRunId?: string;
  /** Set while a replan is owed and cannot be made. */
  delay?: Delay;
}

type Step = Promise<ScheduleDocument | null>;

/** Schedules and every change to them, each one update whose filter is its precondition. */
export class Schedules {
  private readonly schedules: Collection<ScheduleDocument>;

  constructor(database: Db) {
    this.schedules = database.collection("schedules", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.schedules.createIndexes([
      { key: { "definition.name": 1 }, unique: true },
      { key: { "definition.caseId": 1, _id: -1 } },
      // One for each reason to be due, since that is asked every second.
      { key: { nextAt: 1 } },
      { key: { isTriggered: 1 } },
      { key: { "definition.replanOnData": 1, isPaused: 1 } },
      { key: { lastRunId: 1, "lastFiring.number": 1 } },
    ]);
  }

  /** A new schedule, or else the one that has the name. */
  async add(
    definition: ScheduleDefinition,
    createdAt: Date,
    nextAt: Date,
    seen: DataMark,
    createdBy?: string,
  ): Promise<ScheduleDocument> {
    const state = { revision: 0, isPaused: false, isTriggered: false, nextAt, seen };
    const schedule = { _id: newId(), ...THIS_FORMAT, definition, createdAt, createdBy, ...state };
    try {
      await this.schedules.insertOne(schedule);
      return schedule;
    } catch (error) {
      const first = isDuplicateKey(error) && (await this.find(definition.name));
      if (first) return first;
      throw error;
    }
  }

  async find(name: string): Step {
    const schedule = await this.schedules.findOne({ "definition.name": name });
    return schedule && readable(schedule);
  }

  list(caseId: string, page: PageRequest): Promise<Page<ScheduleDocument>> {
    return readPage(this.schedules, caseId ? { "definition.caseId": caseId } : {}, page);
  }

  /**
   * The schedules that may have a run to make: by time, by trigger, by new data, or for a firing that has no run yet.
   */
  possiblyDue(now: Date): Promise<ScheduleDocument[]> {
    const $or = [
      { nextAt: { $lte: now } },
      { isTriggered: true },
      { isPaused: false, "definition.replanOnData": true },
      { "lastFiring.number": { $gte: 0 }, lastRunId: { $exists: false } },
    ];
    return this.schedules.find({ ...THIS_FORMAT, $or }).toArray();
  }

  pause(id: string): Step {
    return this.step({ _id: id }, { $set: { isPaused: true }, $unset: { nextAt: true, delay: true } });
  }

  resume(id: string, nextAt: Date): Step {
    return this.step({ _id: id, isPaused: true }, { $set: { isPaused: false, nextAt } });
  }

  /** Unless the schedule has changed since it was read. With no one to trigger it, only the receipt is kept. */
  trigger({ _id, revision, isTriggered }: ScheduleDocument, { id, number }: Receipt, triggeredBy?: string): Step {
    const isNew = triggeredBy !== undefined && !isTriggered;
    return this.step(
      { _id, revision },
      { ...keeping(id, number), ...(isNew && { $set: { isTriggered: true, triggeredBy } }) },
    );
  }

  /** Merges all pending causes into one firing, unless the schedule has changed since it was read. */
  claim({ _id, revision, lastRunId }: ScheduleDocument, lastFiring: Firing, seen: DataMark, nextAt?: Date): Step {
    const $set = { lastFiring, seen, nextAt, isTriggered: false, earlierRunId: lastRunId };
    return this.step({ _id, revision }, { $set, $unset: { lastRunId: true } });
  }

  recordRun(id: string, { number }: Firing, lastRunId: string): Step {
    return this.step(
      { _id: id, "lastFiring.number": number, lastRunId: { $exists: false } },
      { $set: { lastRunId }, $unset: { delay: true } },
    );
  }

  /** Unless the schedule has changed since it was read. It decides nothing, and so is no revision. */
  async recordDelay({ _id, revision }: ScheduleDocument, delay: Delay | undefined): Promise<void> {
    await this.schedules.updateOne(
      { _id, revision, ...THIS_FORMAT },
      delay ? { $set: { delay } } : { $unset: { delay: true } },
    );
  }

  async delete(id: string): Promise<void> {
    await this.schedules.deleteOne({ _id: id, ...THIS_FORMAT });
  }

  private step(filter: Filter<ScheduleDocument>, update: UpdateFilter<ScheduleDocument>): Step {
    const counted = { ...update, $inc: { revision: 1 } };
    return this.schedules.findOneAndUpdate({ ...filter, ...THIS_FORMAT }, counted, { returnDocument: "after" });
  }
}
