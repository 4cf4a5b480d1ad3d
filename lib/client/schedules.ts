import { setTimeout } from "node:timers/promises";
import type { Run } from "../contracts/generated/jusante/v1/run.js";
import {
  type GetScheduleResponse,
  ListSchedulesRequest,
  type ListSchedulesResponse,
  type Schedule,
  type ScheduleDefinition,
  SchedulerServiceService,
  SendDataRequest,
  type SendDataResponse,
} from "../contracts/generated/jusante/v1/scheduler.js";
import { loadOptionsToMessage } from "../contracts/load-options.js";
import { type LoadOptions, resolveOptions } from "../formats/loading/options.js";
import { type Connection, connect, type Target } from "../platform/grpc/client.js";
import { type Calls, given, type WriteOptions } from "./calls.js";

export type DataTables = Pick<LoadOptions, "inflows" | "inflowKind" | "demand" | "volumes">;

/** A fraction of the scheduler's tick, so that polling adds little to the wait. */
const POLL_MILLISECONDS = 250;

/** Schedules, and the data that they replan with. */
export class ScheduleClient {
  private readonly scheduler: Connection<typeof SchedulerServiceService>;

  constructor(
    target: Target,
    private readonly calls: Calls,
  ) {
    this.scheduler = connect(SchedulerServiceService, target);
  }

  async create(definition: ScheduleDefinition): Promise<Schedule> {
    const schedule = given(
      (await this.calls.write((key) => this.scheduler.createSchedule({ definition }, key))).schedule,
    );
    if (!definition.hedge || schedule.definition?.hedge) return schedule;
    throw new Error(
      `the server cannot hedge, and needs an upgrade; its schedule ${definition.name} makes single plans`,
    );
  }

  get(name: string): Promise<GetScheduleResponse> {
    return this.calls.throughOutages(() => this.scheduler.getSchedule({ name }));
  }

  list(request: Partial<ListSchedulesRequest> = {}): Promise<ListSchedulesResponse> {
    return this.calls.throughOutages(() => this.scheduler.listSchedules(ListSchedulesRequest.create(request)));
  }

  async pause(name: string): Promise<Schedule> {
    return given((await this.calls.write((key) => this.scheduler.pauseSchedule({ name }, key))).schedule);
  }

  async resume(name: string): Promise<Schedule> {
    return given((await this.calls.write((key) => this.scheduler.resumeSchedule({ name }, key))).schedule);
  }

  /** @returns the number of the replan that will answer. */
  async trigger(name: string, write?: WriteOptions): Promise<number> {
    return (await this.calls.write((key) => this.scheduler.triggerSchedule({ name }, key), write)).replanNumber;
  }

  /** The schedule's latest run, once that is of this replan or a later one. */
  async waitForReplan(name: string, number: number): Promise<Run> {
    for (;;) {
      const run = (await this.get(name)).schedule?.lastRun;
      if (run?.replan && run.replan.number >= number) return run;
      await setTimeout(POLL_MILLISECONDS);
    }
  }

  async delete(name: string): Promise<void> {
    await this.calls.once(() => this.scheduler.deleteSchedule({ name }));
  }

  async sendData(caseId: string, tables: DataTables, write?: WriteOptions): Promise<SendDataResponse> {
    const request = SendDataRequest.create({ caseId, ...loadOptionsToMessage(await resolveOptions(tables)) });
    return this.calls.write((key) => this.scheduler.sendData(request, { timeoutSeconds: 600, ...key }), write);
  }

  close(): void {
    this.scheduler.close();
  }
}
