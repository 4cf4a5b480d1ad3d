import {
  ensembleKinds,
  planStatuses,
  type RunKindWord,
  type RunStateWord,
  runKinds,
  runStates,
} from "../../lib/contracts/enums.js";
import type { HedgeRun, SubsystemPrice } from "../../lib/contracts/generated/jusante/v1/hedge.js";
import { type Attempt, Run, RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { hedgeFromMessage, hedgeOptionsOf } from "../../lib/contracts/hedge.js";
import { optionsFromMessage } from "../../lib/contracts/options.js";
import { originFromMessage } from "../../lib/contracts/origin.js";
import { formatJson } from "../../lib/formats/files/json.js";
import { checkOutput } from "../output.js";
import { count, figure } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import { type ServerFlags, withClient } from "./connect.js";
import { gather, type ListFlags, printColumns, timeOf } from "./listing.js";
import { conclude, follow } from "./outcome.js";

interface FilterFlags extends ListFlags {
  state?: RunStateWord;
  kind?: RunKindWord;
  label?: Record<string, string>;
  schedule?: string;
  submittedBy?: string;
  idempotencyKey?: string;
}

/** The id of a case that was stored without one. */
const MADE_ID = /^[0-9a-f]{16}$/;

export function listCommand(flags: FilterFlags) {
  return withClient(flags, async (client) => {
    const { caseId, state, kind, label: labels, schedule, submittedBy, idempotencyKey } = flags;
    const codes = { state: state && runStates.toCode(state), kind: kind && runKinds.toCode(kind) };
    const filter = { caseId, labels, schedule, submittedBy, idempotencyKey, ...codes };
    const runs = await gather(flags.limit, async (page) => {
      const { runs, nextPageToken } = await client.listRuns({ ...filter, ...page });
      return [runs, nextPageToken];
    });
    if (flags.json) return void process.stdout.write(formatJson({ runs: runs.map(Run.toJSON) }));
    const columns = columnsOf(runs);
    printColumns([columns.map(([title]) => title), ...runs.map((run) => columns.map(([, cellOf]) => cellOf(run)))]);
  });
}

/** The columns of names and of submitters appear only when a run has one. */
function columnsOf(runs: readonly Run[]): [title: string, cellOf: (run: Run) => string][] {
  const ifAny = (title: string, cellOf: (run: Run) => string): ReturnType<typeof columnsOf> =>
    runs.some(cellOf) ? [[title, cellOf]] : [];
  return [
    ["Run", (run) => run.id],
    ["Accepted", (run) => timeOf(run.acceptedAt)],
    ["State", stateOf],
    ...ifAny("Name", (run) => run.name),
    ["Case", (run) => (run.name && MADE_ID.test(run.caseId) && run.origin?.source?.name) || caseOf(run)],
    ...ifAny("Submitted by", (run) => run.submittedBy),
    ["Labels", (run) => pairs(run.labels)],
  ];
}

export function showCommand(runId: string, flags: ServerFlags & { json?: boolean }) {
  return withClient(flags, async (client) => {
    const run = await client.getRun(runId);
    if (flags.json) process.stdout.write(formatJson(Run.toJSON(run) as object));
    else printColumns(recordOf(run).filter(([, value]) => value !== ""));
  });
}

export async function watchCommand(runId: string, flags: ServerFlags & { out?: string }) {
  await checkOutput(flags.out);
  await withClient(flags, (client) => follow(client, runId, { out: flags.out, verbose: true }));
}

export function cancelCommand(runId: string, flags: ServerFlags) {
  return withClient(flags, async (client) => {
    const run = await client.cancelRun(runId);
    if (run.state !== RunState.CANCELLED) throw new Error(`run ${run.id} had already ended: ${stateOf(run)}`);
    print(process.stdout, [`Run ${run.id} is cancelled.`]);
  });
}

export async function fetchCommand(runId: string, flags: ServerFlags & { out?: string }) {
  await checkOutput(flags.out);
  await withClient(flags, async (client) => conclude(client, await client.getRun(runId), flags.out));
}

function recordOf(run: Run): string[][] {
  const plan = run.plan ?? run.hedge?.summary;
  const seconds = run.hedge?.summary?.totalSeconds ?? plan?.solveSeconds ?? 0;
  return [
    ["Run", run.id],
    ["Name", run.name],
    ["Submitted by", run.submittedBy],
    ["State", stateOf(run)],
    ["Pinned", run.pinned ? "yes" : ""],
    ["Reason", run.reason],
    ...run.problems.map(({ place, cause }) => ["Problem", `${place}: ${cause}`]),
    ["Cost", plan ? `R$ ${figure(plan.cost)}` : ""],
    ["Solve", plan ? `${count(plan.iterations, "iteration")} in ${figure(seconds, 3)} s` : ""],
    ...(run.hedge ? recordOfHedge(run.hedge) : []),
    ["Case", caseOf(run)],
    ["Source", run.origin?.source?.name ?? ""],
    ["Read with", pairs(run.origin ? originFromMessage(run.origin).options : {})],
    ["Options", pairs(optionsFromMessage(run.options))],
    ["Labels", pairs(run.labels)],
    ["Idempotency key", run.idempotencyKey],
    ["Accepted", timeOf(run.acceptedAt)],
    ["Queued", timeOf(run.queuedAt)],
    ...run.attempts.map((attempt) => [`Attempt ${attempt.number}`, attemptOf(attempt)]),
    ["Ended", timeOf(run.endedAt)],
    ["Solver version", run.solverVersion],
    ["Trace", run.traceId],
  ];
}

function recordOfHedge({ settings, givenScenarios, summary }: HedgeRun): string[][] {
  const scenarios = givenScenarios ? `${givenScenarios} given` : `${summary ? `${summary.scenarios} ` : ""}drawn`;
  const { horizon } = summary ?? {};
  return [
    ["Mean cost", summary ? `R$ ${figure(summary.expectedCost)}` : ""],
    ["Horizon", horizon ? `${count(horizon.months, "month")} from ${horizon.start}` : ""],
    ...(summary?.prices ?? []).map((price) => [`Price in ${price.id}`, describePrice(price)]),
    ["Scenarios", scenarios],
    ["Hedged with", pairs(hedgeOptionsOf(settings && hedgeFromMessage(settings)))],
  ];
}

function describePrice({ marginalCost, levels }: SubsystemPrice): string {
  const byLevel = levels.map((level) => `${level.id} ${figure(level.marginalCost, 2)}`).join(", ");
  return `${figure(marginalCost, 2)} R$/MWh${byLevel && ` (${byLevel})`}`;
}

function stateOf({ state, plan, hedge, ensemble }: Run): string {
  if (hedge?.endingPlans) {
    const { ended, total } = hedge.endingPlans;
    return `${runStates.toWord(state)} (hedge, ${ended} of ${count(total, "plan")} for the water left)`;
  }
  if (hedge)
    return `${runStates.toWord(state)} (hedge${hedge.summary ? `, ${planStatuses.toWord(hedge.summary.status)}` : ""})`;
  if (ensemble) {
    const { kind, members, endedMembers, failedMembers } = ensemble;
    const tally = `${endedMembers} of ${count(members, "member")}${failedMembers ? `, ${failedMembers} failed` : ""}`;
    return `${runStates.toWord(state)} (${ensembleKinds.toWord(kind)}, ${tally})`;
  }
  return runStates.toWord(state) + (plan ? ` (${planStatuses.toWord(plan.status)})` : "");
}

function caseOf({ caseId, caseVersion }: Run): string {
  return `${caseId} version ${caseVersion}`;
}

function attemptOf({ startedAt, solver, reason }: Attempt): string {
  return `${timeOf(startedAt)} on ${solver}${reason && `: ${reason}`}`;
}

function pairs(fields: object): string {
  return Object.entries(fields)
    .map(([key, value]) => `${key}=${value}`)
    .join(", ");
}
