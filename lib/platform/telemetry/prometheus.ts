import { once } from "node:events";
import { createServer } from "node:http";
import type { Meter } from "@opentelemetry/api";
import { PrometheusSerializer } from "@opentelemetry/exporter-prometheus";
import { AggregationTemporality, InstrumentType, MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { ConfigError } from "../config.js";
import { addMeter } from "./meters.js";

export const PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

const [WITHOUT_TARGET_INFO, WITHOUT_SCOPE_INFO] = [true, true];
const serializer = new PrometheusSerializer("", false, undefined, WITHOUT_TARGET_INFO, WITHOUT_SCOPE_INFO);

/** A meter, and what it holds as Prometheus text. */
export class PrometheusPage extends MetricReader {
  readonly meter: Meter;

  constructor() {
    super({
      // A cumulative gauge would repeat its last value through an outage, as if it had just been read.
      aggregationTemporalitySelector: (type) =>
        type === InstrumentType.OBSERVABLE_GAUGE ? AggregationTemporality.DELTA : AggregationTemporality.CUMULATIVE,
    });
    this.meter = new MeterProvider({ readers: [this] }).getMeter("jusante");
  }

  private latest?: Promise<string>;

  /** Scrapes that overlap share a collection, or one would take the other's gauges. */
  text(): Promise<string> {
    this.latest ??= this.collect()
      .then(({ resourceMetrics }) => serializer.serialize(resourceMetrics))
      .finally(() => {
        this.latest = undefined;
      });
    return this.latest;
  }

  protected async onForceFlush(): Promise<void> {}
  protected async onShutdown(): Promise<void> {}
}

/** Serves this process's metrics at `GET /metrics`, until the process ends. */
export async function serveMetrics(host: string, port: number): Promise<Meter> {
  const page = new PrometheusPage();
  addMeter(page.meter);
  const server = createServer(({ method, url }, response) => {
    if (method !== "GET" || url?.split("?")[0] !== "/metrics") return void response.writeHead(404).end();
    page.text().then(
      (text) => response.writeHead(200, { "content-type": PROMETHEUS_TEXT }).end(text),
      () => response.writeHead(500).end(),
    );
  });
  await once(server.listen(port, host), "listening").catch(({ code }) => {
    throw new ConfigError(`JUSANTE_METRICS_PORT: cannot be opened (${code})`);
  });
  return page.meter;
}
