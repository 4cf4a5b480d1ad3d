import type { Client } from "@grpc/grpc-js";
import { service as healthService } from "grpc-health-check";
import { connectOver } from "../grpc/client.js";
import type { Method } from "../grpc/method.js";
import { PATIENCE_SECONDS } from "./bounded.js";

type Check = Method<{ service: string }, { status: string }> & { requestStream: false; responseStream: false };

/** Whether the service at the other end is ready. @throws RpcError if it does not answer. */
export async function isPeerReady(channel: Client): Promise<boolean> {
  const { check } = connectOver(channel, { check: healthService.Check as Check });
  return (await check({ service: "" }, { timeoutSeconds: PATIENCE_SECONDS })).status === "SERVING";
}
