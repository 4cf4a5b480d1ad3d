import { LIMITS } from "../plan/limits.js";
import { PLAN_FORMAT_VERSION, type Plan, type Progress, planSchema } from "../plan/plan.js";
import { limits, phases, planStatuses } from "./enums.js";
import { Plan as PlanMessage, type Progress as ProgressMessage } from "./generated/jusante/v1/plan.js";
import { merge, split } from "./parts.js";
import { translationOf } from "./translation.js";

const translation = translationOf<Plan, PlanMessage>(planSchema.omit({ case: true }), {
  status: planStatuses,
  limit: limits,
  phase: phases,
});

/** A plan as messages that each fit in a gRPC call. */
export function planToParts(plan: Plan): PlanMessage[] {
  const whole = translation.toMessage(plan);
  const isOfGroup = (position: number) => LIMITS[plan.missedLimits[position].limit].list === "groupLimits";
  const missedLimits = whole.missedLimits.filter((_, position) => !isOfGroup(position));
  const missedGroupLimits = whole.missedLimits.flatMap((miss, position) =>
    isOfGroup(position) ? { miss, position } : [],
  );
  return split({ ...whole, missedLimits, missedGroupLimits }, () => PlanMessage.create());
}

export function planFromParts(parts: readonly PlanMessage[]): Plan {
  const whole = merge(parts, () => PlanMessage.create());
  const { formatVersion, horizon, costBreakdown, residuals } = whole;
  if (!horizon || !costBreakdown || !residuals) throw new Error("the plan came without its first part");
  if (formatVersion !== PLAN_FORMAT_VERSION) throw new Error(`the plan has the unknown format ${formatVersion}`);
  for (const { miss, position } of whole.missedGroupLimits) if (miss) whole.missedLimits.splice(position, 0, miss);
  const plan = translation.fromMessage(whole) as Plan;
  return planStatuses.toWord(whole.status) === "simulated" ? { adjustments: [], ...plan } : plan;
}

export function progressToMessage(progress: Progress): ProgressMessage {
  return { ...progress, phase: phases.toCode(progress.phase) };
}

export function progressFromMessage(message: ProgressMessage): Progress {
  return { ...message, phase: phases.toWord(message.phase) };
}
