import type { HedgeRun, HedgeSummary } from "../contracts/generated/jusante/v1/hedge.js";
import { type HedgeRequest, hedgeToMessage } from "../contracts/hedge.js";
import type { Scenario } from "../planning/study/study.js";
import type { BlobReference, Blobs } from "./blobs.js";

/** What a run's document holds of a hedge that was asked for. */
export interface StoredHedgeRequest {
  settings: Omit<HedgeRequest, "scenarios">;
  /** The user's own scenarios. */
  given?: { count: number; content: BlobReference };
}

export interface StoredHedge {
  summary: HedgeSummary;
  content: BlobReference;
}

export async function writeHedgeRequest(blobs: Blobs, request: HedgeRequest): Promise<StoredHedgeRequest> {
  const { scenarios, ...settings } = request;
  return { settings, given: scenarios && { count: scenarios.length, content: await blobs.write(scenarios) } };
}

export async function readHedgeRequest(blobs: Blobs, { settings, given }: StoredHedgeRequest): Promise<HedgeRequest> {
  return given ? { ...settings, scenarios: await blobs.read<Scenario[]>(given.content) } : settings;
}

export function hedgeRunToMessage({ settings, given }: StoredHedgeRequest, outcome?: StoredHedge): HedgeRun {
  return { settings: hedgeToMessage(settings), givenScenarios: given?.count ?? 0, summary: outcome?.summary };
}
