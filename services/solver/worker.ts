import { parentPort } from "node:worker_threads";
import type { Case } from "../../lib/case/case.js";
import { caseFromParts } from "../../lib/contracts/case.js";
import type { Case as CaseMessage } from "../../lib/contracts/generated/jusante/v1/case.js";
import type { EndingPlans } from "../../lib/contracts/generated/jusante/v1/hedge.js";
import { type HedgeRequest, hedgedCase } from "../../lib/contracts/hedge.js";
import type { RunOptions } from "../../lib/contracts/options.js";
import { solveValid } from "../../lib/optimise/solve.js";
import type { Progress } from "../../lib/plan/plan.js";
import { checkOrder, type Member, type Order, policiesOf, solveMembers } from "../../lib/planning/ensemble.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { type Phase, PhaseRecorder } from "../../lib/platform/telemetry/phases.js";
import { type Outcome, outcomeOfHedge } from "./outcome.js";

export interface Job {
  readonly parts: readonly CaseMessage[];
  readonly options: RunOptions;
  readonly hedge?: HedgeRequest;
}

export interface BatchJob {
  readonly modelKey: string;
  /** Empty if the thread's last batch had the same model. */
  readonly parts: readonly CaseMessage[];
  readonly order: Order;
}

export interface Solution extends Outcome {
  readonly phases: readonly Phase[];
}

/** How far a solve has come since its last report. */
export interface Advance {
  readonly progress: Progress[];
  readonly endingPlans?: EndingPlans;
}

export type Report = Advance | { outcome: Solution | Member[] };

/** Iterations go in batches, since a small case makes several in a millisecond. */
const REPORT_MILLISECONDS = 50;

const report = (message: Report) => parentPort?.postMessage(message);
let cancellation = new AbortController();
let batchCase: Case;

// Nothing is caught: whatever goes wrong ends the thread, whose memory can no longer be trusted.
parentPort?.on("message", async (job: Job | BatchJob | "cancel") => {
  if (job === "cancel") return cancellation.abort();
  cancellation = new AbortController();
  report({ outcome: await ("order" in job ? solveBatch(job) : solveRun(job)) });
});

function solveBatch({ parts, order }: BatchJob): Promise<Member[]> {
  if (parts.length > 0) batchCase = caseFromParts(parts);
  // Assembly could not know this solver's memory. A refusal becomes the member's reason.
  if (policiesOf(order)) checkOrder(batchCase, order);
  return solveMembers(batchCase, order, cancellation.signal);
}

async function solveRun(job: Job): Promise<Solution> {
  const unreported: Progress[] = [];
  let reportedAt = performance.now();
  const onProgress = (progress: Progress) => {
    unreported.push(progress);
    if (performance.now() - reportedAt < REPORT_MILLISECONDS) return;
    report({ progress: unreported.splice(0) });
    reportedAt = performance.now();
  };
  const onMember = (ended: number, total: number) => report({ progress: [], endingPlans: { ended, total } });
  const phases = new PhaseRecorder();
  const options = { ...job.options, onProgress, signal: cancellation.signal };
  const input = caseFromParts(job.parts);
  const outcome = job.hedge
    ? outcomeOfHedge(
        await hedgeValid(hedgedCase(input, job.hedge), { ...job.hedge, ...options, onMember }, phases.enter),
      )
    : { plan: await solveValid(input, options, phases.enter) };
  return { ...outcome, phases: phases.finish() };
}
