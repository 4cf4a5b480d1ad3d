import type { Case } from "../../lib/case/case.js";
import type { Client, RunRequest } from "../../lib/client/client.js";
import type { Origin } from "../../lib/plan/origin.js";
import { checkOrder, type Ensemble, type Order } from "../../lib/planning/ensemble.js";
import { checkHedge } from "../../lib/planning/hedge/check.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import type { PreparedHedge } from "../hedge/prepare.js";
import { type ServerFlags, withClient } from "./connect.js";
import { announce, requireFinished, waitFor } from "./outcome.js";

/**
 * Has the services' solvers do a study or a backtest, and follows it.
 * Ctrl-C stops the waiting, not the run, and there is then no result.
 */
export function runOnFleet(
  input: Case,
  order: Order,
  origin: Origin,
  flags: ServerFlags,
): Promise<Ensemble | undefined> {
  checkOrder(input, order, Infinity);
  return withClient(flags, async (client) => {
    const id = await finish(client, input, { order, origin }, {});
    return id === undefined ? undefined : client.getEnsemble(id);
  });
}

/** The same for a hedge. */
export function hedgeOnFleet(
  { input, settings, origin }: PreparedHedge,
  flags: ServerFlags & { verbose?: boolean },
): Promise<Hedge | undefined> {
  checkHedge(input, settings, Infinity);
  const { timeLimitSeconds, iterationLimit, ...hedge } = settings;
  return withClient(flags, async (client) => {
    const id = await finish(client, input, { hedge, options: { timeLimitSeconds, iterationLimit }, origin }, flags);
    return id === undefined ? undefined : client.getHedge(id);
  });
}

/** The id of the run once it has finished. */
async function finish(client: Client, input: Case, request: Omit<RunRequest, "caseId">, flags: { verbose?: boolean }) {
  const { caseId, version } = await client.createCase(input);
  const run = await client.submitRun({ caseId, caseVersion: version, ...request });
  announce(run);
  const ended = await waitFor(client, run.id, flags);
  if (ended) requireFinished(ended);
  return ended?.id;
}
