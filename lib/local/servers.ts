import { execFile } from "node:child_process";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Program } from "./managed-process.js";
import { LOOPBACK } from "./ports.js";

export interface ServerPlace {
  binary: string;
  /** Where it keeps its data. */
  folder: string;
  port: number;
}

/** A year of ONS's daily file of reservoirs takes 16 MB. */
const MOST_PAYLOAD_BYTES = 24 * 2 ** 20;
/** Left alone, NATS keeps to three quarters of what was free at its start: after one on a full disk, to nothing. */
const MOST_STORAGE_BYTES = 2 ** 40;
/** After a failed write NATS closes the stream to changes, or in older versions turns JetStream off. */
const NATS_STALL_LINE = /\[ERR\].*(critical write error|will be disabled)/i;

/** NATS with JetStream, on loopback. Its settings go in a file, since anyone can read a command line. */
export async function natsProgram({ binary, folder, port }: ServerPlace, settings: object): Promise<Program> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const file = join(folder, "nats.conf");
  const jetstream = { store_dir: folder, max_file_store: MOST_STORAGE_BYTES, ...(await syncSetting(binary)) };
  const configuration = { host: LOOPBACK, port, jetstream, max_payload: MOST_PAYLOAD_BYTES, ...settings };
  await writeFile(file, JSON.stringify(configuration, null, 2), { mode: 0o600 });
  return {
    name: "nats",
    command: binary,
    parameters: ["-c", file],
    env: process.env,
    readyLine: /Server is ready/,
    stall: { line: NATS_STALL_LINE, folder },
  };
}

/** Left alone, NATS acknowledges an event up to two minutes before it is on disk. Before 2.10 it refuses the setting. */
async function syncSetting(binary: string): Promise<object> {
  const { stdout } = await promisify(execFile)(binary, ["--version"]);
  return /\bv2\.\d\./.test(stdout) ? {} : { sync_interval: "always" };
}

/** A lone mongod on loopback. Left alone, its cache would take half of the memory that the solvers need. */
export async function mongoProgram({ binary, folder, port }: ServerPlace, flags: string[]): Promise<Program> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const address = ["--bind_ip", LOOPBACK, "--port", String(port), "--nounixsocket"];
  // Through a compressed message, an old mongod shows its memory to anyone who can connect (CVE-2025-14847).
  const uncompressed = ["--networkMessageCompressors", "disabled"];
  // It aborts when it cannot write these figures, which is within seconds of the disk's filling up.
  const noDiagnostics = ["--setParameter", "diagnosticDataCollectionEnabled=false"];
  return {
    name: "mongodb",
    command: binary,
    parameters: [
      "--dbpath",
      folder,
      ...address,
      ...uncompressed,
      ...noDiagnostics,
      "--wiredTigerCacheSizeGB",
      "0.5",
      ...flags,
    ],
    env: process.env,
    readyLine: /Waiting for connections/,
  };
}
