import { type Span, SpanKind } from "@opentelemetry/api";
import type { JsMsg } from "nats";
import type { Log } from "../telemetry/log.js";
import { continueTrace, inSpan, markFailed } from "../telemetry/tracing.js";
import type { WorkSubject } from "./streams.js";

export interface Decoder<Event> {
  decode(bytes: Uint8Array): Event;
}

/** Returning acknowledges the event. Throwing retries it. */
export type EventHandler<Event> = (event: Event) => Promise<unknown>;

/** Dropping a run's event loses nothing: the sweeper republishes the events of a run that is overdue. */
const MOST_DELIVERIES = 10;
/** Nothing could send this one again, so it is never dropped. */
const ONLY_COPY: WorkSubject = "jusante.data.sent";

export function messagingAttributes(operation: "publish" | "process", subject: string) {
  return { "messaging.system": "nats", "messaging.operation.name": operation, "messaging.destination.name": subject };
}

/** Handles one message within its sender's trace, and keeps it from being delivered again meanwhile. */
export function deliver<Event>(
  message: JsMsg,
  decoder: Decoder<Event>,
  handle: EventHandler<Event>,
  leaseSeconds: number,
  log: Log,
): Promise<void> {
  const { subject } = message;
  const deliveries = message.info.deliveryCount;
  const work = async (span: Span) => {
    const heartbeat = setInterval(() => message.working(), (leaseSeconds * 1000) / 3);
    let isDecoded = false;
    try {
      const event = decoder.decode(message.data);
      isDecoded = true;
      await handle(event);
      message.ack();
    } catch (error) {
      markFailed(span, error);
      const willRetry = isDecoded && (deliveries < MOST_DELIVERIES || subject === ONLY_COPY);
      log.warn({ subject, deliveries, err: error }, willRetry ? "event will be retried" : "event dropped");
      if (willRetry) message.nak(Math.min(100 * 2 ** deliveries, 3000));
      else message.term();
    } finally {
      clearInterval(heartbeat);
    }
  };
  const options = { kind: SpanKind.CONSUMER, attributes: messagingAttributes("process", subject) };
  return continueTrace(
    (name) => message.headers?.values(name),
    () => inSpan(`process ${subject}`, work, options),
  );
}
