import type { Case } from "../../lib/case/case.js";
import { hasFailed, type Member, type Order, policiesOf, summariseMembers } from "../../lib/planning/ensemble.js";
import { UnreadableError } from "../../lib/store/format.js";
import { hasEnded, type RunDocument } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";

/** Sums up an ensemble whose members are all in, and ends its run. Null if it is not this call that ends it. */
export async function finishEnsemble(store: Store, run: RunDocument | null): Promise<RunDocument | null> {
  const { blobs, batches, transitions } = store;
  if (!run?.ensemble || !run.model || hasEnded(run)) return null;
  try {
    const parts = await batches.allMembers(run._id);
    if (!parts) return null;
    const members = (await Promise.all(parts.map((part) => blobs.read<Member[]>(part)))).flat();
    if (members.length !== run.ensemble.members) throw new UnreadableError("some are no longer in the store");
    const [input, order] = await Promise.all([blobs.read<Case>(run.model), blobs.read<Order>(run.ensemble.order)]);
    if (policiesOf(order) && members.some((member) => member.status === "completed" && !member.policies))
      throw new UnreadableError("a solver that knows of no policies took some, and needs an upgrade");
    const result = await blobs.write(summariseMembers(input, order, members));
    return await transitions.finishEnsemble(run._id, result, members.length, members.filter(hasFailed).length);
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    return transitions.failEnsemble(run._id, `its members cannot be summed up: ${error.message}`);
  }
}
