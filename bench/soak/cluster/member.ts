import { readFileSync } from "node:fs";
import { ManagedProcess, type Program } from "../../../lib/local/managed-process.js";
import type { Disk } from "./disk.js";

export type Logger = (source: string, line: string) => void;

/** A process of the cluster: a server or a service. */
export class Member extends ManagedProcess {
  /** While set, a fault has ended it on purpose and will start it again. */
  isKeptDown = false;
  /** How often it was found to have ended, other than by a fault's kill. */
  crashes = 0;
  /** How many of its log's lines tell of a full disk. */
  diskErrors = 0;
  private failedProbes = 0;

  constructor(
    readonly name: string,
    program: Program,
    log: Logger,
    readonly disk?: Disk,
  ) {
    super(disk?.mountedFor(program) ?? program, (line) => {
      if (/no space left on device/i.test(line)) this.diskErrors++;
      log(name, line);
    });
  }

  get isFrozen(): boolean {
    return /\) T /.test(readFileSync(`/proc/${this.pid}/stat`, "utf8"));
  }

  /** Kills it, and starts it again after `meanwhile`. */
  async killDuring<Result>(meanwhile: (wasKilled: boolean) => Promise<Result>): Promise<Result> {
    this.isKeptDown = true;
    try {
      const wasRunning = this.pid !== undefined;
      const result = await meanwhile((await this.kill()) === "SIGKILL" && wasRunning);
      await this.start();
      return result;
    } finally {
      this.isKeptDown = false;
    }
  }

  /** Takes a probe's answer. As in Kubernetes, it takes three failures in a row. */
  async killIfStalled(isStalled?: Promise<boolean>): Promise<void> {
    this.failedProbes = (await isStalled?.catch(() => false)) ? this.failedProbes + 1 : 0;
    if (this.failedProbes >= 3 && !this.isKeptDown) this.signal("SIGKILL");
  }

  /** What an orchestrator does. A start that fails is found, and counted, by the next call. */
  restartIfEnded(): void {
    if (this.pid !== undefined || this.isKeptDown) return;
    this.crashes++;
    this.start().catch(() => {});
  }
}

/** Three servers that elect a leader. */
export interface ServerGroup {
  readonly name: string;
  readonly url: string;
  readonly members: readonly Member[];
  start(signal: AbortSignal): Promise<void>;
  /** By the member's own account. One that is cut off may go on saying so for a while. */
  leads(member: Member): Promise<boolean>;
  isHealthy(member: Member): Promise<boolean>;
  /** Whether it answers its liveness probe with a failure. */
  isStalled?(member: Member): Promise<boolean>;
  close?(): Promise<unknown>;
}
