import { status } from "@grpc/grpc-js";
import { InputError } from "../../lib/case/input-error.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { type InputFlags, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { checkOutput, inputPaths, printNotes } from "../output.js";
import { print } from "../terminal/print.js";
import { type ServerFlags, withClient } from "./connect.js";
import { announce, follow } from "./outcome.js";

interface SubmitFlags extends ServerFlags, InputFlags, SolverFlags {
  wait?: boolean;
  out?: string;
  verbose?: boolean;
  caseId?: string;
  label?: Record<string, string>;
  idempotencyKey?: string;
}

export async function submitCommand(path: string, flags: SubmitFlags): Promise<void> {
  await checkOutput(flags.out, ...inputPaths(path, flags));
  await withClient(flags, async (client) => {
    const { caseId, version, notes } = await client.uploadFile(path, flags.caseId, flags).catch((error) => {
      const isTooLarge = error instanceof RpcError && error.code === status.RESOURCE_EXHAUSTED;
      throw isTooLarge ? new InputError([{ place: path, cause: error.message }]) : error;
    });
    const run = await client.submitRun({
      caseId,
      caseVersion: version,
      options: solveOptionsOf(flags),
      labels: flags.label,
      idempotencyKey: flags.idempotencyKey,
    });
    announce(run);
    if (flags.wait) await follow(client, run.id, flags);
    else print(process.stdout, [run.id]);
    printNotes(notes, flags);
  });
}
