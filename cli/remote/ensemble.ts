import type { Case } from "../../lib/case/case.js";
import type { Origin } from "../../lib/plan/origin.js";
import type { Order } from "../../lib/planning/ensemble.js";
import { type ServerFlags, withClient } from "./connect.js";
import { announce, follow } from "./outcome.js";

/** Has the services' solvers do a study or a backtest, and follows it. Ctrl-C stops the waiting, not the run. */
export function runOnFleet(
  input: Case,
  order: Order,
  origin: Origin,
  flags: ServerFlags & { out?: string },
): Promise<void> {
  return withClient(flags, async (client) => {
    const { caseId, version } = await client.createCase(input);
    const run = await client.submitRun({ caseId, caseVersion: version, order, origin });
    announce(run);
    await follow(client, run.id, flags);
  });
}
