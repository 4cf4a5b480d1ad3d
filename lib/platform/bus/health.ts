import { setTimeout } from "node:timers/promises";
import { ErrorCode, type JetStreamClient, type JetStreamManager, NatsError } from "nats";
import type { Config } from "../config.js";
import { declareStreams, PLAN_STREAM, REFUSAL_STREAM, STREAM_NOT_FOUND, tolerate, WORK_STREAM } from "./streams.js";

export interface BusHealth {
  isWritable: boolean;
  /** Why not. */
  cause?: string;
}

/** A stream of its own, so that trial writes reach no subscriber and put no real event at risk. */
const PROBE_STREAM = "JUSANTE_PROBE";
const PROBE_SUBJECT = "jusante.bus.probe";
/** No stream will ever hold this many messages. */
const UNREACHED_SEQUENCE = 2 ** 52;
/** JetStream's error code. */
const DELETE_FAILED = 10057;
/** What a sound stream says to deleting a message that it does not have. */
const HARMLESS = /\bEOF\b|not found|no message|not permitted/i;
/** Leaves time for one request to time out, so that its own cause is the one given. */
const LONGEST_MILLISECONDS = 2500;

/** Whether the streams take writes. A live connection does not show that, and neither does a stream's `info`. */
export function checkHealth(jetStream: JetStreamClient, manager: JetStreamManager, config: Config): Promise<BusHealth> {
  const check = async () => {
    const names = [WORK_STREAM, PLAN_STREAM, REFUSAL_STREAM];
    const causes = await Promise.all(names.map((name) => writeErrorOf(manager, name))).catch(async (error) => {
      tolerate(STREAM_NOT_FOUND)(error);
      await declareStreams(manager, config);
      return [];
    });
    return causes.find(Boolean) ?? (await tryWriting(jetStream, manager, config));
  };
  const late = setTimeout(LONGEST_MILLISECONDS, "NATS does not answer in time", { ref: false });
  return Promise.race([check().catch(causeOf), late]).then((cause) =>
    cause ? { isWritable: false, cause } : { isWritable: true },
  );
}

/**
 * After one failed write, a stream refuses every change until its server restarts, and lets publishers time out.
 * Asked to delete a message that never existed, it gives the first error.
 */
async function writeErrorOf({ streams }: JetStreamManager, name: string): Promise<string | undefined> {
  const refusal = await streams.deleteMessage(name, UNREACHED_SEQUENCE, false).then(
    () => undefined,
    (error) => {
      tolerate(DELETE_FAILED)(error);
      return (error as NatsError).api_error?.description;
    },
  );
  if (!refusal || HARMLESS.test(refusal)) return undefined;
  // What comes before the system's words is a path on the server.
  return `the stream ${name} refuses writes until NATS restarts: ${refusal.split(": ").at(-1)}`;
}

/** Shows what stops every stream at once, such as a server that has reached its limit of storage. */
async function tryWriting(jetStream: JetStreamClient, manager: JetStreamManager, config: Config): Promise<undefined> {
  const write = () => jetStream.publish(PROBE_SUBJECT);
  try {
    await write();
  } catch (error) {
    // It holds nothing, so it need not wait for a restart.
    if (await writeErrorOf(manager, PROBE_STREAM).catch(tolerate(STREAM_NOT_FOUND))) {
      await manager.streams.delete(PROBE_STREAM);
    } else if (!(error instanceof NatsError && error.code === ErrorCode.NoResponders) || error.api_error) throw error;
    const settings = { subjects: [PROBE_SUBJECT], max_msgs: 1, num_replicas: config.natsReplicas };
    await manager.streams.add({ name: PROBE_STREAM, ...settings });
    await write();
  }
}

function causeOf(error: Error): string {
  if (!(error instanceof NatsError)) return error.message;
  if (error.api_error) return `JetStream refuses writes: ${error.api_error.description}`;
  if (error.code === ErrorCode.Timeout) return "JetStream does not answer in time";
  return error.code === ErrorCode.NoResponders ? "JetStream is not running" : `NATS fails: ${error.message}`;
}
