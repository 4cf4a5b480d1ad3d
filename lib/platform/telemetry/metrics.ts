import { metrics } from "@opentelemetry/api";

const SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800];
const ITERATIONS = [10, 20, 30, 50, 75, 100, 150, 250, 500, 1000];

// Looked up at each use: a meter taken before the SDK starts would never record anything.
const meter = () => metrics.getMeter("jusante");

function record(name: string, description: string, unit: string, buckets: number[], value: number): void {
  meter()
    .createHistogram(name, { description, unit, advice: { explicitBucketBoundaries: buckets } })
    .record(value);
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
    meter().createCounter("jusante.run.outcomes", { description: "Runs ended", unit: "{run}" }).add(1, { outcome });
  },

  /** `count` is called only when metrics are collected. */
  observeQueueDepth(count: () => Promise<number>): void {
    meter()
      .createObservableGauge("jusante.queue.depth", { description: "Runs waiting for a solver", unit: "{run}" })
      .addCallback(async (gauge) => gauge.observe(await count()));
  },
};
