import { appendFileSync } from "node:fs";
import { abortOnInterrupt } from "../../cli/interrupt.js";
import { runStates } from "../../lib/contracts/enums.js";
import type { Run } from "../../lib/contracts/generated/jusante/v1/run.js";
import { printHead, printRow } from "../table.js";
import { groupBy } from "./checks.js";
import { canMount } from "./cluster/disk.js";
import { soak } from "./soak.js";

export interface SoakOptions {
  readonly runs: number;
  readonly rounds: number;
  readonly seed: number;
  readonly log?: string;
}

const STATES = ["finished", "cancelled", "failed", "rejected"] as const;
const SHOWN_FAILURES = 30;

/** Prints the soak's counts, and returns the promises that were broken. */
export async function measureSoak({ runs, rounds, seed, log: path }: SoakOptions): Promise<string[]> {
  if (![runs, rounds].every((count) => Number.isInteger(count) && count > 0) || !Number.isInteger(seed)) {
    return ["--runs and --rounds must be whole numbers above 0, and --seed a whole number"];
  }
  if (!canMount()) return ["the soak fills disks of its own, and `unshare --user --mount` cannot mount one here"];
  const log = (source: string, line: string) =>
    path && appendFileSync(path, `${new Date().toISOString()} ${source} ${line}\n`);
  const start = performance.now();
  const keptSeconds = Math.min(10 * rounds, 60);
  const report = await soak({ runs, rounds, seed, keptSeconds, hasDisks: true, log, signal: abortOnInterrupt() });

  const kinds = [...new Set(report.faults.map(({ kind }) => kind))].sort();
  printHead(["Took effect / struck", ...kinds]);
  for (const [target, faults] of [...groupBy(report.faults, ({ target }) => target)].sort()) {
    const ofKinds = kinds.map((kind) => faults.filter((fault) => fault.kind === kind));
    printRow([target, ...ofKinds.map((all) => `${all.filter(({ tookEffect }) => tookEffect).length} / ${all.length}`)]);
  }

  const ended = [...new Map(report.events.map((run) => [run.id, run])).values()];
  console.log();
  printHead(["Runs", ...STATES, "Median wait, s", "Longest, s"]);
  for (const [kind, ofKind] of groupBy(ended, kindOf)) {
    const counts = STATES.map((word) => ofKind.filter(({ state }) => state === runStates.toCode(word)).length);
    const waits = ofKind.map((run) => (Number(run.endedAt) - Number(run.acceptedAt)) / 1000).sort((a, b) => a - b);
    printRow([kind, ...counts, waits[Math.floor(waits.length / 2)].toFixed(1), waits[waits.length - 1].toFixed(1)]);
  }

  const restarts = report.serverRestarts.map(({ name, count }) => `${name} ${count}`).join(", ");
  console.log(`
${ended.length} runs had ${report.events.length} events, and ${ended.filter((run) => run.attempts.length > 1).length} took more than one attempt.
Retention deleted ${report.deletedRuns} runs and ${report.deletedBlobs} blobs, and ${report.readResults} results of kept runs were read.
${report.backups} backups restored ${report.restoredRuns} runs between them.
Servers restarted by their supervisor: ${restarts}.
It took ${((performance.now() - start) / 1000).toFixed(0)} s.`);
  const unshown = report.broken.length - SHOWN_FAILURES;
  return [...report.broken.slice(0, SHOWN_FAILURES), ...(unshown > 0 ? [`and ${unshown} more`] : [])];
}

function kindOf({ hedge, ensemble }: Run): string {
  return hedge ? "Hedges" : ensemble ? "Ensembles" : "Plans";
}
