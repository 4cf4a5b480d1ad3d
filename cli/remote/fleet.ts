import type { Case } from "../../lib/case/case.js";
import type { Client, RunRequest } from "../../lib/client/client.js";
import type { Run } from "../../lib/contracts/generated/jusante/v1/run.js";
import type { Origin } from "../../lib/plan/origin.js";
import type { Order } from "../../lib/planning/ensemble.js";
import { checkHedge } from "../../lib/planning/hedge/check.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import type { PreparedHedge } from "../hedge/prepare.js";
import { type ServerFlags, withClient } from "./connect.js";
import { announce, follow, requireFinished, waitFor } from "./outcome.js";

/** Has the services' solvers do a study or a backtest, and follows it. Ctrl-C stops the waiting, not the run. */
export function runOnFleet(
  input: Case,
  order: Order,
  origin: Origin,
  flags: ServerFlags & { out?: string },
): Promise<void> {
  return withClient(flags, async (client) => follow(client, (await start(client, input, { order, origin })).id, flags));
}

/** The same for a hedge. There is no result if the waiting is interrupted. */
export function hedgeOnFleet(
  { input, settings, origin }: PreparedHedge,
  flags: ServerFlags & { verbose?: boolean },
): Promise<Hedge | undefined> {
  checkHedge(input, settings, Infinity);
  const { timeLimitSeconds, iterationLimit, ...hedge } = settings;
  return withClient(flags, async (client) => {
    const { id } = await start(client, input, { hedge, options: { timeLimitSeconds, iterationLimit }, origin });
    const ended = await waitFor(client, id, flags);
    if (!ended) return undefined;
    requireFinished(ended);
    return client.getHedge(id);
  });
}

async function start(client: Client, input: Case, request: Omit<RunRequest, "caseId">): Promise<Run> {
  const { caseId, version } = await client.createCase(input);
  const run = await client.submitRun({ caseId, caseVersion: version, ...request });
  announce(run);
  return run;
}
