import {
  CreateScheduleResponse,
  DeleteScheduleResponse,
  GetScheduleResponse,
  ListSchedulesResponse,
  PauseScheduleResponse,
  ResumeScheduleResponse,
  ScheduleDefinition,
  TriggerScheduleResponse,
} from "../../../lib/contracts/generated/jusante/v1/scheduler.js";
import { message } from "./content.js";
import { PAGE } from "./input.js";
import { type Routes, route } from "./route.js";

export const scheduleRoutes: Routes = {
  "POST /schedules": route({
    name: "createSchedule",
    summary: "Create a schedule of replans",
    description: "Safe to repeat: the same name and definition give the same schedule.",
    takes: message({ ScheduleDefinition }),
    gives: message({ CreateScheduleResponse }),
    handle: ({ body, scheduler }) => scheduler.createSchedule({ definition: body }),
  }),

  "GET /schedules": route({
    name: "listSchedules",
    summary: "List schedules, newest first",
    query: PAGE,
    gives: message({ ListSchedulesResponse }),
    handle: ({ query, scheduler }) => scheduler.listSchedules(query),
  }),

  "GET /schedules/:id": route({
    name: "getSchedule",
    summary: "Get a schedule, with its last run and what that changed",
    gives: message({ GetScheduleResponse }),
    handle: ({ id, scheduler }) => scheduler.getSchedule({ name: id }),
  }),

  "POST /schedules/:id/pause": route({
    name: "pauseSchedule",
    summary: "Stop a schedule's replans on time and on data",
    gives: message({ PauseScheduleResponse }),
    handle: ({ id, scheduler }) => scheduler.pauseSchedule({ name: id }),
  }),

  "POST /schedules/:id/resume": route({
    name: "resumeSchedule",
    summary: "Resume a schedule, without making up for the times that passed",
    gives: message({ ResumeScheduleResponse }),
    handle: ({ id, scheduler }) => scheduler.resumeSchedule({ name: id }),
  }),

  "POST /schedules/:id/trigger": route({
    name: "triggerSchedule",
    summary: "Replan as soon as possible, even if the schedule is paused",
    gives: message({ TriggerScheduleResponse }),
    handle: ({ id, scheduler }) => scheduler.triggerSchedule({ name: id }),
  }),

  "DELETE /schedules/:id": route({
    name: "deleteSchedule",
    summary: "Delete a schedule, and keep its runs",
    gives: message({ DeleteScheduleResponse }),
    handle: ({ id, scheduler }) => scheduler.deleteSchedule({ name: id }),
  }),
};
