import { status } from "@grpc/grpc-js";
import { quote } from "../case/validation/fault.js";
import { ensembleKinds, planStatuses, runKinds, runStates } from "../contracts/enums.js";
import type { CaseVersion } from "../contracts/generated/jusante/v1/ingestion.js";
import type { Run } from "../contracts/generated/jusante/v1/run.js";
import { optionsToMessage } from "../contracts/options.js";
import { RpcError } from "../platform/grpc/rpc-error.js";
import type { CaseDocument } from "./cases.js";
import { hedgeRunToMessage } from "./hedges.js";
import { replanToMessage } from "./replans.js";
import type { RunDocument } from "./run-document.js";
import { kindOf } from "./run-search.js";
import type { Store } from "./store.js";

export function caseVersionToMessage({
  caseId,
  version,
  name,
  horizon,
  createdAt,
  content,
  origin,
}: CaseDocument): CaseVersion {
  return { caseId, version, name, horizon, createdAt, sha256: content.sha256, origin: origin?.outline };
}

export function runToMessage(run: RunDocument): Run {
  const plan = run.state === "finished" ? run.plan : undefined;
  const { ensemble } = run;
  return {
    id: run._id,
    name: run.name ?? "",
    submittedBy: run.submittedBy ?? "",
    kind: runKinds.toCode(kindOf(run)),
    caseId: run.caseId,
    caseVersion: run.caseVersion,
    options: optionsToMessage(run.options),
    labels: Object.fromEntries(run.labels.map(({ name, value }) => [name, value])),
    idempotencyKey: run.idempotency?.key ?? "",
    state: runStates.toCode(run.state),
    plan: plan && !run.hedge ? { ...plan, status: planStatuses.toCode(plan.status) } : undefined,
    pinned: run.pinnedAt !== undefined,
    reason: run.reason ?? "",
    problems: run.problems ?? [],
    attempts: run.attempts.map(({ solver, startedAt, endedAt, reason = "" }, index) => ({
      number: index + 1,
      solver,
      startedAt,
      endedAt,
      reason,
    })),
    solverVersion: plan ? run.attempts[run.attempt - 1].solverVersion : "",
    acceptedAt: run.acceptedAt,
    queuedAt: run.queuedAt,
    endedAt: run.endedAt,
    ensemble: ensemble && {
      kind: ensembleKinds.toCode(ensemble.kind),
      members: ensemble.members,
      endedMembers: Math.min(ensemble.endedMembers, ensemble.members),
      failedMembers: ensemble.failedMembers,
      policyCount: ensemble.policyCount ?? 0,
    },
    hedge: run.hedge && {
      ...hedgeRunToMessage(run.hedge, plan?.hedge),
      endingPlans: run.state === "solving" ? run.endingPlans : undefined,
    },
    replan: run.replan && replanToMessage(run.replan),
    origin: run.origin?.outline,
    traceId: run.traceparent?.split("-")[1] ?? "",
  };
}

export async function existingCase(store: Store, caseId: string, version: number): Promise<CaseDocument> {
  return (await store.cases.find(caseId, version)) ?? noSuchCase(caseId, version);
}

export function noSuchCase(caseId: string, version = 0): never {
  throw new RpcError(status.NOT_FOUND, `there is no ${version ? `version ${version} of ` : ""}case ${quote(caseId)}`);
}

export function noSuchRun(id: string): never {
  throw new RpcError(status.NOT_FOUND, `there is no run ${quote(id)}`);
}
