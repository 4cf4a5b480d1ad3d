import { once } from "node:events";
import type { Writable } from "node:stream";
import { status } from "@grpc/grpc-js";
import type { Attributes, Span } from "@opentelemetry/api";

/** One method of a service definition, as ts-proto generates it. */
export interface Method<Request = unknown, Response = unknown> {
  readonly path: string;
  readonly requestStream: boolean;
  readonly responseStream: boolean;
  requestSerialize(request: Request): Buffer;
  requestDeserialize(bytes: Buffer): Request;
  responseSerialize(response: Response): Buffer;
  responseDeserialize(bytes: Buffer): Response;
}

export type Definition = Readonly<Record<string, Method>>;
export type RequestOf<M extends Method> = ReturnType<M["requestDeserialize"]>;
export type ResponseOf<M extends Method> = ReturnType<M["responseDeserialize"]>;

export function rpcAttributes(path: string): Attributes {
  return { "rpc.system.name": "grpc", "rpc.method": path.slice(1) };
}

export function recordStatus(span: Span, code: status): void {
  span.setAttribute("rpc.response.status_code", status[code]);
}

/** Writes no faster than the peer reads, and stops once the call is over. */
export async function writeAll(
  stream: Writable,
  messages: Iterable<unknown> | AsyncIterable<unknown>,
  over: AbortSignal,
): Promise<void> {
  for await (const message of messages) {
    over.throwIfAborted();
    if (!stream.write(message)) await once(stream, "drain", { signal: over });
  }
}
