import { status } from "@grpc/grpc-js";
import { InputError } from "../../lib/case/input-error.js";
import { Client } from "../../lib/client/client.js";
import { readAtMost } from "../../lib/formats/files/files.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { repeatKeyOf } from "../../lib/platform/grpc/writes.js";
import { startTelemetry } from "../../lib/platform/telemetry/telemetry.js";
import { continueTrace, inSpan } from "../../lib/platform/telemetry/tracing.js";

export interface ServerFlags {
  server: string;
  tls?: boolean;
}

/** Room for a whole bundle of authorities, while a wrong path cannot fill the memory. */
const MAX_CERTIFICATE_BYTES = 2 ** 22;
const USER_MISTAKES = [status.INVALID_ARGUMENT, status.NOT_FOUND, status.ALREADY_EXISTS];
const ADVICE: Partial<Record<status, string>> = {
  [status.UNAUTHENTICATED]: ". Put a valid token in JUSANTE_TOKEN.",
  [status.UNAVAILABLE]: ". Check that the services are up at this address, and whether they use TLS.",
};

/** Does a command's work, with all its calls in one trace. */
export async function withClient<Result>(
  { server, tls }: ServerFlags,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const { JUSANTE_TOKEN, JUSANTE_TLS_CA } = process.env;
  const ca = JUSANTE_TLS_CA ? Buffer.from(await readAtMost(JUSANTE_TLS_CA, MAX_CERTIFICATE_BYTES)) : undefined;
  const client = new Client({ server, token: JUSANTE_TOKEN?.trim(), tls: tls || ca ? { ca } : undefined });
  const flushTelemetry = await startTelemetry("cli");
  try {
    return await continueTrace(
      (name) => process.env[name.toUpperCase()],
      () => inSpan("jusante", () => work(client)),
    );
  } catch (error) {
    throw error instanceof RpcError ? explain(error, server) : error;
  } finally {
    client.close();
    await flushTelemetry();
  }
}

function explain(error: RpcError, server: string): Error {
  const { code, details } = error;
  if (repeatKeyOf(error) !== undefined) return new Error(`${server}: ${details} (${status[code]})`);
  if (USER_MISTAKES.includes(code)) return new InputError([{ place: server, cause: details }]);
  return new Error(`${server}: ${details.trim()} (${status[code]})${ADVICE[code] ?? ""}`);
}
