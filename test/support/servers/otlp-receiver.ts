import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

/** A collector on loopback that keeps what it is sent. `env` points a process's exporters at it. */
export async function startOtlpReceiver() {
  const spans = [];
  const metrics = [];
  const paths = new Set();
  const server = createServer(async (request, response) => {
    const { resourceSpans = [], resourceMetrics = [] } = await json(request).catch(() => ({}));
    paths.add(request.url);
    for (const { resource, scopeSpans } of resourceSpans) {
      const service = attributesOf(resource)["service.name"];
      spans.push(...scopeSpans.flatMap((scope) => scope.spans).map((span) => ({ ...span, service })));
    }
    metrics.push(...resourceMetrics.flatMap((entry) => entry.scopeMetrics).flatMap((scope) => scope.metrics));
    response.setHeader("content-type", "application/json").end("{}");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
    OTEL_EXPORTER_OTLP_PROTOCOL: "http/json",
    OTEL_BSP_SCHEDULE_DELAY: "100",
    OTEL_METRIC_EXPORT_INTERVAL: "500",
    OTEL_METRIC_EXPORT_TIMEOUT: "500",
  };
  return { env, spans, metrics, paths, close: () => server.close().closeAllConnections() };
}

export function attributesOf({ attributes }) {
  return Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
}
