import { ModelAssembled, RunRequested } from "../contracts/generated/jusante/v1/events.js";
import type { Bus } from "../platform/bus/bus.js";
import type { RunDocument } from "./run-document.js";

/**
 * Sends the event that a waiting run needs to move on. It has no message id, since the sweeper sends it again
 * exactly when the first was lost; a repeat finds the step taken, and does nothing.
 */
export async function dispatch(bus: Bus, { _id: runId, state, ensemble }: RunDocument): Promise<void> {
  if (state === "accepted") await bus.publish("jusante.run.requested", RunRequested.encode({ runId }).finish());
  if (state === "queued" || (state === "solving" && ensemble)) {
    await bus.publish("jusante.model.assembled", ModelAssembled.encode({ runId, turn: ensemble?.turn ?? 0 }).finish());
  }
}
