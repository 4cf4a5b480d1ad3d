import { PassThrough } from "node:stream";
import { Client, credentials, Metadata, type StatusObject, status } from "@grpc/grpc-js";
import { SpanKind, SpanStatusCode } from "@opentelemetry/api";
import { isLoopback, type Tls } from "../config.js";
import { startSpan, traceHeaders } from "../telemetry/tracing.js";
import {
  type Definition,
  type Method,
  type RequestOf,
  type ResponseOf,
  recordStatus,
  rpcAttributes,
  writeAll,
} from "./method.js";
import { targetOf } from "./resolver.js";
import { RpcError } from "./rpc-error.js";
import { headerOfKey, KEY_HEADER } from "./writes.js";

export interface Target {
  readonly address: string;
  readonly token?: string;
  /** Plain text without it. With no `ca`, the public authorities that come with Node are trusted. */
  readonly tls?: Tls;
}

export interface CallOptions {
  /** 30 by default; Infinity for no deadline. */
  readonly timeoutSeconds?: number;
  readonly signal?: AbortSignal;
  /** Waits, up to the deadline, for a server that is down, rather than failing at once. */
  readonly waitForReady?: boolean;
  readonly idempotencyKey?: string;
}

type Messages<Message> = Iterable<Message> | AsyncIterable<Message>;

/** A service's methods as promises and async iterables, which fail with RpcError. */
export type Connection<D extends Definition> = { close(): void } & {
  readonly [Name in keyof D]: (
    request: D[Name]["requestStream"] extends true ? Messages<RequestOf<D[Name]>> : RequestOf<D[Name]>,
    options?: CallOptions,
  ) => D[Name]["responseStream"] extends true ? AsyncGenerator<ResponseOf<D[Name]>> : Promise<ResponseOf<D[Name]>>;
};

export function connect<D extends Definition>(definition: D, target: Target): Connection<D> {
  return connectOver(openChannel(target), definition, target.token);
}

/** Callers with tokens of their own can share a channel. */
export function connectOver<D extends Definition>(
  channel: Client,
  definition: D,
  token?: string,
  idempotencyKey?: string,
): Connection<D> {
  const methods = Object.entries(definition).map(([name, method]) => [
    name,
    (request: unknown, options?: CallOptions) => {
      const requests = method.requestStream ? (request as Messages<unknown>) : [request];
      const responses = exchange(channel, method, requests, { idempotencyKey, ...options, token });
      return method.responseStream ? responses : only(responses);
    },
  ]);
  return { ...Object.fromEntries(methods), close: () => channel.close() };
}

export function openChannel({ address, tls }: Target): Client {
  const host = address.replace(/:\d+$/, "").replace(/^\[(.*)\]$/, "$1");
  return new Client(targetOf(address), tls ? credentials.createSsl(tls.ca) : credentials.createInsecure(), {
    // A restarted service is back in a second, where gRPC would back off for up to two minutes.
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 1000,
    // A replaced container has a new address, and gRPC would wait up to 30 s to look its name up.
    "grpc.dns_min_time_between_resolutions_ms": 1000,
    // gRPC would send even a loopback call, with its token, to the environment's `http_proxy`.
    "grpc.enable_http_proxy": isLoopback(host) ? 0 : 1,
    "grpc.keepalive_time_ms": 30_000,
    // The policy below is not to be replaced by a TXT record's.
    "grpc.service_config_disable_resolution": 1,
    "grpc.service_config": JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
    "grpc.enable_channelz": 0,
    "grpc.enable_retries": 0,
  });
}

/** One traced call. On the wire every kind of method is a stream each way, so one routine serves them all. */
export async function* exchange<Request, Response>(
  channel: Client,
  method: Method<Request, Response>,
  requests: Messages<Request>,
  { token, timeoutSeconds = 30, signal, waitForReady, idempotencyKey }: CallOptions & Pick<Target, "token">,
): AsyncGenerator<Response> {
  if (signal?.aborted) throw new RpcError(status.CANCELLED, "the call was cancelled");
  const { path, requestSerialize, responseDeserialize } = method;
  const { span, scope } = startSpan(path.slice(1), { kind: SpanKind.CLIENT, attributes: rpcAttributes(path) });
  const metadata = new Metadata({ waitForReady });
  for (const [name, value] of Object.entries(traceHeaders(scope))) metadata.set(name, value);
  if (token) metadata.set("authorization", `Bearer ${token}`);
  if (idempotencyKey) metadata.set(KEY_HEADER, headerOfKey(idempotencyKey));
  const deadline = Date.now() + timeoutSeconds * 1000;
  const call = channel.makeBidiStreamRequest(path, requestSerialize, responseDeserialize, metadata, { deadline });

  const over = new AbortController();
  const cancel = () => call.cancel();
  signal?.addEventListener("abort", cancel);
  // The status is thrown below, once the responses that came before it have been read.
  call.on("error", () => {});
  const ending = new Promise<StatusObject>((resolve) => call.once("status", resolve)).then((ended) => {
    over.abort(ended);
    signal?.removeEventListener("abort", cancel);
    recordStatus(span, ended.code);
    if (ended.code !== status.OK) span.setStatus({ code: SpanStatusCode.ERROR });
    span.end();
    return ended;
  });
  let sourceFailure: unknown;
  writeAll(call, requests, over.signal).then(
    () => call.end(),
    (error) => {
      if (!over.signal.aborted) sourceFailure = error;
      cancel();
    },
  );

  try {
    yield* call.pipe(new PassThrough({ objectMode: true, highWaterMark: 1 }));
    const { code, details, metadata: trailers } = await ending;
    if (code !== status.OK) throw sourceFailure ?? new RpcError(code, details, trailers);
  } finally {
    if (!over.signal.aborted) cancel();
  }
}

async function only<Response>(responses: AsyncIterable<Response>): Promise<Response> {
  const received: Response[] = [];
  for await (const response of responses) received.push(response);
  if (received.length !== 1) throw new RpcError(status.INTERNAL, `expected one response, got ${received.length}`);
  return received[0];
}
