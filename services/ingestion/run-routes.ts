import { createHash } from "node:crypto";
import { status } from "@grpc/grpc-js";
import type { IngestionServiceService } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { optionsFromMessage } from "../../lib/contracts/options.js";
import { orderFromMessage } from "../../lib/contracts/order.js";
import { originFromMessage } from "../../lib/contracts/origin.js";
import { type Order, sizeOf } from "../../lib/planning/ensemble.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import { traceHeaders } from "../../lib/platform/telemetry/tracing.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { existingCase, noSuchRun, runToMessage } from "../../lib/store/messages.js";
import { readOrigin, writeRunOrigin } from "../../lib/store/origins.js";
import { labelsOf, type RunDocument, type RunRequest, type StoredEnsemble } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import { checkSubmission } from "./requests.js";

type RunRoutes = Pick<Routes<IngestionServiceService>, "submitRun" | "cancelRun">;

export function runRoutes(store: Store, bus: Bus, maxQueuedRuns: number, log: Log): RunRoutes {
  const { blobs, runs, transitions } = store;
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

  async function ensembleOf(order: Order): Promise<StoredEnsemble> {
    return {
      kind: order.kind,
      order: await blobs.write(order),
      members: sizeOf(order),
      endedMembers: 0,
      turn: 1,
    };
  }

  return {
    submitRun: {
      role: "write",
      async handle({ caseId, caseVersion, idempotencyKey: key, ...request }) {
        const [options, labels] = [optionsFromMessage(request.options), labelsOf(request.labels)];
        checkSubmission(options, labels, key);
        const order = orderFromMessage(request);
        // The version as asked for: a repeat that asks for the latest is still a repeat after a new upload.
        const asked = [caseId, caseVersion, options.method, options.timeLimitSeconds, options.iterationLimit, labels];
        const requestSha256 = createHash("sha256")
          .update(JSON.stringify(order ? [...asked, order] : asked))
          .digest("hex");

        let run = key ? await transitions.recall(key) : null;
        if (!run) {
          const stored = await existingCase(store, caseId, caseVersion);
          const ofCase = request.origin ? originFromMessage(request.origin) : await readOrigin(blobs, stored.origin);
          run = await admit({
            caseId,
            caseVersion: stored.version,
            options,
            labels,
            origin: await writeRunOrigin(blobs, ofCase, order?.options ?? options),
            ensemble: order && (await ensembleOf(order)),
            idempotency: key ? { key, requestSha256 } : undefined,
            ...traceHeaders(),
          });
        }
        if (key && run.idempotency?.requestSha256 !== requestSha256) {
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
      async handle({ runId }) {
        return { run: runToMessage((await transitions.cancel(runId)) ?? (await runs.find(runId)) ?? noSuchRun(runId)) };
      },
    },
  };
}
