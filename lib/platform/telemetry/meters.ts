import { type Meter, metrics } from "@opentelemetry/api";

const added: Meter[] = [];

/** Gives every metric to one more meter, beside the one that the OTEL_* variables direct. */
export function addMeter(meter: Meter): void {
  added.push(meter);
}

/** Looked up at each use: a meter taken before the SDK starts would never record anything. */
export function meters(): Meter[] {
  return [metrics.getMeter("jusante"), ...added];
}
