import { InputError } from "../../lib/case/input-error.js";
import type { Client } from "../../lib/client/client.js";
import { runStates } from "../../lib/contracts/enums.js";
import { type Run, RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { withCase } from "../../lib/plan/plan.js";
import { exitCodeOf } from "../exit-codes.js";
import { abortOnInterrupt } from "../interrupt.js";
import { deliver } from "../output.js";
import { count } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import { progressBar, runProgress } from "../terminal/progress.js";
import { summarise } from "../terminal/summary.js";

export function announce({ id, caseId, caseVersion }: Run): void {
  print(process.stderr, [`Submitted run ${id}, of case ${caseId} version ${caseVersion}.`]);
}

/** Waits for a run to end, and then concludes it. */
export async function follow(client: Client, runId: string, flags: { out?: string; verbose?: boolean }): Promise<void> {
  const ended = await waitFor(client, runId, flags);
  if (ended) await conclude(client, ended, flags.out);
}

/** Shows a run's progress until it ends. There is no run if the waiting is interrupted. */
export async function waitFor(client: Client, runId: string, flags: { verbose?: boolean }): Promise<Run | undefined> {
  const signal = abortOnInterrupt();
  const display = runProgress(process.stderr, flags.verbose);
  const bar = progressBar(process.stderr, "member");
  let [isHedge, hasPolicies] = [false, false];
  const ended = await client
    .waitForRun(runId, {
      signal,
      onMembers(ended, total) {
        if (hasPolicies) print(process.stderr, [`${ended} of ${count(total, "year")} finished.`]);
        else (isHedge ? display.onMember : bar.show)(ended, total);
      },
      onProgress: display.onProgress,
      onRun({ state, hedge, ensemble }) {
        hasPolicies = Boolean(ensemble?.policyCount);
        isHedge = hedge !== undefined;
        if (flags.verbose) print(process.stderr, [`Run ${runId}: ${runStates.toWord(state)}`]);
      },
    })
    .catch((error) => (signal.aborted ? undefined : Promise.reject(error)))
    .finally(() => {
      display.close();
      bar.close();
    });
  if (ended) return ended;
  print(process.stderr, [`Interrupted: the run goes on. To stop it: jusante runs cancel ${runId}`]);
}

export function requireFinished(run: Run): void {
  if (run.state === RunState.REJECTED) {
    throw new InputError(run.problems.length > 0 ? run.problems : [{ place: `run ${run.id}`, cause: run.reason }]);
  }
  if (run.state !== RunState.FINISHED) {
    const reason = run.reason && ` (${run.reason})`;
    throw new Error(
      `run ${run.id} has no ${run.ensemble || run.hedge ? "result" : "plan"}: its state is ${runStates.toWord(run.state)}${reason}`,
    );
  }
}

/** Gives a run's result, summary and exit code as the local command would, or else says why it has none. */
export async function conclude(client: Client, run: Run, out: string | undefined): Promise<void> {
  requireFinished(run);
  if (run.hedge) return (await import("../hedge/output.js")).concludeHedge(await client.getHedge(run.id), out);
  if (run.ensemble) {
    const result = await client.getEnsemble(run.id);
    return (await import("../ensemble/output.js")).concludeEnsemble(result, out);
  }
  const [input, plan] = await Promise.all([client.getCase(run.caseId, run.caseVersion), client.getPlan(run.id)]);
  await deliver(withCase(plan, input), summarise(input, plan), out);
  process.exitCode = exitCodeOf(plan.status);
}
