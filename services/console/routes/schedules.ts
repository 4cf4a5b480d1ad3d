import {
  CreateScheduleResponse,
  GetScheduleResponse,
  ListSchedulesResponse,
  PauseScheduleResponse,
  ResumeScheduleResponse,
  ScheduleDefinition,
  TriggerScheduleResponse,
} from "../../../lib/contracts/generated/jusante/v1/scheduler.js";
import { PAGE, readFields, readMessage } from "./input.js";
import type { Routes } from "./route.js";

export const scheduleRoutes: Routes = {
  async "POST /schedules"({ request, scheduler }) {
    const definition = readMessage(request, "ScheduleDefinition", ScheduleDefinition);
    return CreateScheduleResponse.toJSON(await scheduler.createSchedule({ definition }));
  },

  "GET /schedules": async ({ request, scheduler }) =>
    ListSchedulesResponse.toJSON(await scheduler.listSchedules(readFields(request.query, PAGE))),

  "GET /schedules/:id": async ({ id, scheduler }) =>
    GetScheduleResponse.toJSON(await scheduler.getSchedule({ name: id })),

  "POST /schedules/:id/pause": async ({ id, scheduler }) =>
    PauseScheduleResponse.toJSON(await scheduler.pauseSchedule({ name: id })),

  "POST /schedules/:id/resume": async ({ id, scheduler }) =>
    ResumeScheduleResponse.toJSON(await scheduler.resumeSchedule({ name: id })),

  "POST /schedules/:id/trigger": async ({ id, scheduler }) =>
    TriggerScheduleResponse.toJSON(await scheduler.triggerSchedule({ name: id })),

  "DELETE /schedules/:id": ({ id, scheduler }) => scheduler.deleteSchedule({ name: id }),
};
