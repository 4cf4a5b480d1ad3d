import { status } from "@grpc/grpc-js";
import type { Case } from "../../../lib/case/case.js";
import { given } from "../../../lib/client/calls.js";
import { caseFromParts } from "../../../lib/contracts/case.js";
import { readChunks, readParts } from "../../../lib/contracts/parts.js";
import { planFromParts } from "../../../lib/contracts/plan.js";
import { type Plan, withCase } from "../../../lib/plan/plan.js";
import type { Ensemble } from "../../../lib/planning/ensemble.js";
import type { Hedge } from "../../../lib/planning/hedge/result.js";
import { RpcError } from "../../../lib/platform/grpc/rpc-error.js";
import type { Call } from "./route.js";

export async function downloadCase({ ingestion, transfer }: Call, caseId: string, version: number): Promise<Case> {
  return caseFromParts(await readParts(ingestion.getCase({ caseId, version, withOrigin: false }, transfer)));
}

/** A finished run's file, as the command line would save it. */
export async function downloadResult(call: Call, runId: string): Promise<Plan | Hedge | Ensemble> {
  const { results, transfer } = call;
  const run = given((await results.getRun({ runId })).run);
  if (run.hedge) return readChunks(results.getHedge({ runId }, transfer));
  if (run.ensemble) return readChunks(results.getEnsemble({ runId }, transfer));
  const plan = planFromParts(await readParts(results.getPlan({ runId }, transfer)));
  return withCase(plan, await downloadCase(call, run.caseId, run.caseVersion));
}

export async function downloadPlanOrHedge(call: Call, runId: string): Promise<Plan | Hedge> {
  const result = await downloadResult(call, runId);
  if (!("members" in result)) return result;
  throw new RpcError(status.FAILED_PRECONDITION, `run ${runId} has no plan: it is a ${result.kind}`);
}
