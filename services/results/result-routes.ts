import { status } from "@grpc/grpc-js";
import { InputError } from "../../lib/case/input-error.js";
import { runStates } from "../../lib/contracts/enums.js";
import type { ResultsServiceService } from "../../lib/contracts/generated/jusante/v1/results.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { jsonChunks } from "../../lib/contracts/parts.js";
import { planToParts } from "../../lib/contracts/plan.js";
import type { Plan } from "../../lib/plan/plan.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import { discoverSolvers } from "../../lib/platform/solver-discovery.js";
import { noSuchRun, runToMessage } from "../../lib/store/messages.js";
import { readResult } from "../../lib/store/origins.js";
import { labelsOf } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import type { Watchers } from "./watchers.js";

export function resultRoutes({ runs, blobs }: Store, watchers: Watchers, bus: Bus): Routes<ResultsServiceService> {
  return {
    getRun: {
      role: "read",
      handle: async ({ runId }) => ({ run: runToMessage((await runs.find(runId)) ?? noSuchRun(runId)) }),
    },

    listRuns: {
      role: "read",
      async handle(request) {
        const state = runStates.find(request.state);
        if (!state && request.state !== RunState.UNSPECIFIED) {
          throw new InputError([{ place: "state", cause: "is not a known state" }]);
        }
        const filter = { caseId: request.caseId, state, labels: labelsOf(request.labels) };
        const { items, nextPageToken } = await runs.list(filter, request);
        return { runs: items.map(runToMessage), nextPageToken };
      },
    },

    watchRun: { role: "read", handle: ({ runId }, { signal }) => watchers.watch(runId, signal) },

    getPlan: {
      role: "read",
      async *handle({ runId }) {
        const { state, plan, ensemble, origin } = (await runs.find(runId)) ?? noSuchRun(runId);
        if (state !== "finished" || !plan) {
          throw new RpcError(
            status.FAILED_PRECONDITION,
            `run ${runId} has no plan: it is ${ensemble ? `a ${ensemble.kind}` : state}`,
          );
        }
        for (const part of planToParts(await readResult<Plan>(blobs, plan.content, origin))) yield { part };
      },
    },

    getQueue: {
      role: "read",
      async handle() {
        const [solvers, waitingRuns] = await Promise.all([discoverSolvers(bus), runs.countWaiting()]);
        return { solvers, waitingRuns };
      },
    },

    getEnsemble: {
      role: "read",
      async *handle({ runId }) {
        const { state, ensemble, origin } = (await runs.find(runId)) ?? noSuchRun(runId);
        if (!ensemble?.result) {
          const cause = ensemble ? `has no result: it is ${state}` : "is neither a study nor a backtest";
          throw new RpcError(status.FAILED_PRECONDITION, `run ${runId} ${cause}`);
        }
        for (const chunk of jsonChunks(await readResult<object>(blobs, ensemble.result, origin))) yield { chunk };
      },
    },
  };
}
