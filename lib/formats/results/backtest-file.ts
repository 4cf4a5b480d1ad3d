import type { Fault, Path } from "../../case/validation/fault.js";
import type { Backtest } from "../../planning/backtest/result.js";

/** The checks that the schema cannot express: policies are paired by year, so every year must have the same ones. */
export function policyFaults({ comparison, statistics, members }: Backtest): Fault[] {
  const faults: Fault[] = [];
  const check = (holds: unknown, path: Path, cause: string) => holds || faults.push({ path, cause });
  const names = comparison?.policies.map(({ policy }) => policy) ?? [];
  if (comparison && members.some(({ status }) => status === "completed")) {
    const { reference, policies, lowerBound } = comparison;
    check(names.includes(reference), ["comparison", "policies"], `lacks the reference, ${reference}`);
    check(lowerBound, ["comparison", "lowerBound"], "is missing");
    check(statistics, ["statistics"], "is missing");
    for (const [index, { policy, difference }] of policies.entries()) {
      const path = ["comparison", "policies", index];
      check(names.indexOf(policy) === index, path, `repeats ${policy}`);
      if (policy === reference) check(!difference, [...path, "difference"], "must be absent for the reference");
      else check(difference, [...path, "difference"], "is missing");
    }
  } else if (comparison) {
    check(names.length === 0, ["comparison", "policies"], "must be empty, as no year was completed");
    check(!statistics, ["statistics"], "must be absent, as no year was completed");
  }

  const ids = statistics?.subsystems.map(({ id }) => id) ?? [];
  for (const [index, member] of members.entries()) {
    if (member.status !== "completed") continue;
    const { policies = [], lowerBound } = member;
    const path = ["members", index];
    const cause = comparison ? `must be those of the comparison: ${names.join(", ")}` : "needs a comparison";
    check(
      isSame(
        policies.map(({ policy }) => policy),
        names,
      ),
      [...path, "policies"],
      cause,
    );
    if (!comparison || !statistics) continue;
    check(lowerBound, [...path, "lowerBound"], "is missing");
    for (const [at, { subsystems }] of policies.entries()) {
      const matches =
        ids.length > 0 &&
        isSame(
          subsystems.map(({ id }) => id),
          ids,
        );
      check(matches, [...path, "policies", at, "subsystems"], "must be those of the statistics");
    }
  }
  return faults;
}

const isSame = (one: readonly string[], other: readonly string[]) => JSON.stringify(one) === JSON.stringify(other);
