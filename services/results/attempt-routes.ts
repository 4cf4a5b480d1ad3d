import { status } from "@grpc/grpc-js";
import {
  type AttemptServiceService,
  Lease,
  type StorePlanRequest,
} from "../../lib/contracts/generated/jusante/internal/v1/attempts.js";
import { planFromParts, progressFromMessage } from "../../lib/contracts/plan.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import { runMetrics } from "../../lib/platform/telemetry/metrics.js";
import { tellOfChange } from "../../lib/store/changes.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { hasEnded } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";

/** A reason is kept in the run's document for each attempt, so it must stay small. */
const LONGEST_REASON = 500;

/** The store as solvers see it: every call after the claim is fenced by the attempt's number. */
export function attemptRoutes(store: Store, bus: Bus, leaseSeconds: number): Routes<AttemptServiceService> {
  const { runs, blobs, transitions } = store;

  /** Why a step was not taken. The lease is still held if the call repeats one that handed in the plan. */
  async function standing(runId: string, attempt?: number): Promise<Lease> {
    const run = await runs.find(runId);
    if (!run || hasEnded(run)) return Lease.RUN_ENDED;
    return run.state === "solving" && run.attempt === attempt ? Lease.HELD : Lease.LOST;
  }

  return {
    claimRun: {
      role: "service",
      async handle({ runId, solver, solverVersion }) {
        const run = await transitions.claim(runId, solver, solverVersion);
        if (!run) return { lease: await standing(runId), attempt: 0, leaseSeconds };
        if (run.attempt === 1) runMetrics.waited((Date.now() - run.acceptedAt.getTime()) / 1000);
        return { lease: Lease.HELD, attempt: run.attempt, leaseSeconds };
      },
    },

    heartbeat: {
      role: "service",
      async handle({ runId, attempt, progress, endingPlans }) {
        const isRenewed = await transitions.renew(runId, attempt, progress.map(progressFromMessage), endingPlans);
        if (!isRenewed) return { lease: await standing(runId, attempt) };
        if (progress.length > 0 || endingPlans) tellOfChange(bus, runId);
        return { lease: Lease.HELD };
      },
    },

    storePlan: {
      role: "service",
      async handle(requests) {
        const received: StorePlanRequest[] = [];
        for await (const request of requests) received.push(request);
        const parts = received.flatMap(({ part }) => part ?? []);
        if (parts.length === 0 || received[0].partCount !== received.length)
          throw new RpcError(status.INVALID_ARGUMENT, "the plan is not whole");
        const { runId, attempt, hedgeSummary: summary } = received[0];
        if (!summary && (await runs.find(runId))?.hedge)
          throw new RpcError(status.INVALID_ARGUMENT, "the run is a hedge: upgrade the solvers and assembly");
        const plan = planFromParts(parts);
        const { cost, iterations, solveSeconds } = plan;
        const json = Buffer.concat(received.flatMap(({ hedgeChunk }) => hedgeChunk ?? []));
        // The blobs first: a crash in between leaves an unused blob, and never a run without its plan.
        const stored = {
          ...{ status: plan.status, cost, iterations, solveSeconds },
          content: await blobs.write(plan),
          hedge: summary && { summary, content: await blobs.writeJson(json) },
        };
        const run = await transitions.handIn(runId, attempt, stored, plan.convergence);
        return { lease: run ? Lease.HELD : await standing(runId, attempt) };
      },
    },

    releaseRun: {
      role: "service",
      async handle({ runId, attempt, failed, refused, ...request }) {
        const reason = request.reason.slice(0, LONGEST_REASON);
        const held = await runs.find(runId);
        if (held?.attempt !== attempt) return {};
        if (refused) await transitions.failAtOnce(runId, attempt, reason);
        else {
          const run = await (failed
            ? transitions.failAttempt(held, reason)
            : transitions.handBack(runId, attempt, reason));
          if (run) await dispatch(bus, run);
        }
        return {};
      },
    },
  };
}
