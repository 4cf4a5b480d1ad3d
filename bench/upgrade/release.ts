import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Client } from "../../lib/client/client.js";
import { ManagedProcess, StartFailure } from "../../lib/local/managed-process.js";
import { freePort, LOOPBACK } from "../../lib/local/ports.js";
import { neutralEnvironment } from "../../test/support/servers/cluster.js";

/** The folder of a built release: the one given, or else a commit built in `scratch`. */
export function builtRelease(release: string, scratch: string): string {
  if (existsSync(join(release, "dist"))) return resolve(release);
  const [folder, archive] = [join(scratch, "release"), join(scratch, "release.tar")];
  mkdirSync(folder);
  execFileSync("git", ["archive", "--output", archive, "--end-of-options", release]);
  execFileSync("tar", ["-xf", archive, "-C", folder]);
  for (const words of [["ci"], ["run", "build"]]) execFileSync("npm", words, { cwd: folder, stdio: ["ignore", 2, 2] });
  return folder;
}

/** A release's own client. */
export async function clientOf(release: string, server: string): Promise<Client> {
  const module = await import(pathToFileURL(join(release, "dist/lib/client/client.js")).href);
  return new module.Client({ server });
}

/** Runs a release's `jusante up` on a data folder for as long as some work takes. */
export async function withUp<Result>(
  release: string,
  folder: string,
  work: (client: Client, server: string) => Promise<Result>,
): Promise<Result> {
  const port = await freePort();
  const words = ["up", "--data-dir", folder, "--port", String(port), "--console-port", "0"];
  const parameters = [join(release, "dist/cli/main.js"), ...words];
  const program = { name: "up", command: process.execPath, parameters, env: neutralEnvironment() };
  const up = new ManagedProcess({ ...program, readyLine: /is ready at/ }, () => {});
  const client = await clientOf(release, `${LOOPBACK}:${port}`);
  try {
    await up.start();
    return await work(client, `${LOOPBACK}:${port}`);
  } catch (error) {
    throw error instanceof StartFailure ? new Error([error.message, ...error.lastLines].join("\n")) : error;
  } finally {
    client.close();
    await up.stop();
  }
}
