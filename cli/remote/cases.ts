import { CaseVersion } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { formatJson } from "../../lib/formats/files/json.js";
import type { Notes } from "../../lib/formats/loading/options.js";
import type { InputFlags } from "../arguments.js";
import { checkOutput, deliver, printNotes } from "../output.js";
import { count } from "../terminal/format.js";
import { print } from "../terminal/print.js";
import { describeCase } from "../terminal/summary.js";
import { type ServerFlags, withClient } from "./connect.js";
import { gather, type ListFlags, printColumns, timeOf } from "./listing.js";
import { type WriteFlags, writeOnce } from "./repeat.js";

export function listCommand(flags: ListFlags) {
  return withClient(flags, async (client) => {
    const versions = await gather(flags.limit, async (page) => {
      const { caseVersions, nextPageToken } = await client.listCases({ caseId: flags.caseId, ...page });
      return [caseVersions, nextPageToken];
    });
    if (flags.json) return void process.stdout.write(formatJson({ caseVersions: versions.map(CaseVersion.toJSON) }));
    printColumns([["Case", "Version", "Stored", "Horizon", "Name"], ...versions.map(rowOf)]);
  });
}

export async function getCommand(caseId: string, version: number | undefined, flags: ServerFlags & { out: string }) {
  await checkOutput(flags.out);
  await withClient(flags, async (client) => {
    const input = await client.getCase(caseId, version);
    await deliver(input, describeCase(input), flags.out);
  });
}

export function updateCommand(caseId: string, version: number | undefined, flags: WriteFlags & InputFlags) {
  return withClient(flags, async (client) => {
    printStored(await writeOnce(flags, (key) => client.updateCase(caseId, flags, version, key)), flags);
  });
}

export function addCommand(path: string, flags: WriteFlags & InputFlags & { caseId: string }) {
  return withClient(flags, async (client) => {
    printStored(await writeOnce(flags, (key) => client.uploadFile(path, flags.caseId, flags, key)), flags);
  });
}

function printStored({ caseId, version, notes }: CaseVersion & { notes: Notes }, flags: InputFlags): void {
  print(process.stdout, [`Case ${caseId} is at version ${version}.`]);
  printNotes(notes, flags, process.stdout);
}

function rowOf({ caseId, version, createdAt, horizon, name }: CaseVersion): string[] {
  const span = horizon ? `${count(horizon.months, "month")} from ${horizon.start}` : "";
  return [caseId, String(version), timeOf(createdAt), span, name];
}
