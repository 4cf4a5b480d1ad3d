import { status } from "@grpc/grpc-js";
import { InputError } from "../../lib/case/input-error.js";
import type { Client } from "../../lib/client/client.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { type InputFlags, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { checkOutput, inputPaths, printNotes } from "../output.js";
import type { RunFlags } from "../run-flags.js";
import { print } from "../terminal/print.js";
import { withClient } from "./connect.js";
import { announce, follow } from "./outcome.js";
import { writeOnce } from "./repeat.js";

interface SubmitFlags extends RunFlags, InputFlags, SolverFlags {
  server: string;
  wait?: boolean;
  out?: string;
  verbose?: boolean;
}

export async function submitCommand(path: string | undefined, flags: SubmitFlags): Promise<void> {
  await checkOutput(flags.out, ...inputPaths(path, flags));
  await withClient(flags, async (client) => {
    const { run, notes } = await writeOnce(flags, async ({ idempotencyKey }) => {
      const keyed = { ...flags, idempotencyKey };
      const { caseId, version, notes } = await (path === undefined
        ? stored(client, keyed)
        : upload(client, path, keyed));
      const request = { name: flags.name, options: solveOptionsOf(flags), labels: flags.label, idempotencyKey };
      return { run: await client.submitRun({ caseId, caseVersion: version, ...request }), notes };
    });
    announce(run);
    if (flags.wait) await follow(client, run.id, flags);
    else print(process.stdout, [run.id]);
    printNotes(notes, flags);
  });
}

function upload(client: Client, path: string, flags: SubmitFlags) {
  return client.uploadFile(path, flags.caseId, flags, { idempotencyKey: flags.idempotencyKey }).catch((error) => {
    const isTooLarge = error instanceof RpcError && error.code === status.RESOURCE_EXHAUSTED;
    throw isTooLarge ? new InputError([{ place: path, cause: error.message }]) : error;
  });
}

async function stored(client: Client, flags: SubmitFlags & { idempotencyKey: string }) {
  const { storedSource, versionToRun } = await import("./stored-case.js");
  const { stored, load } = await storedSource(client, flags.caseId ?? "", flags.caseVersion);
  const { case: input, origin } = await load(flags);
  const { caseId, version } = await versionToRun(client, { input, origin, stored }, flags);
  // Asked for as the user did, so that a repeat is still the same request once the case has a newer version.
  return { caseId, version: caseId === flags.caseId ? flags.caseVersion : version, notes: origin.notes };
}
