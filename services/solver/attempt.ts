import { Lease, type StorePlanRequest } from "../../lib/contracts/generated/jusante/internal/v1/attempts.js";
import { RunSolved } from "../../lib/contracts/generated/jusante/v1/events.js";
import { chunksOf } from "../../lib/contracts/parts.js";
import { planToParts } from "../../lib/contracts/plan.js";
import { runMetrics } from "../../lib/platform/telemetry/metrics.js";
import { recordPhases } from "../../lib/platform/telemetry/phases.js";
import { inSpan } from "../../lib/platform/telemetry/tracing.js";
import { Heartbeat } from "./heartbeat.js";
import type { Outcome } from "./outcome.js";
import { fetchJob, IDENTITY, SHORT_CALL, type Solver, throughOutages } from "./solver.js";

/** Claims a run and sees the attempt through. From the claim on, it is the lease that guards the run, not the event. */
export async function attemptRun(runId: string, solver: Solver): Promise<void> {
  const { results, bus, log, outOfTime } = solver;
  const { lease, attempt, leaseSeconds } = await results.claimRun({ runId, ...IDENTITY }, SHORT_CALL);
  if (lease !== Lease.HELD) return;

  const held = { runId, attempt };
  const heartbeat = new Heartbeat(
    (news, call) => results.heartbeat({ ...held, ...news }, call),
    leaseSeconds,
    outOfTime,
  );
  log.info(held, "attempt started");
  let isKept = false;
  try {
    isKept = await solveAndHandIn(held, solver, heartbeat);
  } catch (error) {
    if (!heartbeat.signal.aborted) {
      log.error({ ...held, err: error }, "attempt failed");
      await results.releaseRun({ ...held, failed: true, ...failureOf(error) }, SHORT_CALL);
    } else if (outOfTime.aborted) {
      const reason = "the solver was stopped, and handed the run back";
      await results.releaseRun({ ...held, failed: false, refused: false, reason }, SHORT_CALL);
    }
  } finally {
    heartbeat.stop();
  }
  log.info(held, isKept ? "plan handed in" : "attempt given up");
  if (isKept) await bus.publish("jusante.run.solved", RunSolved.encode(held).finish());
}

/** @returns whether the store kept the plan. */
async function solveAndHandIn(held: RunSolved, solver: Solver, heartbeat: Heartbeat): Promise<boolean> {
  const { pool, results } = solver;
  const { signal } = heartbeat;
  const job = await fetchJob(solver, held.runId, signal);
  const outcome = await inSpan("solve", async (span) => {
    const { phases, ...outcome } = await pool.solve(held.runId, job, (advance) => heartbeat.report(advance), signal);
    recordPhases(phases);
    span.setAttributes({ "jusante.run.id": held.runId, "jusante.plan.status": outcome.plan.status });
    return outcome;
  });
  runMetrics.solved(outcome.plan.solveSeconds, outcome.plan.iterations);
  const requests = requestsOf(held, outcome);
  const { lease } = await throughOutages((call) => results.storePlan(requests, call), signal);
  return lease === Lease.HELD;
}

function requestsOf(held: RunSolved, { plan, hedge }: Outcome): StorePlanRequest[] {
  const contents = [
    ...planToParts(plan).map((part) => ({ part, hedgeSummary: hedge?.summary })),
    ...(hedge ? chunksOf(hedge.json) : []).map((hedgeChunk) => ({ hedgeChunk })),
  ];
  return contents.map((content) => ({ ...held, ...content, partCount: contents.length }));
}

function failureOf(error: unknown): { reason: string; refused: boolean } {
  const cause = error instanceof Error ? error.message : error;
  // By name, since an error that leaves a thread loses its class.
  const refused = error instanceof Error && error.name === "InputError";
  return { reason: `${refused ? "the solver refused it" : "the solve broke"}: ${cause}`, refused };
}
