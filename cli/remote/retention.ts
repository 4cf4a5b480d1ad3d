import { ApplyRetentionResponse } from "../../lib/contracts/generated/jusante/v1/retention.js";
import { formatJson } from "../../lib/formats/files/json.js";
import { count, figure } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import { type ServerFlags, withClient } from "./connect.js";
import { timeOf } from "./listing.js";

const OUTCOMES = { deleteRun: "deleted", pinRun: "pinned", unpinRun: "not pinned" };

export function runCommand(action: keyof typeof OUTCOMES, runId: string, flags: ServerFlags) {
  return withClient(flags, async ({ retention }) => {
    const { id } = await retention[action](runId);
    print(process.stdout, [`Run ${id} is ${OUTCOMES[action]}.`]);
  });
}

export function deleteCaseCommand(caseId: string, version: number | undefined, flags: ServerFlags) {
  return withClient(flags, async ({ retention }) => {
    const { length } = await retention.deleteCase(caseId, version);
    print(process.stdout, [
      version
        ? `Version ${version} of case ${caseId} is deleted.`
        : `Case ${caseId} is deleted, with ${count(length, "version")}.`,
    ]);
  });
}

export function applyCommand(flags: ServerFlags & { days?: number; dryRun?: boolean; json?: boolean }) {
  return withClient(flags, async ({ retention }) => {
    const report = await retention.apply(flags);
    if (flags.json) process.stdout.write(formatJson(ApplyRetentionResponse.toJSON(report) as object));
    else print(process.stdout, describe(report));
  });
}

function describe(report: ApplyRetentionResponse): string[] {
  const { dryRun, endedBefore, runs, keptRuns, caseVersions, freedBytes, unusedBytes, warning } = report;
  const [deleted, kept, freed] = dryRun ? ["Would delete", "Would keep", "Would free"] : ["Deleted", "Kept", "Freed"];
  const size = (bytes: number) => `${figure(bytes / 2 ** 20, 2)} MiB`;
  const lines = [
    dryRun && "This is a dry run: nothing was deleted.",
    endedBefore
      ? `${deleted} ${count(runs, "run")} that ended before ${timeOf(endedBefore)}, and ${count(caseVersions, "case version")} left by replans.`
      : "The services have no retention rule, so every run stays. Give --days to apply one.",
    keptRuns > 0 &&
      `${kept} ${count(keptRuns, "run")} of that age: pinned, needed by a schedule, or not yet published.`,
    warning
      ? `Warning: ${warning}.`
      : `${freed} ${size(freedBytes)} now, with ${size(unusedBytes)} more to follow when its grace is over.`,
  ];
  return lines.filter((line) => line !== false);
}
