import { execFile, spawnSync } from "node:child_process";
import { appendFile, mkdir, rm, stat, statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import { promisify } from "node:util";
import { ManagedProcess, type Program } from "../../../lib/local/managed-process.js";

const OWN_NAMESPACE = ["--user", "--map-root-user", "--mount"];

/** Whether this user may mount in a namespace of its own. Containers and some distributions forbid it. */
export function canMount(): boolean {
  return spawnSync("unshare", [...OWN_NAMESPACE, "mount", "-t", "tmpfs", "soak", tmpdir()]).status === 0;
}

/** A small tmpfs. It is mounted in the namespace of an idle process, so it outlives a server, and goes with that process. */
export class Disk {
  private readonly holder: ManagedProcess;

  constructor(
    readonly folder: string,
    megabytes: number,
  ) {
    const script = `mount -t tmpfs -o size=${megabytes}m soak "$0" && echo mounted && exec sleep 1d`;
    const parameters = [...OWN_NAMESPACE, "sh", "-c", script, folder];
    const program = { name: "tmpfs", command: "unshare", parameters, env: process.env, readyLine: /^mounted$/ };
    this.holder = new ManagedProcess(program, () => {});
  }

  async mount(): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await this.holder.start();
  }

  mountedFor(program: Program): Program {
    const enter = ["--target", String(this.holder.pid), "--user", "--mount", "--preserve-credentials"];
    return { ...program, command: "nsenter", parameters: [...enter, program.command, ...program.parameters] };
  }

  /** Takes whatever room is left. */
  async fill(): Promise<void> {
    await appendFile(this.filler, "");
    const [{ size }, { bavail, bsize }] = await Promise.all([stat(this.filler), statfs(this.filler)]);
    if (bavail === 0) return;
    // Far cheaper than writing. It fails if the server has taken room meanwhile, and the next call takes the rest.
    await promisify(execFile)("fallocate", ["--offset", `${size}`, "--length", `${bavail * bsize}`, this.filler]);
  }

  free(): Promise<void> {
    return rm(this.filler, { force: true });
  }

  async unmount(): Promise<void> {
    await this.holder.kill();
  }

  private get filler(): string {
    return `/proc/${this.holder.pid}/root${this.folder}/filler`;
  }
}
