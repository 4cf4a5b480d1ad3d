import { isDeepStrictEqual } from "node:util";
import type { Case } from "../../lib/case/case.js";
import type { Client } from "../../lib/client/client.js";
import { adjustStoredCase } from "../../lib/formats/loading/adjust-case.js";
import type { LoadOptions } from "../../lib/formats/loading/options.js";
import type { Origin } from "../../lib/plan/origin.js";

export interface StoredCase {
  readonly caseId: string;
  readonly version: number;
  readonly case: Case;
}

/** A stored case, to which the input options apply as they would to a file. */
export async function storedSource(client: Client, caseId: string, asked?: number) {
  const { version, case: input, origin } = await client.getCaseWithOrigin(caseId, asked);
  return {
    stored: { caseId, version, case: input },
    load: (options: LoadOptions) => adjustStoredCase(input, origin, options),
  };
}

/**
 * The stored version that holds a run's case. A stored case that options have changed goes under another id, because
 * a new version of it would be taken up by its schedules.
 */
export async function versionToRun(
  client: Client,
  { input, origin, stored }: { input: Case; origin?: Origin; stored?: StoredCase },
  { idempotencyKey }: { idempotencyKey: string },
): Promise<{ caseId: string; version: number }> {
  if (stored && isDeepStrictEqual(input, stored.case)) return stored;
  return client.createCase(input, stored ? `adjusted/${stored.caseId}` : "", origin, { idempotencyKey });
}
