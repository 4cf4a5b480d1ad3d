import type { Bus } from "../platform/bus/bus.js";

/** Plain NATS, in no stream: a hint to look at the store again, which may be lost. */
const SUBJECT = "jusante.run.changed";

export function tellOfChange(bus: Bus, runId: string): void {
  bus.connection.publish(SUBJECT, runId);
}

export function hearOfChanges(bus: Bus, listener: (runId: string) => void): void {
  bus.connection.subscribe(SUBJECT, {
    callback: (error, message) => {
      if (!error) listener(message.string());
    },
  });
}
