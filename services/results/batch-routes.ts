import { status } from "@grpc/grpc-js";
import { Lease } from "../../lib/contracts/generated/jusante/internal/v1/attempts.js";
import {
  type BatchAttempt,
  type BatchServiceService,
  ClaimBatchResponse,
} from "../../lib/contracts/generated/jusante/internal/v1/batches.js";
import { RunSolved } from "../../lib/contracts/generated/jusante/v1/events.js";
import { failedMembers, type Member } from "../../lib/planning/ensemble.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Routes } from "../../lib/platform/grpc/server.js";
import { tellOfChange } from "../../lib/store/changes.js";
import { dispatch } from "../../lib/store/dispatch.js";
import { hasEnded } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import { MOST_FAILURES } from "../../lib/store/transitions.js";

const NOTHING_TO_DO = ClaimBatchResponse.create();

/**
 * Hands out an ensemble's members in batches. An ensemble has one message in the solvers' queue, numbered by `turn`,
 * and sends a new one to the back of the queue for each batch. So every free solver joins in, and no other run waits
 * for more than one batch.
 */
export function batchRoutes(store: Store, bus: Bus, leaseSeconds: number): Routes<BatchServiceService> {
  const { runs, blobs, batches, transitions } = store;
  /** What is stored stands whatever NATS does, and the sweeper makes up for a message that is lost. */
  const leaveToSweeper = () => {};

  async function handIn(held: BatchAttempt, members: Member[]): Promise<void> {
    const { runId } = held;
    if (!(await batches.handIn(held, await blobs.write(members), members.length))) return;
    const { ensemble } = (await transitions.countMembers(runId, members.length)) ?? {};
    tellOfChange(bus, runId);
    if (ensemble && ensemble.endedMembers >= ensemble.members) {
      bus.publish("jusante.run.solved", RunSolved.encode({ runId, attempt: 0 }).finish()).catch(leaveToSweeper);
    }
  }

  return {
    claimBatch: {
      role: "service",
      async handle({ runId, turn }) {
        const run = await transitions.takeTurn(runId, turn);
        const claimed = run && (await batches.claim(runId));
        if (!run?.model || !claimed) return NOTHING_TO_DO;
        dispatch(bus, run).catch(leaveToSweeper);
        const { batch, attempt, handedBack, order } = claimed;
        const held = { runId, batch, attempt };
        if (attempt - handedBack <= MOST_FAILURES) return { held, leaseSeconds, modelKey: run.model.key, order };
        await handIn(held, failedMembers(JSON.parse(order), `${MOST_FAILURES} solvers went silent on its batch`));
        return NOTHING_TO_DO;
      },
    },

    renewBatch: {
      role: "service",
      async handle({ held }) {
        const run = held && (await runs.find(held.runId));
        if (!held || !run || hasEnded(run)) return { lease: Lease.RUN_ENDED };
        return { lease: (await batches.renew(held)) ? Lease.HELD : Lease.LOST };
      },
    },

    storeMembers: {
      role: "service",
      async handle(requests) {
        const chunks: Buffer[] = [];
        let held: BatchAttempt | undefined;
        for await (const request of requests) {
          held ??= request.held;
          chunks.push(request.chunk);
        }
        const members = listIn(Buffer.concat(chunks));
        if (!held || !members) throw new RpcError(status.INVALID_ARGUMENT, "the members are not whole");
        await handIn(held, members);
        return {};
      },
    },

    releaseBatch: {
      role: "service",
      async handle({ held }) {
        if (!held) return {};
        await batches.handBack(held);
        const run = await runs.find(held.runId);
        if (run) await dispatch(bus, run).catch(leaveToSweeper);
        return {};
      },
    },
  };
}

function listIn(json: Buffer): Member[] | undefined {
  try {
    const value = JSON.parse(json.toString());
    return Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
