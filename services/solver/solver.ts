import { createRequire } from "node:module";
import { hostname } from "node:os";
import { setTimeout } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import type {
  AssemblyServiceService,
  GetModelResponse,
} from "../../lib/contracts/generated/jusante/internal/v1/assembly.js";
import type { AttemptServiceService } from "../../lib/contracts/generated/jusante/internal/v1/attempts.js";
import type { BatchServiceService } from "../../lib/contracts/generated/jusante/internal/v1/batches.js";
import { hedgeFromParts } from "../../lib/contracts/hedge.js";
import { optionsFromMessage } from "../../lib/contracts/options.js";
import type { Bus } from "../../lib/platform/bus/bus.js";
import type { CallOptions, Connection } from "../../lib/platform/grpc/client.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import type { Log } from "../../lib/platform/telemetry/log.js";
import type { Job } from "./worker.js";
import type { WorkerPool } from "./worker-pool.js";

/** What runs and batches alike are solved with. */
export interface Solver {
  readonly results: Connection<AttemptServiceService>;
  readonly batches: Connection<BatchServiceService>;
  readonly assembly: Connection<AssemblyServiceService>;
  readonly pool: WorkerPool;
  readonly bus: Bus;
  readonly log: Log;
  /** Aborts when the process is stopping and can wait for its solves no longer. */
  readonly outOfTime: AbortSignal;
}

export const IDENTITY = {
  solver: `${hostname()}:${process.pid}`,
  solverVersion: String(createRequire(import.meta.url)("jusante/package.json").version),
};
export const SHORT_CALL = { waitForReady: true, timeoutSeconds: 5 };
/** A dropped connection can read as a cancellation. */
const OUTAGES = [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.CANCELLED];
/** Resumes promptly after an outage without a busy loop. */
const RETRY_MILLISECONDS = 250;

export function fetchJob({ assembly }: Solver, runId: string, signal: AbortSignal): Promise<Job> {
  return throughOutages((call) => jobOf(assembly.getModel({ runId }, call)), signal);
}

async function jobOf(responses: AsyncIterable<GetModelResponse>): Promise<Job> {
  const received: GetModelResponse[] = [];
  for await (const response of responses) received.push(response);
  const hedgeParts = received.flatMap(({ hedgePart }) => hedgePart ?? []);
  return {
    parts: received.flatMap(({ part }) => part ?? []),
    options: optionsFromMessage(received[0].options),
    hedge: hedgeParts.length > 0 ? hedgeFromParts(hedgeParts) : undefined,
  };
}

/** Another service's outage is no fault of the run's, so it is waited out and costs no attempt. */
export async function throughOutages<Reply>(
  call: (options: CallOptions) => Promise<Reply>,
  signal: AbortSignal,
): Promise<Reply> {
  for (;;) {
    try {
      return await call({ waitForReady: true, timeoutSeconds: 120, signal });
    } catch (error) {
      if (!(error instanceof RpcError && OUTAGES.includes(error.code))) throw error;
      await setTimeout(RETRY_MILLISECONDS, null, { signal });
    }
  }
}
