import { AckPolicy, type JetStreamManager, NatsError, nanos, RetentionPolicy, type StreamConfig } from "nats";
import type { Config } from "../config.js";

export const WORK_STREAM = "JUSANTE_WORK";
export const PLAN_STREAM = "JUSANTE_PLANS";
export const REFUSAL_STREAM = "JUSANTE_REFUSALS";

/** The durable consumer that all copies of a service share, by the subject that it works through. */
export const CONSUMERS = {
  "jusante.run.requested": "assembly",
  "jusante.model.assembled": "solver",
  "jusante.run.solved": "results",
  "jusante.data.sent": "scheduler",
} as const;

export type WorkSubject = keyof typeof CONSUMERS;
/** It ends in the sequence number that JetStream gave the sender of the data. */
export type RefusalSubject = `jusante.data.refused.${number}`;
export type Subject = WorkSubject | RefusalSubject | "jusante.plan.published";

/** Past this the oldest events go. NATS reserves all of it at once, out of what it may store. */
const PLAN_STREAM_BYTES = 256 * 2 ** 20;
const KEPT_REFUSALS = 10_000;

const [CONSUMER_NOT_FOUND, NO_MESSAGE_FOUND, INSUFFICIENT_STORAGE, STREAM_NAME_IN_USE] = [10014, 10037, 10047, 10058];
export const STREAM_NOT_FOUND = 10059;

/** For `catch`: gives undefined for one of JetStream's refusals, and throws any other error. */
export const tolerate = (code: number) => (error: unknown) => {
  if (error instanceof NatsError && error.api_error?.err_code === code) return undefined;
  throw error;
};

/** Creates whatever is missing. An existing stream keeps the limits and replicas that an operator gave it. */
export async function declareStreams({ streams }: JetStreamManager, config: Config): Promise<void> {
  async function declare(
    name: string,
    subjects: string[],
    settings: Partial<StreamConfig> = {},
  ): Promise<StreamConfig> {
    const fresh = { name, subjects, ...settings, num_replicas: config.natsReplicas };
    const { config: found } =
      (await streams.info(name).catch(tolerate(STREAM_NOT_FOUND))) ??
      (await streams.add(fresh).catch(tolerate(STREAM_NAME_IN_USE))) ??
      (await streams.info(name));
    const missing = subjects.filter((subject) => !found.subjects.includes(subject));
    if (missing.length > 0) await streams.update(name, { subjects: [...found.subjects, ...missing] });
    return found;
  }

  await declare(WORK_STREAM, Object.keys(CONSUMERS), { retention: RetentionPolicy.Workqueue });
  await declare(REFUSAL_STREAM, ["jusante.data.refused.*"], { max_msgs: KEPT_REFUSALS });
  const plans = await declare(PLAN_STREAM, ["jusante.plan.published"]);
  if ([plans.max_bytes, plans.max_age, plans.max_msgs, plans.max_msgs_per_subject].some((limit) => limit > 0)) return;
  // A server with less room than this can still serve.
  await streams.update(PLAN_STREAM, { max_bytes: PLAN_STREAM_BYTES }).catch(tolerate(INSUFFICIENT_STORAGE));
}

export async function declareConsumer(manager: JetStreamManager, subject: WorkSubject, config: Config): Promise<void> {
  const name = CONSUMERS[subject];
  const settings = { ack_wait: nanos(Math.ceil(config.leaseSeconds * 1000)) };
  const exists = await manager.consumers.info(WORK_STREAM, name).catch(() => undefined);
  if (!exists) {
    const consumer = { durable_name: name, filter_subject: subject, ack_policy: AckPolicy.Explicit };
    // One event at a time across all replicas, so that an earlier forecast cannot overwrite a later one.
    const inOrder = subject === "jusante.data.sent" && { max_ack_pending: 1 };
    await manager.consumers.add(WORK_STREAM, { ...consumer, ...inOrder, ...settings });
  } else if (exists.config.ack_wait !== settings.ack_wait) {
    await manager.consumers.update(WORK_STREAM, name, settings);
  }
}

/**
 * When the oldest message that is yet to be acknowledged was sent. It need not be the oldest in the stream, which
 * keeps any that it could not remove while its disk was full.
 */
export async function oldestUnhandled(manager: JetStreamManager, subject: WorkSubject): Promise<Date | undefined> {
  const consumer = await manager.consumers.info(WORK_STREAM, CONSUMERS[subject]).catch(tolerate(CONSUMER_NOT_FOUND));
  const next = { seq: (consumer?.ack_floor.stream_seq ?? 0) + 1, next_by_subj: subject };
  return (await manager.streams.getMessage(WORK_STREAM, next).catch(tolerate(NO_MESSAGE_FOUND)))?.time;
}
