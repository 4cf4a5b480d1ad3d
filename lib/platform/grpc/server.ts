import { randomUUID } from "node:crypto";
import { isIPv6 } from "node:net";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { Server, ServerCredentials, type ServerDuplexStream, status } from "@grpc/grpc-js";
import { type Span, SpanKind } from "@opentelemetry/api";
import { TABLE_MEBIBYTES } from "../../contracts/parts.js";
import { Access, bearerToken, type Role } from "../access.js";
import { type Config, ConfigError } from "../config.js";
import type { Log } from "../telemetry/log.js";
import { continueTrace, inSpan, markFailed } from "../telemetry/tracing.js";
import {
  type Definition,
  type Method,
  type RequestOf,
  type ResponseOf,
  recordStatus,
  rpcAttributes,
  writeAll,
} from "./method.js";
import { RpcError } from "./rpc-error.js";
import { addReflection, Health } from "./standard.js";
import { statusOf } from "./status.js";
import { asFailedWrite, beforeDeadline, KEY_HEADER, keyOfHeader, keyOfRequest } from "./writes.js";

export interface CallContext {
  /** Aborts when the caller cancels, its deadline passes or the server closes. */
  readonly signal: AbortSignal;
  /** In milliseconds since 1970; Infinity if the caller set none. */
  readonly deadline: number;
  readonly token: string | undefined;
  /** The name of a write token that has one. */
  readonly caller?: string;
  /** A write's key: the caller's, or else a new one, which the caller is told if the outcome is unknown. */
  readonly idempotencyKey: string;
}

export type Routes<D extends Definition> = {
  readonly [Name in keyof D]: {
    readonly role: Role;
    /** Its messages may be larger than gRPC's usual limit. */
    readonly takesTables?: boolean;
    /** Whether it changes what is stored. By default, it does if it needs a write token and gives one response. */
    readonly isWrite?: boolean;
    handle(
      request: D[Name]["requestStream"] extends true ? AsyncIterable<RequestOf<D[Name]>> : RequestOf<D[Name]>,
      context: CallContext,
    ): D[Name]["responseStream"] extends true
      ? AsyncIterable<ResponseOf<D[Name]>>
      : Promise<ResponseOf<D[Name]>> | ResponseOf<D[Name]>;
  };
};

type Call = ServerDuplexStream<unknown, unknown>;
type Handler = (request: unknown, context: CallContext) => unknown;

/**
 * How long calls in flight get to finish. A watch can last for ever, so it is then ended and its client calls again.
 */
const DRAIN_MILLISECONDS = 2000;
const MESSAGE_MEBIBYTES = { usual: 4, withTables: TABLE_MEBIBYTES + 1 };

/** A gRPC server whose every route is authorised and traced, with health and reflection. */
export class GrpcServer {
  private readonly access: Access;
  private readonly server: Server;
  private readonly serviceNames = new Set<string>();
  private readonly calls = new Set<Call>();
  readonly health = new Health();

  constructor(
    private readonly config: Config,
    private readonly log: Log,
  ) {
    if (config.tls && !config.tls.cert) throw new ConfigError("JUSANTE_TLS_CERT: must be set with JUSANTE_TLS_CA");
    this.access = new Access(config);
    this.server = new Server({
      interceptors: [this.access.interceptor((route, { details }) => log.warn({ route, details }, "call refused"))],
      "grpc.enable_channelz": 0,
      "grpc.max_receive_message_length": MESSAGE_MEBIBYTES.withTables * 2 ** 20,
      "grpc.keepalive_time_ms": 60_000,
    });
  }

  serve<D extends Definition>(definition: D, routes: Routes<D>): void {
    for (const [name, method] of Object.entries(definition)) {
      const route = routes[name];
      const handle = route.handle.bind(route) as Handler;
      const mebibytes = MESSAGE_MEBIBYTES[route.takesTables ? "withTables" : "usual"];
      const { isWrite = route.role === "write" && !method.responseStream } = route;
      this.access.restrict(method.path, route.role);
      this.serviceNames.add(method.path.split("/")[1]);
      // On the wire every kind of method is a stream each way. Bytes are decoded later, to blame the caller for bad ones.
      const answer = (call: Call) =>
        continueTrace(
          (header) => call.metadata.get(header),
          () => this.answer(method, handle, call, mebibytes, isWrite),
        );
      this.server.register(method.path, answer, method.responseSerialize, (bytes) => bytes, "bidi");
    }
  }

