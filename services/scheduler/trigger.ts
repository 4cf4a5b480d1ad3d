import type { CallContext } from "../../lib/platform/grpc/server.js";
import { answerTo, receiptIdOf } from "../../lib/store/receipts.js";
import type { ScheduleDocument, Schedules } from "../../lib/store/schedules.js";
import { nextNumber } from "./scheduler.js";

/** A repeat of a trigger gets the number that the first got, and asks for no further replan. */
export async function triggerOnce(
  schedules: Schedules,
  read: () => Promise<ScheduleDocument>,
  { idempotencyKey, caller = "" }: CallContext,
): Promise<{ triggered: ScheduleDocument; replanNumber: number }> {
  const id = receiptIdOf(idempotencyKey);
  for (;;) {
    const schedule = await read();
    const earlier = answerTo(schedule, id);
    const replanNumber = earlier ?? nextNumber(schedule);
    // A repeat is written too, as what was read may not yet be on disk.
    const by = earlier === undefined ? caller : undefined;
    const triggered = await schedules.trigger(schedule, { id, number: replanNumber }, by);
    if (triggered) return { triggered, replanNumber };
  }
}
