import { type Client, status } from "@grpc/grpc-js";
import type { FastifyInstance } from "fastify";
import { type GetStatusResponse, StatusServiceService } from "../../lib/contracts/generated/jusante/v1/status.js";
import { type Access, tokenOfHeader } from "../../lib/platform/access.js";
import { connectOver } from "../../lib/platform/grpc/client.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { STATUS_CALL } from "../../lib/platform/health/bounded.js";
import { isPeerReady } from "../../lib/platform/health/peer.js";
import { observeServer, observeStatus } from "../../lib/platform/telemetry/status-gauges.js";
import { requireOwnSite } from "./guards.js";

const METRICS = "GET /metrics";
const OUTAGES = [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.CANCELLED];

/** The routes for probes and for Prometheus. The console has no servers of its own, so it asks ingestion. */
export function serveMonitoring(server: FastifyInstance, access: Access, channel: Client): void {
  server.get("/health/live", async () => ({ status: "SERVING" }));

  server.get("/health", async (_, reply) => {
    const isReady = await isPeerReady(channel).catch(() => false);
    return reply.code(isReady ? 200 : 503).send({ status: isReady ? "SERVING" : "NOT_SERVING" });
  });

  access.restrict(METRICS, "read");
  server.get("/metrics", async (request, reply) => {
    requireOwnSite(request);
    const token = tokenOfHeader(request.headers.authorization);
    const refusal = access.refusal(METRICS, token);
    if (refusal) throw refusal;
    const { PROMETHEUS_TEXT, PrometheusPage } = await import("../../lib/platform/telemetry/prometheus.js");
    const found = await connectOver(channel, StatusServiceService, token)
      .getStatus({}, STATUS_CALL)
      .catch(withoutIngestion);
    const page = new PrometheusPage();
    observeStatus(async () => found, [page.meter]);
    for (const name of ["store", "bus"] as const) {
      if (found[name]) observeServer(name, () => Boolean(found[name]?.up), [page.meter]);
    }
    return reply.type(PROMETHEUS_TEXT).send(await page.text());
  });
}

/** A failed scrape would not say what is down. */
function withoutIngestion(error: unknown): Partial<GetStatusResponse> {
  if (!(error instanceof RpcError && OUTAGES.includes(error.code))) throw error;
  return { services: [{ name: "ingestion", up: false, cause: error.details }] };
}
