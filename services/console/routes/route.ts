import type { FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import type { BackupServiceService } from "../../../lib/contracts/generated/jusante/v1/backup.js";
import type { IngestionServiceService } from "../../../lib/contracts/generated/jusante/v1/ingestion.js";
import type { ResultsServiceService } from "../../../lib/contracts/generated/jusante/v1/results.js";
import type { RetentionServiceService } from "../../../lib/contracts/generated/jusante/v1/retention.js";
import type { SchedulerServiceService } from "../../../lib/contracts/generated/jusante/v1/scheduler.js";
import type { StatusServiceService } from "../../../lib/contracts/generated/jusante/v1/status.js";
import type { CallOptions, Connection } from "../../../lib/platform/grpc/client.js";
import { RpcError } from "../../../lib/platform/grpc/rpc-error.js";
import { asFailedWrite, keyOfRequest } from "../../../lib/platform/grpc/writes.js";
import type { Schema, Schemas } from "../openapi/schemas.js";
import { readFields } from "./input.js";

export const API_ROOT = "/api/v1";

/** One request, with the services as its caller's token opens them. */
export interface Call {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  /** The path's `:id`. */
  readonly id: string;
  /** Of a write: its Idempotency-Key header, or else a new key. */
  readonly idempotencyKey?: string;
  readonly backup: Connection<BackupServiceService>;
  readonly ingestion: Connection<IngestionServiceService>;
  readonly results: Connection<ResultsServiceService>;
  readonly retention: Connection<RetentionServiceService>;
  readonly scheduler: Connection<SchedulerServiceService>;
  readonly status: Connection<StatusServiceService>;
  /** For a call that may be long: it ends when the caller hangs up. */
  readonly transfer: CallOptions;
}

export type Fields<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** The schema of each media type that a body or a reply may have. */
export type Content = (schemas: Schemas) => Record<string, Schema>;

export interface Body<Value> {
  readonly content: Content;
  read(request: FastifyRequest): Value | Promise<Value>;
}

export interface Reply<Value> {
  readonly content: Content;
  write(value: Value, reply: FastifyReply): unknown;
}

interface Description {
  /** What a generated client calls the route, so it never changes. */
  readonly name: string;
  readonly summary: string;
  readonly description?: string;
  /** By default, GET needs a read token and the rest a write token. */
  readonly role?: "read" | "write" | "anyone";
}

interface Declaration<Query extends z.ZodRawShape, Taken, Given> extends Description {
  readonly query?: Query;
  readonly takes?: Body<Taken>;
  readonly gives: Reply<Given>;
  handle(call: Call & { readonly query: Fields<Query>; readonly body: Taken }): Promise<NoInfer<Given>>;
}

export interface Route extends Description {
  readonly query?: z.ZodRawShape;
  readonly takes?: { readonly content: Content };
  readonly gives: { readonly content: Content };
  answer(call: Call): Promise<unknown>;
}

/** By method and path under the API's root. */
export type Routes = Record<`${"GET" | "POST" | "DELETE"} /${string}`, Route>;

/** Requests are read and replies written by what is declared here, and the OpenAPI document is made from the same. */
export function route<Query extends z.ZodRawShape, Taken, Given>(declaration: Declaration<Query, Taken, Given>): Route {
  const { query: shape, takes, gives, handle } = declaration;
  return {
    ...declaration,
    async answer(call) {
      const query = (shape ? readFields(call.request.query, shape) : {}) as Fields<Query>;
      const body = (await takes?.read(call.request)) as Taken;
      try {
        return gives.write(await handle({ ...call, query, body }), call.reply);
      } catch (error) {
        const key = call.idempotencyKey;
        throw key && error instanceof RpcError ? asFailedWrite(error, keyOfRequest(body, key)) : error;
      }
    },
  };
}

export function roleOf(key: string, { role }: Route): NonNullable<Route["role"]> {
  return role ?? (key.startsWith("GET") ? "read" : "write");
}
