import { type Adjustment, type LimitMiss, PLAN_FORMAT_VERSION, type Plan, type Progress } from "../plan/plan.js";
import { limits, phases, planStatuses } from "./enums.js";
import {
  type LimitMiss as LimitMissMessage,
  Plan as PlanMessage,
  type Progress as ProgressMessage,
} from "./generated/jusante/v1/plan.js";
import { merge, split } from "./parts.js";

/** A plan as messages that each fit in a gRPC call. */
export function planToParts(plan: Plan): PlanMessage[] {
  const whole: PlanMessage = {
    ...plan,
    status: planStatuses.toCode(plan.status),
    missedLimits: plan.missedLimits.map(limitToMessage),
    conflicts: plan.conflicts.map(limitToMessage),
    opposingLimits: plan.opposingLimits.map(limitToMessage),
    adjustments: plan.adjustments ?? [],
    convergence: plan.convergence.map(progressToMessage),
  };
  return split(whole, () => PlanMessage.create());
}

export function planFromParts(parts: readonly PlanMessage[]): Plan {
  const { adjustments, ...whole } = merge(parts, () => PlanMessage.create());
  const { formatVersion, horizon, costBreakdown, residuals } = whole;
  if (!horizon || !costBreakdown || !residuals) throw new Error("the plan came without its first part");
  if (formatVersion !== PLAN_FORMAT_VERSION) throw new Error(`the plan has the unknown format ${formatVersion}`);
  const isSimulation = adjustments.length > 0 || planStatuses.toWord(whole.status) === "simulated";
  return {
    ...whole,
    ...(isSimulation && { adjustments: adjustments as Adjustment[] }),
    formatVersion,
    horizon,
    costBreakdown,
    residuals,
    status: planStatuses.toWord(whole.status),
    missedLimits: whole.missedLimits.map(missFromMessage),
    conflicts: whole.conflicts.map(missFromMessage),
    opposingLimits: whole.opposingLimits.map((opposing) => ({ ...opposing, limit: limits.toWord(opposing.limit) })),
    convergence: whole.convergence.map(progressFromMessage),
  };
}

export function progressToMessage(progress: Progress): ProgressMessage {
  return { ...progress, phase: phases.toCode(progress.phase) };
}

export function progressFromMessage(message: ProgressMessage): Progress {
  return { ...message, phase: phases.toWord(message.phase) };
}

function limitToMessage<Entry extends Pick<LimitMiss, "limit">>({ limit, ...rest }: Entry) {
  return { limit: limits.toCode(limit), ...rest };
}

function missFromMessage(message: LimitMissMessage): LimitMiss {
  return { ...message, limit: limits.toWord(message.limit), unit: message.unit as LimitMiss["unit"] };
}
