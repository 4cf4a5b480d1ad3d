import { ErrorCode, NatsError, RequestStrategy } from "nats";
import { Solver } from "../contracts/generated/jusante/v1/results.js";
import type { Bus } from "./bus/bus.js";

/** Outside every stream: nothing is kept, so a solver that has died is never listed. */
const SUBJECT = "jusante.solver.roll-call";
/** The number of solvers is unknown, so every caller waits this long: ample for a reply, and short for a person. */
const ANSWER_MILLISECONDS = 500;

export function answerDiscovery({ connection }: Bus, describe: () => Solver): void {
  connection.subscribe(SUBJECT, {
    callback(error, call) {
      if (!error) call.respond(Solver.encode(describe()).finish());
    },
  });
}

/** The solvers that are running now, by name. */
export async function discoverSolvers({ connection, isConnected }: Bus): Promise<Solver[]> {
  // Without a connection nobody answers, which would look as if no solver were running.
  if (!isConnected) throw NatsError.errorForCode(ErrorCode.Disconnect);
  const wait = { strategy: RequestStrategy.Timer, maxWait: ANSWER_MILLISECONDS };
  const solvers: Solver[] = [];
  try {
    for await (const { data } of await connection.requestMany(SUBJECT, undefined, wait))
      solvers.push(Solver.decode(data));
  } catch (error) {
    if (!(error instanceof NatsError && error.code === ErrorCode.NoResponders)) throw error;
  }
  return solvers.sort((one, other) => one.name.localeCompare(other.name));
}
