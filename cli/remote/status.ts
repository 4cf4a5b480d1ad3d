import { type Condition, GetStatusResponse } from "../../lib/contracts/generated/jusante/v1/status.js";
import { EXIT } from "../exit-codes.js";
import { count, figure } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import { type ServerFlags, withClient } from "./connect.js";
import { printColumns } from "./listing.js";

const UNKNOWN = "unknown";

export async function statusCommand(flags: ServerFlags & { json?: boolean }): Promise<void> {
  const status = await withClient(flags, (client) => client.getStatus());
  if (flags.json) print(process.stdout, JSON.stringify(GetStatusResponse.toJSON(status), null, 2).split("\n"));
  else {
    print(process.stdout, [...verdictOf(status), ""]);
    printColumns(rowsOf(status));
  }
  if (!status.healthy) process.exitCode = EXIT.failure;
}

function verdictOf({ version, problems }: GetStatusResponse): string[] {
  if (problems.length === 0) return [`Jusante ${version} is healthy.`];
  return [
    `Jusante ${version} has ${count(problems.length, "problem")}. The runbook is in docs/monitoring.md.`,
    ...problems.map(({ kind, message }) => `  [${kind}] ${message}`),
  ];
}

function rowsOf(status: GetStatusResponse): string[][] {
  const { solvers, queue, events, missedReplans, refusedData, disk } = status;
  const state = (condition?: Condition) => (condition?.up ? "up" : "DOWN");
  const batches = queue?.waitingBatches ?? 0;
  const rows = {
    "Store (MongoDB)": state(status.store),
    "Bus (NATS)": state(status.bus),
    Services: status.services.map((service) => `${service.name} ${state(service)}`).join(", "),
    Solvers:
      solvers &&
      `${solvers.running.length}, with ${solvers.busyThreads} of ${count(solvers.threads ?? 0, "thread")} busy`,
    Waiting: queue && `${count(queue.waitingRuns ?? 0, "run")}, ${figure(batches)} batch${batches === 1 ? "" : "es"}`,
    "Oldest waiting run": queue && (queue.oldestRunId ? `${queue.oldestRunId}, ${age(queue.oldestSeconds)}` : "none"),
    "Unpublished events":
      events && (events.unpublished ? `${figure(events.unpublished)}, the oldest ${age(events.oldestSeconds)}` : "0"),
    "Missed replans": missedReplans && figure(missedReplans.count ?? 0),
    "Refused data": refusedData && count(refusedData.count ?? 0, "case"),
    "Free disk": disk && `${size(disk.freeBytes)} of ${size(disk.sizeBytes)}`,
  };
  return Object.entries(rows).map(([name, value]) => [name, value ?? UNKNOWN]);
}

function age(seconds = 0): string {
  if (seconds < 120) return `for ${figure(seconds)} s`;
  return seconds < 7200 ? `for ${figure(seconds / 60)} min` : `for ${figure(seconds / 3600)} h`;
}

function size(bytes = 0): string {
  return bytes < 2 ** 30 ? `${figure(bytes / 2 ** 20)} MiB` : `${figure(bytes / 2 ** 30, 1)} GiB`;
}
