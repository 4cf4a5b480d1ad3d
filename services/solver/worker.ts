import { parentPort, workerData } from "node:worker_threads";
import type { Case } from "../../lib/case/case.js";
import { caseFromParts } from "../../lib/contracts/case.js";
import type { Case as CaseMessage } from "../../lib/contracts/generated/jusante/v1/case.js";
import type { EndingPlans } from "../../lib/contracts/generated/jusante/v1/hedge.js";
import { type HedgeRequest, hedgedCase } from "../../lib/contracts/hedge.js";
import type { RunOptions } from "../../lib/contracts/options.js";
import { solveValid } from "../../lib/optimise/solve.js";
import { treeBytes } from "../../lib/optimise/tree-size.js";
import type { Progress } from "../../lib/plan/plan.js";
import { checkBacktest } from "../../lib/planning/backtest/backtest.js";
import { type Member, type Order, solveMembers } from "../../lib/planning/ensemble.js";
import { checkHedge } from "../../lib/planning/hedge/check.js";
import { type Phase, PhaseRecorder } from "../../lib/platform/telemetry/phases.js";
import { hedgeInThreads } from "../../lib/threads/hedge.js";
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

/** A job begins by reporting the memory that it needs, and goes on when it is told its threads. */
export type Instruction = Job | BatchJob | { threads: number } | "cancel";
export type Report = { neededBytes: number } | Advance | { outcome: Solution | Member[] };

/** Iterations go in batches, since a small case makes several in a millisecond. */
const REPORT_MILLISECONDS = 50;

const report = (message: Report) => parentPort?.postMessage(message);
const memoryBytes: number = workerData;
let onReserved: (threads: number) => void;
let cancellation = new AbortController();
let batchCase: Case;

// Nothing is caught: whatever goes wrong ends the thread, whose memory can no longer be trusted.
parentPort?.on("message", async (job: Instruction) => {
  if (job === "cancel") return cancellation.abort();
  if ("threads" in job) return onReserved(job.threads);
  cancellation = new AbortController();
  report({ outcome: await ("order" in job ? solveBatch(job) : solveRun(job)) });
});

/** Resolves, with the threads that the job may use, once the process has this memory for it. */
function reserve(neededBytes: number): Promise<number> {
  report({ neededBytes });
  return new Promise((resolve) => {
    onReserved = resolve;
  });
}

const planBytes = (input: Case): number => treeBytes(input, 1, 0);

async function solveBatch({ parts, order }: BatchJob): Promise<Member[]> {
  if (parts.length > 0) batchCase = caseFromParts(parts);
  // Assembly could not know this solver's memory. A refusal becomes the member's reason.
  const hasPolicies = order.kind === "backtest" && order.options.policies;
  const hedgeBytes = hasPolicies ? checkBacktest(batchCase, order.years, order.options, memoryBytes) : 0;
  await reserve(Math.max(planBytes(batchCase), hedgeBytes));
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
  const options = { ...job.options, onProgress, signal: cancellation.signal };
  const stored = caseFromParts(job.parts);
  const input = job.hedge ? hedgedCase(stored, job.hedge) : stored;
  const threads = await reserve(job.hedge ? checkHedge(input, job.hedge, memoryBytes) : planBytes(input));
  const phases = new PhaseRecorder();
  const outcome = job.hedge
    ? outcomeOfHedge(await hedgeInThreads(input, { ...job.hedge, ...options, onMember, threads }, phases.enter))
    : { plan: await solveValid(input, options, phases.enter) };
  return { ...outcome, phases: phases.finish() };
}
