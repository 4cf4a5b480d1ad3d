import { randomUUID } from "node:crypto";
import {
  type Context,
  context,
  defaultTextMapGetter,
  defaultTextMapSetter,
  isSpanContextValid,
  ROOT_CONTEXT,
  type Span,
  type SpanOptions,
  SpanStatusCode,
  TraceFlags,
  trace,
} from "@opentelemetry/api";
import { W3CTraceContextPropagator } from "@opentelemetry/core";

type TraceHeader = "traceparent" | "tracestate";

const tracer = trace.getTracer("jusante");
const propagator = new W3CTraceContextPropagator();

/** A span under the current one, and the context in which it is current. The caller ends it. */
export function startSpan(name: string, options: SpanOptions = {}): { span: Span; scope: Context } {
  let span = tracer.startSpan(name, options);
  if (!isSpanContextValid(span.spanContext())) {
    // With nothing exported, a trace id still ties a run to its log lines in every service.
    const randomHex = () => randomUUID().replaceAll("-", "");
    span = trace.wrapSpanContext({
      traceId: randomHex(),
      spanId: randomHex().slice(16),
      traceFlags: TraceFlags.SAMPLED,
    });
  }
  return { span, scope: trace.setSpan(context.active(), span) };
}

export async function inSpan<Result>(
  name: string,
  work: (span: Span) => Result | Promise<Result>,
  options?: SpanOptions,
): Promise<Result> {
  const { span, scope } = startSpan(name, options);
  try {
    return await context.with(scope, work, undefined, span);
  } catch (error) {
    markFailed(span, error);
    throw error;
  } finally {
    span.end();
  }
}

/** Only the error's type: its message may quote a secret, and the log has it under the same trace id. */
export function markFailed(span: Span, error: unknown): void {
  span.setStatus({ code: SpanStatusCode.ERROR });
  span.setAttribute("error.type", error instanceof Error ? error.constructor.name : "_OTHER");
}

/** Empty outside any span. */
export function currentTraceId(): string {
  return trace.getActiveSpan()?.spanContext().traceId ?? "";
}

/** The W3C headers that let another process, or a later moment, continue the trace. None outside any span. */
export function traceHeaders(scope: Context = context.active()): Partial<Record<TraceHeader, string>> {
  const headers: Record<string, string> = {};
  propagator.inject(scope, headers, defaultTextMapSetter);
  return Object.fromEntries(Object.entries(headers).filter(([, value]) => value));
}

/** Does the work as part of the trace that the headers name, or of none if `traceparent` is missing or malformed. */
export function continueTrace<Result>(headerOf: (name: TraceHeader) => unknown, work: () => Result): Result {
  const headers = { traceparent: headerOf("traceparent"), tracestate: headerOf("tracestate") };
  return context.with(propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter), work);
}