  /** @returns the port, which the system chooses if the configured one is 0. */
  async listen(): Promise<number> {
    const { host, port, tls } = this.config;
    this.health.addTo(this.server, this.access, [...this.serviceNames]);
    addReflection(this.server, this.access, [...this.serviceNames]);
    const credentials =
      tls?.cert && tls.key
        ? ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }])
        : ServerCredentials.createInsecure();
    return promisify(this.server.bindAsync.bind(this.server))(
      `${isIPv6(host) ? `[${host}]` : host}:${port}`,
      credentials,
    );
  }

  async close(): Promise<void> {
    this.health.report(false);
    await Promise.race([
      new Promise((resolve) => this.server.tryShutdown(resolve)),
      setTimeout(DRAIN_MILLISECONDS, undefined, { ref: false }),
    ]);
    // Clients read this status as "call again", where a dropped connection would read as their own cancellation.
    for (const call of this.calls) call.emit("error", new RpcError(status.UNAVAILABLE, "the service is stopping"));
    if (this.calls.size > 0) await setTimeout(100);
    this.server.forceShutdown();
  }

  private answer(method: Method, handle: Handler, call: Call, mebibytes: number, isWrite: boolean): Promise<void> {
    const over = new AbortController();
    this.calls.add(call);
    call.once("cancelled", () => over.abort(CANCELLED));
    const [deadline, token] = [Number(call.getDeadline()), bearerToken(call.metadata)];
    const context = { signal: over.signal, deadline, token, caller: this.access.nameOf(token) };
    const work = async (span: Span) => {
      let idempotencyKey = "";
      try {
        const requests = decode(method, call, over.signal, mebibytes);
        const request = method.requestStream ? requests : await single(requests);
        if (isWrite)
          idempotencyKey = keyOfRequest(request, keyOfHeader(call.metadata.get(KEY_HEADER)[0]) ?? randomUUID());
        const handling = Promise.resolve(handle(request, { ...context, idempotencyKey }));
        const result = await (isWrite ? beforeDeadline(handling, deadline) : handling);
        await writeAll(call, method.responseStream ? (result as AsyncIterable<unknown>) : [result], over.signal);
        recordStatus(span, status.OK);
        call.end();
      } catch (error) {
        const failure = over.signal.aborted ? CANCELLED : statusOf(error);
        recordStatus(span, failure.code);
        if (failure.code === status.INTERNAL || failure.code === status.UNAVAILABLE) {
          markFailed(span, error);
          this.log.error({ route: method.path, err: error }, "call failed");
        }
        call.emit("error", idempotencyKey ? asFailedWrite(failure, idempotencyKey) : failure);
      } finally {
        this.calls.delete(call);
      }
    };
    return inSpan(method.path.slice(1), work, { kind: SpanKind.SERVER, attributes: rpcAttributes(method.path) });
  }
}

const CANCELLED = new RpcError(status.CANCELLED, "the call was cancelled");

/** A Node client ends its stream just before it cancels it, so the end of an upload does not prove it complete. */
async function* decode(method: Method, call: Call, over: AbortSignal, mebibytes: number): AsyncGenerator<unknown> {
  // A handler that stops reading must still be able to say why.
  for await (const bytes of call.iterator({ destroyOnReturn: false })) {
    if (bytes.length > mebibytes * 2 ** 20)
      throw new RpcError(status.RESOURCE_EXHAUSTED, `a message is over this route's limit of ${mebibytes} MiB`);
    let request: unknown;
    try {
      request = method.requestDeserialize(bytes);
    } catch {
      throw new RpcError(status.INVALID_ARGUMENT, "the request is not a message of this route's type");
    }
    yield request;
  }
  over.throwIfAborted();
}

async function single(requests: AsyncIterable<unknown>): Promise<unknown> {
  for await (const request of requests) return request;
  throw new RpcError(status.INVALID_ARGUMENT, "the call holds no request");
}
