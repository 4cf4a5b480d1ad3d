import type { Case } from "../case/case.js";
import { type PlanChanges, ReplanCause, Replan as ReplanMessage } from "../contracts/generated/jusante/v1/replan.js";
import type { Plan } from "../plan/plan.js";
import { comparePlans } from "../planning/comparison.js";
import type { BlobReference } from "./blobs.js";
import { UnreadableError } from "./format.js";
import type { Replan, RunDocument } from "./run-document.js";
import type { Store } from "./store.js";

const CAUSES = { time: ReplanCause.TIME, data: ReplanCause.DATA, trigger: ReplanCause.TRIGGER };
/** The largest moves travel in an event, which must stay small. */
const MOST_MOVES = 50;

export function replanToMessage(replan: Replan): ReplanMessage {
  return ReplanMessage.create({ ...replan, causes: replan.causes.map((cause) => CAUSES[cause]) });
}

export function optimalPlanOf(run: RunDocument | null): RunDocument["plan"] {
  return run?.state === "finished" && run.plan?.status === "optimal" ? run.plan : undefined;
}

/** What moved since the schedule's last optimal plan, if this run has one too. Repeated calls give the same answer. */
export async function changesOf({ runs, blobs }: Store, run: RunDocument): Promise<PlanChanges | undefined> {
  const [previousRunId, after] = [run.replan?.previousRunId, optimalPlanOf(run)];
  if (!previousRunId || !after) return undefined;
  try {
    const previous = await runs.find(previousRunId);
    const before = optimalPlanOf(previous);
    if (!before) return undefined;
    // Only its case knows a plan's discount rate, its lines' directions and its group limits' units.
    const withItsCase = async (content: BlobReference, model?: BlobReference): Promise<Plan> => ({
      ...(await blobs.read<Plan>(content)),
      case: model && (await blobs.read<Case>(model)),
    });
    const { moves, ...rest } = comparePlans(
      await withItsCase(before.content, previous?.model),
      await withItsCase(after.content, run.model),
    );
    return { ...rest, moves: moves.slice(0, MOST_MOVES), omittedMoves: Math.max(moves.length - MOST_MOVES, 0) };
  } catch (error) {
    // A damaged old plan must not keep a new one from being published.
    if (error instanceof UnreadableError) return undefined;
    throw error;
  }
}
