import { status } from "@grpc/grpc-js";
import { InputError } from "../../lib/case/input-error.js";
import { caseFromParts } from "../../lib/contracts/case.js";
import type { GetModelResponse } from "../../lib/contracts/generated/jusante/internal/v1/assembly.js";
import { hedgedCase, hedgeToParts } from "../../lib/contracts/hedge.js";
import { optionsToMessage } from "../../lib/contracts/options.js";
import { checkOrder, type Order } from "../../lib/planning/ensemble.js";
import { checkHedge } from "../../lib/planning/hedge/check.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { UnreadableError } from "../../lib/store/format.js";
import { readHedgeRequest } from "../../lib/store/hedges.js";
import type { RunDocument } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import { batchesOf } from "./batching.js";
import { Models } from "./models.js";

/** More tries than ordinary restarts explain, after which the case is taken to be what crashes the service. */
const MOST_ASSEMBLIES = 10;

/** Takes accepted runs to the solvers' queue, or rejects them. */
export class Assembler {
  private readonly models: Models;

  constructor(
    private readonly store: Store,
    private readonly bus: Bus,
  ) {
    this.models = new Models(store.blobs);
  }

  async assemble(runId: string): Promise<void> {
    const found = await this.store.runs.find(runId);
    const run = found?.state === "accepted" ? await this.queueOrReject(found) : found;
    // Also for a run that was already queued: whoever queued it may have died before saying so.
    if (run?.state === "queued") await dispatch(this.bus, run);
  }

  async *modelOf(runId: string): AsyncGenerator<GetModelResponse> {
    const run = await this.store.runs.find(runId);
    if (!run?.model) throw new RpcError(status.NOT_FOUND, "the run has no model");
    const [first, ...rest] = await this.models.get(run.model, run.options);
    yield { options: optionsToMessage(run.options), part: first };
    for (const part of rest) yield { part };
    if (!run.hedge) return;
    for (const hedgePart of hedgeToParts(await readHedgeRequest(this.store.blobs, run.hedge))) yield { hedgePart };
  }

  private async queueOrReject(run: RunDocument): Promise<RunDocument | null> {
    const { _id, caseId, caseVersion, options, ensemble, hedge } = run;
    const { batches, blobs, cases, transitions } = this.store;
    try {
      const stored = await cases.hold(caseId, caseVersion);
      if (!stored) throw new UnreadableError("its version is no longer in the store");
      if (!this.models.has(stored.content, options)) {
        const { assemblies = 0 } = (await transitions.beginAssembly(_id)) ?? {};
        if (assemblies > MOST_ASSEMBLIES) {
          throw new InputError([{ place: "case", cause: `building its model broke off ${MOST_ASSEMBLIES} times` }]);
        }
      }
      const parts = await this.models.get(stored.content, options);
      // How much memory a solver has is known only there, so these checks refuse what none could hold.
      if (ensemble) {
        const [input, order] = [caseFromParts(parts), await blobs.read<Order>(ensemble.order)];
        checkOrder(input, order, Infinity);
        await batches.create(_id, batchesOf(input, order));
      }
      if (hedge) {
        const request = await readHedgeRequest(blobs, hedge);
        checkHedge(hedgedCase(caseFromParts(parts), request), request, Infinity);
      }
      return await transitions.queue(_id, stored.content);
    } catch (error) {
      if (error instanceof InputError) return transitions.reject(_id, "the case cannot be solved", error.problems);
      if (!(error instanceof UnreadableError)) throw error;
      return transitions.reject(_id, "the case cannot be read", [{ place: "case", cause: error.message }]);
    }
  }
}
