import type { Client } from "@grpc/grpc-js";
import { exchange } from "./client.js";
import type { Definition, Method } from "./method.js";
import type { CallContext, GrpcServer } from "./server.js";

const unchanged = (bytes: Buffer) => bytes;

/**
 * Serves another service's routes by passing bytes along with the caller's token, deadline, cancellation and trace.
 * A caller must be able to read; whether it may do more is for the other service to say.
 */
export function forward(server: GrpcServer, definition: Definition, channel: Client): void {
  for (const { path, responseStream } of Object.values(definition)) {
    const method = {
      path,
      requestStream: true,
      responseStream: true,
      requestSerialize: unchanged,
      requestDeserialize: unchanged,
      responseSerialize: unchanged,
      responseDeserialize: unchanged,
    } as const satisfies Method<Buffer, Buffer>;
    const handle = (requests: AsyncIterable<Buffer>, { deadline, signal, token, idempotencyKey }: CallContext) =>
      exchange(channel, method, requests, {
        signal,
        token,
        idempotencyKey,
        timeoutSeconds: (deadline - Date.now()) / 1000,
      });
    const isWrite = !responseStream && !/\/(Get|List)\w*$/.test(path);
    // The service behind holds each route to its own limit on size.
    server.serve({ method }, { method: { role: "read", takesTables: true, isWrite, handle } });
  }
}
