import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { status } from "@grpc/grpc-js";
import type { Case } from "../../lib/case/case.js";
import { quote } from "../../lib/case/validation/fault.js";
import {
  DelayCause,
  type Schedule,
  ScheduleDefinition,
  type SchedulerServiceService,
} from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { hedgedCase } from "../../lib/contracts/hedge.js";
import { checkHedge } from "../../lib/planning/hedge/check.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import { existingCase, noSuchCase, runToMessage } from "../../lib/store/messages.js";
import { changesOf } from "../../lib/store/replans.js";
import type { RunDocument } from "../../lib/store/run-document.js";
import type { ScheduleDocument } from "../../lib/store/schedules.js";
import type { Store } from "../../lib/store/store.js";
import { definitionFromMessage, definitionToMessage, hedgeOf } from "./definition.js";
import { dataMarkOf, type Scheduler } from "./scheduler.js";
import { type Clock, nextTime } from "./times.js";
import { triggerOnce } from "./trigger.js";

const DELAY_CAUSES = { "last-run": DelayCause.LAST_RUN, "full-queue": DelayCause.FULL_QUEUE, fault: DelayCause.FAULT };
/** Well within a call's deadline: a trigger that is stored must not look as if it had failed. */
const TRIGGER_MILLISECONDS = 3000;

export function scheduleRoutes(
  store: Store,
  clock: Clock,
  scheduler: Scheduler,
): Omit<Routes<SchedulerServiceService>, "sendData"> {
  const { schedules, runs, feeds } = store;
  const existing = async (name: string) => (await schedules.find(name)) ?? noSuchSchedule(name);
  const lastRunOf = async ({ lastRunId, earlierRunId }: ScheduleDocument) => {
    const id = lastRunId ?? earlierRunId;
    return id ? runs.find(id) : null;
  };

  async function answerTrigger(triggered: ScheduleDocument): Promise<void> {
    await scheduler.advance(triggered);
    // Another scheduler may have claimed the firing, and not stored its run yet.
    const schedule = await schedules.find(triggered.definition.name);
    if (schedule && (schedule.isTriggered || !schedule.lastRunId)) await scheduler.advance(schedule);
  }

  async function toMessage(schedule: ScheduleDocument, known?: RunDocument | null): Promise<Schedule> {
    const { definition, createdAt, isPaused, nextAt, delay } = schedule;
    const [lastRun, { refusal = "" }] = await Promise.all([known ?? lastRunOf(schedule), feeds.of(definition.caseId)]);
    return {
      definition: definitionToMessage(definition),
      createdAt,
      paused: isPaused,
      nextAt,
      lastRun: lastRun ? runToMessage(lastRun) : undefined,
      dataRefusal: refusal,
      delay: delay && { since: delay.since, cause: DELAY_CAUSES[delay.cause] },
    };
  }

  return {
    createSchedule: {
      role: "write",
      async handle(request, { caller }) {
        const now = clock();
        const definition = await definitionFromMessage(request.definition ?? ScheduleDefinition.create(), now);
        if (definition.hedge) {
          // Now, so that its maker hears of a fault, and not a replan at night.
          const input = await store.blobs.read<Case>((await existingCase(store, definition.caseId, 0)).content);
          checkHedge(hedgedCase(input, definition.hedge), hedgeOf(definition, input), Infinity);
        }
        const seen = await dataMarkOf(store, definition.caseId);
        const stored = await schedules.add(definition, now, nextTime(definition, now), seen, caller);
        if (!(await store.cases.hold(stored.definition.caseId))) {
          await schedules.delete(stored._id);
          noSuchCase(stored.definition.caseId);
        }
        const schedule = await toMessage(stored);
        if (isDeepStrictEqual(schedule.definition, definitionToMessage(definition))) return { schedule };
        throw new RpcError(
          status.ALREADY_EXISTS,
          `there is another schedule ${quote(definition.name)}; delete it first`,
        );
      },
    },

    getSchedule: {
      role: "read",
      async handle({ name }) {
        const schedule = await existing(name);
        const lastRun = await lastRunOf(schedule);
        return {
          schedule: await toMessage(schedule, lastRun),
          changes: lastRun ? await changesOf(store, lastRun) : undefined,
        };
      },
    },

    listSchedules: {
      role: "read",
      async handle(request) {
        const { items, nextPageToken } = await schedules.list(request.caseId, request);
        return { schedules: await Promise.all(items.map((item) => toMessage(item))), nextPageToken };
      },
    },

    pauseSchedule: {
      role: "write",
      async handle({ name }) {
        return {
          schedule: await toMessage((await schedules.pause((await existing(name))._id)) ?? noSuchSchedule(name)),
        };
      },
    },

    resumeSchedule: {
      role: "write",
      async handle({ name }) {
        const { _id, definition } = await existing(name);
        await schedules.resume(_id, nextTime(definition, clock()));
        return { schedule: await toMessage(await existing(name)) };
      },
    },

    triggerSchedule: {
      role: "write",
      async handle({ name }, call) {
        const { triggered, replanNumber } = await triggerOnce(schedules, () => existing(name), call);
        // So that the caller's next look at the schedule shows the run. What is left undone falls to the next tick.
        await Promise.race([
          answerTrigger(triggered).catch(() => {}),
          setTimeout(TRIGGER_MILLISECONDS, null, { ref: false }),
        ]);
        return { replanNumber };
      },
    },

    deleteSchedule: {
      role: "write",
      async handle({ name }) {
        await schedules.delete((await existing(name))._id);
        return {};
      },
    },
  };
}

function noSuchSchedule(name: string): never {
  throw new RpcError(status.NOT_FOUND, `there is no schedule ${quote(name)}`);
}
