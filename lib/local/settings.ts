import { InputError } from "../case/input-error.js";
import { ConfigError, isLoopback, readConfig } from "../platform/config.js";
import type { Environment } from "./managed-process.js";

/** Refuses at once what the services would refuse only after the servers had been fetched and started. */
export function checkSettings(host: string, env: Environment): void {
  try {
    const { readTokens, writeTokens } = readConfig(env);
    if (isLoopback(host) || readTokens.length + writeTokens.length > 0) return;
  } catch (error) {
    throw error instanceof ConfigError ? new InputError([{ place: "environment", cause: error.message }]) : error;
  }
  const cause =
    "refusing to listen beyond loopback without credentials; set JUSANTE_WRITE_TOKENS or JUSANTE_READ_TOKENS";
  throw new InputError([{ place: "--host", cause }]);
}
