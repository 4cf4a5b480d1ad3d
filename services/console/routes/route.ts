import type { FastifyReply, FastifyRequest } from "fastify";
import type { IngestionServiceService } from "../../../lib/contracts/generated/jusante/v1/ingestion.js";
import type { ResultsServiceService } from "../../../lib/contracts/generated/jusante/v1/results.js";
import type { SchedulerServiceService } from "../../../lib/contracts/generated/jusante/v1/scheduler.js";
import type { CallOptions, Connection } from "../../../lib/platform/grpc/client.js";

/** One request, with the services as its caller's token opens them. */
export interface Call {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  /** The path's `:id`. */
  readonly id: string;
  readonly ingestion: Connection<IngestionServiceService>;
  readonly results: Connection<ResultsServiceService>;
  readonly scheduler: Connection<SchedulerServiceService>;
  /** For a call that may be long: it ends when the caller hangs up. */
  readonly transfer: CallOptions;
}

/** By method and path under /api/v1. Each gives its reply's body. */
export type Routes = Record<`${"GET" | "POST" | "DELETE"} /${string}`, (call: Call) => Promise<unknown>>;
