import type { Point } from "./state.js";

/** What a trial point must improve on, in violation or in barrier objective. */
export class Filter {
  /** The barrier objective is kept in its two parts, so that an entry still means something after μ has moved. */
  private readonly entries: { violation: number; objective: number; logSlacks: number }[] = [];

  constructor(private readonly largestViolation: number) {}

  admits(violation: number, barrierObjective: number, barrier: number): boolean {
    if (!(violation < this.largestViolation && barrierObjective < Infinity)) return false;
    return this.entries.every(
      (entry) => violation < entry.violation || barrierObjective < entry.objective - barrier * entry.logSlacks,
    );
  }

  /** From now on, a trial point must beat `point` by one of these margins. */
  add(point: Point, violationMargin: number, objectiveMargin: number): void {
    const { violation, objective, logSlacks } = point;
    this.entries.push({ violation: violation - violationMargin, objective: objective - objectiveMargin, logSlacks });
  }

  clear(): void {
    this.entries.length = 0;
  }
}
