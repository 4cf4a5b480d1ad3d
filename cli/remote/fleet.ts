import type { Client, RunRequest } from "../../lib/client/client.js";
import { checkOrder, type Ensemble, type Order } from "../../lib/planning/ensemble.js";
import { checkHedge } from "../../lib/planning/hedge/check.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import type { PreparedHedge } from "../hedge/prepare.js";
import type { RunFlags } from "../run-flags.js";
import { withClient } from "./connect.js";
import { announce, requireFinished, waitFor } from "./outcome.js";
import { writeOnce } from "./repeat.js";
import { versionToRun } from "./stored-case.js";

type Subject = Omit<PreparedHedge, "settings">;
type FleetFlags = RunFlags & { server: string; verbose?: boolean };

/**
 * Has the services' solvers do a study or a backtest, and follows it.
 * Ctrl-C stops the waiting, not the run, and there is then no result.
 */
export function runOnFleet(subject: Subject, order: Order, flags: FleetFlags): Promise<Ensemble | undefined> {
  checkOrder(subject.input, order, Infinity);
  return withClient(flags, async (client) => {
    const id = await finish(client, subject, { order }, flags);
    return id === undefined ? undefined : client.getEnsemble(id);
  });
}

/** The same for a hedge. */
export function hedgeOnFleet({ settings, ...subject }: PreparedHedge, flags: FleetFlags): Promise<Hedge | undefined> {
  checkHedge(subject.input, settings, Infinity);
  const { timeLimitSeconds, iterationLimit, ...hedge } = settings;
  return withClient(flags, async (client) => {
    const id = await finish(client, subject, { hedge, options: { timeLimitSeconds, iterationLimit } }, flags);
    return id === undefined ? undefined : client.getHedge(id);
  });
}

/** The id of the run once it has finished. */
async function finish(client: Client, subject: Subject, request: Omit<RunRequest, "caseId">, flags: FleetFlags) {
  const { input, stored, origin } = subject;
  const run = await writeOnce(flags, async (key) => {
    const { caseId, version } = await versionToRun(client, { input, stored }, key);
    const described = { origin, name: flags.name, labels: flags.label, ...key };
    return client.submitRun({ caseId, caseVersion: version, ...request, ...described });
  });
  announce(run);
  const ended = await waitFor(client, run.id, flags);
  if (ended) requireFinished(ended);
  return ended?.id;
}
