import { type Span, SpanKind } from "@opentelemetry/api";
import type { JsMsg } from "nats";
import type { Log } from "../telemetry/log.js";
import { continueTrace, inSpan, markFailed } from "../telemetry/tracing.js";
import type { RefusalSubject, WorkSubject } from "./streams.js";

export interface Decoder<Event> {
  decode(bytes: Uint8Array): Event;
}

/** What a handler returns for sent data that it will never take. */
export class Refusal {
  constructor(readonly cause: string) {}
}

export interface Receiver {
  leaseSeconds: number;
  log: Log;
  publish(subject: RefusalSubject, payload: Uint8Array): Promise<void>;
}

/** Returning acknowledges the event, and a `Refusal` is published first. Throwing retries it. */
export type EventHandler<Event> = (event: Event) => Promise<unknown>;

/** Dropping a run's event loses nothing: the sweeper republishes the events of a run that is overdue. */
const MOST_DELIVERIES = 10;
/** Nothing could send this one again, so it is never dropped. */
const ONLY_COPY: WorkSubject = "jusante.data.sent";
/** In characters. A refusal too large to publish would hold up every later sending. */
const LONGEST_CAUSE = 10_000;

export function messagingAttributes(operation: "publish" | "process", subject: string) {
  return { "messaging.system": "nats", "messaging.operation.name": operation, "messaging.destination.name": subject };
}

/** Handles one message within its sender's trace, and keeps it from being delivered again meanwhile. */
export function deliver<Event>(
  message: JsMsg,
  decoder: Decoder<Event>,
  handle: EventHandler<Event>,
  { leaseSeconds, log, publish }: Receiver,
): Promise<void> {
  const { subject } = message;
  const deliveries = message.info.deliveryCount;
  const work = async (span: Span) => {
    const heartbeat = setInterval(() => message.working(), (leaseSeconds * 1000) / 3);
    try {
      const event = decode(message, decoder);
      if (event instanceof Refusal) {
        markFailed(span, event);
        log.warn({ subject, cause: event.cause }, "event dropped");
      }
      const outcome = event instanceof Refusal ? event : await handle(event);
      if (outcome instanceof Refusal && subject === ONLY_COPY) {
        await publish(`jusante.data.refused.${message.seq}`, Buffer.from(outcome.cause.slice(0, LONGEST_CAUSE)));
      }
      message.ack();
    } catch (error) {
      markFailed(span, error);
      const willRetry = deliveries < MOST_DELIVERIES || subject === ONLY_COPY;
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

function decode<Event>({ data }: JsMsg, decoder: Decoder<Event>): Event | Refusal {
  try {
    return decoder.decode(data);
  } catch (error) {
    return new Refusal(`the message is not the binary protobuf that its subject takes: ${(error as Error).message}`);
  }
}
