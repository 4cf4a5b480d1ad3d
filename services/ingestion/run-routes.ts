import { status } from "@grpc/grpc-js";
import type { IngestionServiceService } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { traceHeaders } from "../../lib/platform/telemetry/tracing.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { noSuchRun, runToMessage } from "../../lib/store/messages.js";
import type { RunDocument, RunRequest } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import { digestOf, submissionOf, writeRequest } from "./submission.js";

type RunRoutes = Pick<Routes<IngestionServiceService>, "submitRun" | "cancelRun">;

export function runRoutes(store: Store, bus: Bus, maxQueuedRuns: number, log: Log): RunRoutes {
  const { runs, transitions } = store;
  const beingAdmitted = new Set<Promise<unknown>>();

  function admit(request: RunRequest): Promise<RunDocument> {
    const admission: Promise<RunDocument> = acceptIfRoom(request, [...beingAdmitted]).finally(() =>
      beingAdmitted.delete(admission),
    );
    beingAdmitted.add(admission);
    return admission;
  }

  /** Submissions in progress may not be counted yet, so near the limit this waits for them and counts again. */
  async function acceptIfRoom(request: RunRequest, ahead: Promise<unknown>[]): Promise<RunDocument> {
    let waiting = await runs.countWaiting();
    if (waiting < maxQueuedRuns && waiting + ahead.length >= maxQueuedRuns) {
      await Promise.allSettled(ahead);
      waiting = await runs.countWaiting();
    }
    if (waiting < maxQueuedRuns) return transitions.accept(request);
    throw new RpcError(status.RESOURCE_EXHAUSTED, `the queue is full, at ${maxQueuedRuns} runs; try again later`);
  }

  return {
    submitRun: {
      role: "write",
      async handle(request, { caller, idempotencyKey: key }) {
        const submission = submissionOf(request);
        const requestSha256 = digestOf(submission);
        const run =
          (await transitions.recall(key)) ??
          (await admit({
            ...(await writeRequest(store, submission)),
            submittedBy: caller,
            idempotency: { key, requestSha256 },
            ...traceHeaders(),
          }));
        if (run.idempotency?.requestSha256 !== requestSha256) {
          throw new RpcError(status.ALREADY_EXISTS, `run ${run._id} has this idempotency key and another request`);
        }
        // The run is stored, so it is accepted whatever NATS does.
        if (run.state === "accepted") {
          dispatch(bus, run).catch((error) => log.warn({ runId: run._id, err: error }, "run left for the sweeper"));
        }
        return { run: runToMessage(run) };
      },
    },

    cancelRun: {
      role: "write",
      async handle(request) {
        const runId = await runs.resolve(request.runId);
        return { run: runToMessage((await transitions.cancel(runId)) ?? (await runs.find(runId)) ?? noSuchRun(runId)) };
      },
    },
  };
}
