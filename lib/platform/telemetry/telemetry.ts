import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { context } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";

/** A collector that is down must not hold up an exit. */
const FLUSH_MILLISECONDS = 3000;

/**
 * Starts carrying trace ids, and exporting whichever signals the OTEL_* variables ask for. The SDK costs half a second
 * and 25 MB, so it is loaded only then.
 * @returns what sends the last spans and metrics before the process ends.
 */
export async function startTelemetry(name: string): Promise<() => Promise<void>> {
  const contextManager = new AsyncLocalStorageContextManager();
  const signals = ["TRACES", "METRICS"];
  if (process.env.OTEL_SDK_DISABLED?.toLowerCase() === "true" || !signals.some(isAskedFor)) {
    context.setGlobalContextManager(contextManager.enable());
    return async () => {};
  }

  // Left alone, the SDK would send the other signals to its default address, and serve Prometheus on every interface.
  for (const signal of signals) if (!isAskedFor(signal)) process.env[`OTEL_${signal}_EXPORTER`] = "none";
  process.env.OTEL_LOGS_EXPORTER = "none";
  process.env.OTEL_EXPORTER_PROMETHEUS_HOST ||= "127.0.0.1";
  const { NodeSDK, resources } = await import("@opentelemetry/sdk-node");
  const sdk = new NodeSDK({
    resource: resources
      .defaultResource()
      .merge(
        resources.resourceFromAttributes({ "service.name": `jusante-${name}`, "service.instance.id": randomUUID() }),
      ),
    resourceDetectors: [resources.envDetector],
    contextManager,
    textMapPropagator: null,
  });
  sdk.start();
  return () =>
    Promise.race([sdk.shutdown().catch(() => {}), setTimeout(FLUSH_MILLISECONDS, undefined, { ref: false })]);
}

function isAskedFor(signal: string): boolean {
  const exporter = process.env[`OTEL_${signal}_EXPORTER`];
  if (exporter) return exporter !== "none";
  return Boolean(process.env.OTEL_EXPORTER_OTLP_ENDPOINT || process.env[`OTEL_EXPORTER_OTLP_${signal}_ENDPOINT`]);
}
