import { randomUUID } from "node:crypto";
import type { AddressInfo } from "node:net";
import multipart from "@fastify/multipart";
import { type Client, status } from "@grpc/grpc-js";
import { SpanKind } from "@opentelemetry/api";
import fastify, { type FastifyReply, type FastifyRequest } from "fastify";
import { BackupServiceService } from "../../lib/contracts/generated/jusante/v1/backup.js";
import { IngestionServiceService } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { ResultsServiceService } from "../../lib/contracts/generated/jusante/v1/results.js";
import { RetentionServiceService } from "../../lib/contracts/generated/jusante/v1/retention.js";
import { SchedulerServiceService } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { StatusServiceService } from "../../lib/contracts/generated/jusante/v1/status.js";
import { Access, tokenOfHeader } from "../../lib/platform/access.js";
import { connectOver } from "../../lib/platform/grpc/client.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { KEY_HEADER, keyOfHeader } from "../../lib/platform/grpc/writes.js";
import type { Listener, Service } from "../../lib/platform/service.js";
import { continueTrace, inSpan } from "../../lib/platform/telemetry/tracing.js";
import { UploadBudget } from "../../lib/platform/upload-budget.js";
import { failureOf } from "./failure.js";
import { HEADERS, requireLoopbackName, requireOwnSite } from "./guards.js";
import { serveMonitoring } from "./monitoring.js";
import { servePage } from "./page-files.js";
import { API_ROOT, type Call, type Routes, roleOf } from "./routes/route.js";

/** What gRPC takes in one message, which is what a body becomes. */
const MAX_JSON_BYTES = 4 * 2 ** 20;
/** An id has up to 200 bytes, and each may be escaped. */
const MAX_ID_LENGTH = 600;
/** Time for a large deck to cross a slow link. */
const TRANSFER_SECONDS = 600;

export async function httpServer({ config, log }: Service, channel: Client, routes: Routes): Promise<Listener> {
  const access = new Access(config);
  const uploads = new UploadBudget(config.maxUploadBytes);
  const fail = (error: unknown, request: FastifyRequest, reply: FastifyReply) => {
    const { httpStatus, body } = failureOf(error);
    const route = `${request.method} ${request.routeOptions.url ?? "(no route)"}`;
    if (httpStatus === 500) log.error({ route, err: error }, "request failed");
    if (httpStatus === 401 || httpStatus === 403) log.warn({ route, cause: body.error.message }, "request refused");
    if (httpStatus === 401) reply.header("www-authenticate", "Bearer");
    reply.code(httpStatus).headers(HEADERS).type("application/json").send(body);
  };
  const server = fastify({
    https: config.tls?.cert ? { cert: config.tls.cert, key: config.tls.key } : null,
    bodyLimit: MAX_JSON_BYTES,
    requestTimeout: TRANSFER_SECONDS * 1000,
    routerOptions: { maxParamLength: MAX_ID_LENGTH },
    // A watch lasts as long as its run, and would hold up the stop.
    forceCloseConnections: true,
    frameworkErrors: fail,
  });
  server.removeContentTypeParser("text/plain");
  server.setErrorHandler(fail);
  server.setNotFoundHandler(() => {
    throw new RpcError(status.NOT_FOUND, "there is no such route");
  });
  server.addHook("onRequest", async (request, reply) => {
    reply.headers(HEADERS);
    if (!access.hasClientTokens) requireLoopbackName(request);
  });
  server.addHook("onRoute", ({ method, url }) => {
    const isDeclared = `${method === "HEAD" ? "GET" : method} ${url.slice(API_ROOT.length)}` in routes;
    if (url.startsWith(API_ROOT) && !isDeclared)
      throw new Error(`${url} is missing from the OpenAPI document's routes`);
  });
  await server.register(multipart);

  for (const [route, declared] of Object.entries(routes)) {
    const [method, path] = route.split(" ");
    const role = roleOf(route, declared);
    if (role === "anyone") access.admitAnyone(route);
    else access.restrict(route, role);
    server.route<{ Params: { id?: string } }>({
      method,
      url: API_ROOT + path,
      async onRequest(request) {
        requireOwnSite(request);
        const refusal = access.refusal(route, tokenOfHeader(request.headers.authorization));
        if (refusal) throw refusal;
      },
      handler(request, reply) {
        const work = () =>
          uploads.hold(async (take) => {
            // A form that does not state its length may be as large as any.
            if (request.isMultipart()) take(Number(request.headers["content-length"]) || config.maxUploadBytes);
            return declared.answer(callOf(request, reply, channel));
          });
        return continueTrace(
          (name) => request.headers[name],
          () => inSpan(route, work, { kind: SpanKind.SERVER }),
        );
      },
    });
  }
  serveMonitoring(server, access, channel);
  servePage(server);

  return {
    async listen() {
      await server.listen({ host: config.host, port: config.port });
      return (server.server.address() as AddressInfo).port;
    },
    close: () => server.close(),
  };
}

function callOf(request: FastifyRequest<{ Params: { id?: string } }>, reply: FastifyReply, channel: Client): Call {
  const token = tokenOfHeader(request.headers.authorization);
  const idempotencyKey =
    request.method === "GET" || request.method === "HEAD"
      ? undefined
      : (keyOfHeader(request.headers[KEY_HEADER]) ?? randomUUID());
  const hungUp = new AbortController();
  reply.raw.once("close", () => hungUp.abort());
  return {
    request,
    reply,
    id: request.params.id ?? "",
    idempotencyKey,
    ingestion: connectOver(channel, IngestionServiceService, token, idempotencyKey),
    backup: connectOver(channel, BackupServiceService, token),
    results: connectOver(channel, ResultsServiceService, token),
    retention: connectOver(channel, RetentionServiceService, token),
    scheduler: connectOver(channel, SchedulerServiceService, token, idempotencyKey),
    status: connectOver(channel, StatusServiceService, token),
    transfer: { timeoutSeconds: TRANSFER_SECONDS, signal: hungUp.signal },
  };
}
