import type { BatchAttempt } from "../../lib/contracts/generated/jusante/internal/v1/batches.js";
import type { ModelAssembled } from "../../lib/contracts/generated/jusante/v1/events.js";
import { jsonChunks } from "../../lib/contracts/parts.js";
import { failedMembers, type Member, splitOrder } from "../../lib/planning/ensemble.js";
import { inSpan } from "../../lib/platform/telemetry/tracing.js";
import { Heartbeat } from "./heartbeat.js";
import { fetchJob, SHORT_CALL, type Solver, throughOutages } from "./solver.js";
import type { BatchJob } from "./worker.js";

/** Few ensembles run at once, and each model is held whole in memory. */
const KEPT_MODELS = 4;

/** Solves batches of ensembles, and keeps the latest cases so as to fetch each once. */
export class BatchSolver {
  private readonly models = new Map<string, BatchJob["parts"]>();

  constructor(private readonly solver: Solver) {}

  /**
   * Claims and solves one batch. If it is neither completed nor released, another solver gets it when the lease
   * expires.
   */
  async takeTurn(turn: ModelAssembled): Promise<void> {
    const { batches, log, outOfTime } = this.solver;
    const { held, leaseSeconds, modelKey, order } = await batches.claimBatch(turn, SHORT_CALL);
    if (!held) return;

    const heartbeat = new Heartbeat((_, call) => batches.renewBatch({ held }, call), leaseSeconds, outOfTime);
    const { signal } = heartbeat;
    try {
      const job = { modelKey, parts: await this.modelOf(held, modelKey, signal), order: JSON.parse(order) };
      const members = await inSpan("solve batch", () => this.solve(held, job, signal));
      const requests = jsonChunks(members).map((chunk) => ({ held, chunk }));
      await throughOutages((call) => batches.storeMembers(requests, call), signal);
    } catch (error) {
      if (outOfTime.aborted) await batches.releaseBatch({ held }, SHORT_CALL);
      else if (!signal.aborted) log.error({ ...held, err: error }, "batch failed");
    } finally {
      heartbeat.stop();
    }
  }

  private async modelOf({ runId }: BatchAttempt, key: string, signal: AbortSignal): Promise<BatchJob["parts"]> {
    const parts = this.models.get(key) ?? (await fetchJob(this.solver, runId, signal)).parts;
    this.models.delete(key);
    this.models.set(key, parts);
    if (this.models.size > KEPT_MODELS) this.models.delete([...this.models.keys()][0]);
    return parts;
  }

  /** If the thread dies, each member is tried again alone, so that only the one to blame fails. */
  private async solve(held: BatchAttempt, job: BatchJob, signal: AbortSignal, isAlone = false): Promise<Member[]> {
    try {
      return await this.solver.pool.solveBatch(held.runId, job, signal);
    } catch (error) {
      signal.throwIfAborted();
      this.solver.log.error({ ...held, err: error }, "batch broke its thread");
      if (isAlone)
        return failedMembers(job.order, `the solve broke: ${error instanceof Error ? error.message : error}`);
      const members: Member[] = [];
      for (const order of splitOrder(job.order, 1)) {
        members.push(...(await this.solve(held, { ...job, order }, signal, true)));
      }
      return members;
    }
  }
}
