import { status } from "@grpc/grpc-js";
import { InputError } from "../../lib/case/input-error.js";
import { runKinds, runStates } from "../../lib/contracts/enums.js";
import type { ResultsServiceService } from "../../lib/contracts/generated/jusante/v1/results.js";
import { RunKind, RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { chunksOf } from "../../lib/contracts/parts.js";
import { planToParts } from "../../lib/contracts/plan.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import { discoverSolvers } from "../../lib/platform/solver-discovery.js";
import type { BlobReference } from "../../lib/store/blobs.js";
import { noSuchRun, runToMessage } from "../../lib/store/messages.js";
import { readResult } from "../../lib/store/origins.js";
import { labelsOf, type RunDocument } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import type { Watchers } from "./watchers.js";

export function resultRoutes(
  { runs, blobs, backlog }: Store,
  watchers: Watchers,
  bus: Bus,
): Routes<ResultsServiceService> {
  const existing = async (runId: string) => (await runs.find(await runs.resolve(runId))) ?? noSuchRun(runId);

  /** `absence` says why a run has no such result. */
  async function resultOf(
    runId: string,
    contentOf: (run: RunDocument) => BlobReference | undefined,
    absence: (run: RunDocument) => string,
  ): Promise<Buffer> {
    const run = await existing(runId);
    const content = run.state === "finished" && contentOf(run);
    if (!content) throw new RpcError(status.FAILED_PRECONDITION, `run ${runId} ${absence(run)}`);
    return readResult(blobs, content, run.origin);
  }

  return {
    getRun: {
      role: "read",
      handle: async ({ runId }) => ({ run: runToMessage(await existing(runId)) }),
    },

    listRuns: {
      role: "read",
      async handle(request) {
        const state = runStates.find(request.state);
        if (!state && request.state !== RunState.UNSPECIFIED) {
          throw new InputError([{ place: "state", cause: "is not a known state" }]);
        }
        const kind = runKinds.find(request.kind);
        if (!kind && request.kind !== RunKind.UNSPECIFIED) {
          throw new InputError([{ place: "kind", cause: "is not a known kind of run" }]);
        }
        const filter = { ...request, state, kind, labels: labelsOf(request.labels) };
        const { items, nextPageToken } = await runs.list(filter, request);
        return { runs: items.map(runToMessage), nextPageToken };
      },
    },

    watchRun: {
      role: "read",
      async *handle({ runId }, { signal }) {
        yield* watchers.watch(await runs.resolve(runId), signal);
      },
    },

    getPlan: {
      role: "read",
      async *handle({ runId }) {
        const json = await resultOf(
          runId,
          ({ hedge, plan }) => (hedge ? undefined : plan?.content),
          ({ hedge, ensemble, state }) =>
            `has no plan: it is ${hedge ? "a hedge, which GetHedge serves" : ensemble ? `a ${ensemble.kind}` : state}`,
        );
        for (const part of planToParts(JSON.parse(json.toString()))) yield { part };
      },
    },

    getHedge: {
      role: "read",
      async *handle({ runId }) {
        const json = await resultOf(
          runId,
          ({ plan }) => plan?.hedge?.content,
          ({ hedge, state }) => (hedge ? `has no result: it is ${state}` : "is not a hedge"),
        );
        for (const chunk of chunksOf(json)) yield { chunk };
      },
    },

    getQueue: {
      role: "read",
      async handle() {
        const [solvers, waiting] = await Promise.all([discoverSolvers(bus), backlog.waiting()]);
        return { solvers, ...waiting };
      },
    },

    getEnsemble: {
      role: "read",
      async *handle({ runId }) {
        const json = await resultOf(
          runId,
          ({ ensemble }) => ensemble?.result,
          ({ ensemble, state }) => (ensemble ? `has no result: it is ${state}` : "is neither a study nor a backtest"),
        );
        for (const chunk of chunksOf(json)) yield { chunk };
      },
    },
  };
}
