import { trace } from "@opentelemetry/api";

/** A stretch of one solve, in milliseconds since 1970. Plain data, so that a worker thread can post it. */
export interface Phase {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** Times the phases of a solve in a thread that has no tracer. Pass `enter` to `solveValid`. */
export class PhaseRecorder {
  private readonly origin = Date.now() - performance.now();
  private readonly starts: { name: string; start: number }[] = [];

  readonly enter = (name: string): void => {
    this.starts.push({ name, start: this.origin + performance.now() });
  };

  finish(): Phase[] {
    const now = this.origin + performance.now();
    return this.starts.map((phase, index) => ({ ...phase, end: this.starts[index + 1]?.start ?? now }));
  }
}

/** Adds the phases to the trace, under the current span. */
export function recordPhases(phases: readonly Phase[]): void {
  const tracer = trace.getTracer("jusante");
  for (const { name, start, end } of phases) tracer.startSpan(`solve ${name}`, { startTime: start }).end(end);
}
