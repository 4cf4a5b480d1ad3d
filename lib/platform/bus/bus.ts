import { setTimeout } from "node:timers/promises";
import { SpanKind } from "@opentelemetry/api";
import {
  type Consumer,
  type ConsumerMessages,
  ErrorCode,
  Events,
  headers,
  type JetStreamClient,
  type JetStreamManager,
  type JsMsg,
  type NatsConnection,
  NatsError,
} from "nats";
import type { Config } from "../config.js";
import type { Log } from "../telemetry/log.js";
import { inSpan, traceHeaders } from "../telemetry/tracing.js";
import { connectNats } from "./connection.js";
import { type Decoder, deliver, type EventHandler, messagingAttributes } from "./delivery.js";
import { type BusHealth, checkHealth } from "./health.js";
import { CONSUMERS, declareConsumer, declareStreams, type Subject, WORK_STREAM, type WorkSubject } from "./streams.js";

/** A healthy NATS answers in milliseconds, so a longer wait means an outage. */
const REPLY_MILLISECONDS = 2000;
/** A pull is answered as soon as there is a message: this only bounds how long a lost one goes unnoticed. */
const PULL_MILLISECONDS = 5000;
/** Resumes promptly after an outage without a busy loop. */
const RETRY_MILLISECONDS = 250;

/** Events over JetStream, delivered at least once. Streams and consumers come back if the server loses them. */
export class Bus {
  private readonly jetStream: JetStreamClient;
  private readonly pulls = new Set<ConsumerMessages>();
  private readonly workers: Promise<void>[] = [];
  isConnected = true;
  private isConsuming = true;
  private checking?: Promise<BusHealth>;

  static async open(name: string, config: Config, log: Log): Promise<Bus> {
    const connection = await connectNats(name, config);
    try {
      const manager = await connection.jetstreamManager({ timeout: REPLY_MILLISECONDS });
      await declareStreams(manager, config);
      return new Bus(connection, manager, config, log);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  private constructor(
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    private readonly config: Config,
    private readonly log: Log,
  ) {
    this.jetStream = connection.jetstream({ timeout: REPLY_MILLISECONDS });
    void this.followConnection();
  }

  /**
   * Resolves once the stream holds the event, and fails at once while NATS is down.
   * @param id makes the stream ignore any repeat within two minutes.
   */
  publish(subject: Subject, payload: Uint8Array, { id }: { id?: string } = {}): Promise<void> {
    const work = async () => {
      if (!this.isConnected) throw NatsError.errorForCode(ErrorCode.Disconnect);
      const carried = headers();
      for (const [name, value] of Object.entries(traceHeaders())) carried.set(name, value);
      const send = () => this.jetStream.publish(subject, payload, { msgID: id, headers: carried });
      await send().catch(async (error) => {
        if (!(error instanceof NatsError && error.code === ErrorCode.NoResponders)) throw error;
        await declareStreams(this.manager, this.config);
        await send();
      });
    };
    return inSpan(`publish ${subject}`, work, {
      kind: SpanKind.PRODUCER,
      attributes: messagingAttributes("publish", subject),
    });
  }

  /** Whether the streams take writes. It answers within three seconds, and callers at the same time share one check. */
  async health(): Promise<BusHealth> {
    if (!this.isConnected) return { isWritable: false, cause: "NATS is unreachable" };
    this.checking ??= checkHealth(this.jetStream, this.manager, this.config).finally(() => {
      this.checking = undefined;
    });
    return this.checking;
  }

  /**
   * Takes an event only when there is room to handle it, so that no replica holds one that another could start.
   * @param options.hasRoom is false while the events in hand need more than their share of the process.
   */
  consume<Event>(
    subject: WorkSubject,
    decoder: Decoder<Event>,
    handle: EventHandler<Event>,
    { concurrency = 1, hasRoom = (): boolean => true } = {},
  ): void {
    const receiver = { leaseSeconds: this.config.leaseSeconds, log: this.log, publish: this.publish.bind(this) };
    const receive = (message: JsMsg) => deliver(message, decoder, handle, receiver);
    for (let slot = 0; slot < concurrency; slot++) this.workers.push(this.work(subject, receive, hasRoom));
  }

  /** Takes no more events, and resolves when those in hand are done. */
  async stopConsuming(): Promise<void> {
    this.isConsuming = false;
    this.endPulls();
    await Promise.all(this.workers);
  }

  async close(): Promise<void> {
    // The last acknowledgements may still be in the client's buffer.
    if (this.isConnected)
      await Promise.race([
        this.connection.flush().catch(() => {}),
        setTimeout(REPLY_MILLISECONDS, undefined, { ref: false }),
      ]);
    await this.connection.close();
  }

  private async work(
    subject: WorkSubject,
    receive: (message: JsMsg) => Promise<void>,
    hasRoom: () => boolean,
  ): Promise<void> {
    let consumer: Consumer | undefined;
    while (this.isConsuming) {
      if (!hasRoom()) {
        await setTimeout(RETRY_MILLISECONDS);
        continue;
      }
      try {
        if (!this.isConnected) throw NatsError.errorForCode(ErrorCode.Disconnect);
        consumer ??= await this.attach(subject);
        const message = await this.pull(consumer);
        if (!message) consumer = undefined;
        else if (this.isConsuming && hasRoom()) await receive(message);
        else message.nak();
      } catch (error) {
        if (this.isConnected) this.log.warn({ subject, err: error }, "cannot pull events");
        consumer = undefined;
        await setTimeout(RETRY_MILLISECONDS);
      }
    }
  }

  /** Also called after each empty pull, since a deleted consumer gives empty pulls rather than an error. */
  private async attach(subject: WorkSubject): Promise<Consumer> {
    await declareStreams(this.manager, this.config);
    await declareConsumer(this.manager, subject, this.config);
    return this.jetStream.consumers.get(WORK_STREAM, CONSUMERS[subject]);
  }

  private async pull(consumer: Consumer): Promise<JsMsg | undefined> {
    const pull = await consumer.fetch({ max_messages: 1, expires: PULL_MILLISECONDS });
    this.pulls.add(pull);
    if (!this.isConsuming) pull.stop();
    try {
      let received: JsMsg | undefined;
      for await (const message of pull) received = message;
      return received;
    } finally {
      this.pulls.delete(pull);
    }
  }

  private endPulls(): void {
    for (const pull of this.pulls) pull.stop();
  }

  private async followConnection(): Promise<void> {
    for await (const { type } of this.connection.status()) {
      if (type !== Events.Disconnect && type !== Events.Reconnect) continue;
      this.isConnected = type === Events.Reconnect;
      if (this.isConnected) this.log.info("NATS is back");
      else this.log.warn("NATS is unreachable");
      // A server that restarts forgets the pulls that were waiting.
      this.endPulls();
    }
  }
}
