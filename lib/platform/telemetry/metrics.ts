import type { Meter } from "@opentelemetry/api";
import { meters } from "./meters.js";

const SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800];
const ITERATIONS = [10, 20, 30, 50, 75, 100, 150, 250, 500, 1000];

const outcomesIn = (meter: Meter) =>
  meter.createCounter("jusante.run.outcomes", { description: "Runs ended", unit: "{run}" });

function record(name: string, description: string, unit: string, buckets: number[], value: number): void {
  const options = { description, unit, advice: { explicitBucketBoundaries: buckets } };
  for (const meter of meters()) meter.createHistogram(name, options).record(value);
}

export const runMetrics = {
  waited(seconds: number): void {
    record("jusante.run.wait.duration", "From a run's acceptance to its first attempt", "s", SECONDS, seconds);
  },

  solved(seconds: number, iterations: number): void {
    record("jusante.solve.duration", "Time in the optimiser", "s", SECONDS, seconds);
    record("jusante.solve.iterations", "Iterations of a solve", "{iteration}", ITERATIONS, iterations);
  },

  /** @param outcome the plan's status, or else the state that the run ended in. */
  ended(outcome: string): void {
    for (const meter of meters()) outcomesIn(meter).add(1, { outcome });
  },

  /** Prometheus sees no increase in a counter that first appears at 1, and would miss the first failure. */
  startAtZero(meter: Meter): void {
    outcomesIn(meter).add(0, { outcome: "failed" });
  },
};
