import { unescape as percentDecode } from "node:querystring";
import { isSpanContextValid, trace } from "@opentelemetry/api";
import { type DestinationStream, type Logger, pino } from "pino";

export type Log = Logger;

/** JSON lines on standard output, with the ids of the current trace and none of the environment's secrets. */
export function createLog(service: string, environment: NodeJS.ProcessEnv, destination?: DestinationStream): Log {
  const secrets = secretsIn(environment);
  return pino(
    {
      base: { service, pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      // Libraries hang whole requests and connection settings on their errors.
      serializers: { err: describeError, error: describeError },
      mixin() {
        const span = trace.getActiveSpan()?.spanContext();
        return span && isSpanContextValid(span) ? { traceId: span.traceId, spanId: span.spanId } : {};
      },
      hooks: { streamWrite: (line) => redact(line, secrets) },
    },
    destination ?? pino.destination({ sync: true }),
  );
}

function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return { type: error.constructor.name, message: error.message, stack: error.stack };
}

/** Longest first, since one secret may contain another. */
function secretsIn(environment: NodeJS.ProcessEnv): string[] {
  const secrets = Object.entries(environment).flatMap(([name, value = ""]) => {
    if (/^JUSANTE_.*TOKENS$/.test(name)) return value.split(",").map((entry) => entry.replace(/^.*?: +(?=\S)/, ""));
    if (/^JUSANTE_.*TOKEN$/.test(name)) return [value];
    if (/^OTEL_.*HEADERS$/.test(name)) return value.split(",").map((header) => header.replace(/^[^=]*=/, ""));
    if (!/^(JUSANTE_.*URL|OTEL_.*ENDPOINT)$/.test(name)) return [];
    const passwords = value.matchAll(/\/\/(?:[^:@/]*:)?((?:(?!:\/\/).)*)@|password=([^&]*)/gi);
    return [...passwords].map((match) => match[1] ?? match[2]);
  });
  return secrets
    .flatMap((secret) => [secret.trim(), percentDecode(secret).trim()])
    .filter((secret) => secret !== "")
    .sort((a, b) => b.length - a.length);
}

/** Only values change, so the line stays JSON whatever a secret looks like. */
function redact(line: string, secrets: readonly string[]): string {
  const found = secrets.filter((secret) => line.includes(JSON.stringify(secret).slice(1, -1)));
  if (found.length === 0) return line;
  const hide = (text: string) => found.reduce((rest, secret) => rest.replaceAll(secret, "[redacted]"), text);
  return `${JSON.stringify(JSON.parse(line), (_, value) => (typeof value === "string" ? hide(value) : value))}\n`;
}
