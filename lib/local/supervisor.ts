import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isFull } from "./disk.js";
import { logFile } from "./log-file.js";
import { ManagedProcess, type Program } from "./managed-process.js";

/** Restarts back off between these two: quick after one crash, and sparing in a crash loop. */
const FIRST_PAUSE_SECONDS = 0.25;
const LONGEST_PAUSE_SECONDS = 15;
/** A process that has lasted this long is not in a crash loop. */
const STEADY_SECONDS = 30;
/** After this the user is told what is still starting, so that the wait does not look like a hang. */
const SLOW_START_SECONDS = 10;
/** How often a full disk is looked at again. */
const FULL_DISK_SECONDS = 1;

/** Keeps programs running, each with a log file of its name. */
export class Supervisor {
  private readonly stages: ManagedProcess[][] = [];
  /** By process id. */
  private readonly stalled = new Set<number>();
  private readonly stopping = new AbortController();

  constructor(
    private readonly logFolder: string,
    private readonly notify: (notice: string) => void,
  ) {}

  /** Starts a stage of programs together. One that fails now is an error; one that ends later is restarted. */
  async start(programs: Program[]): Promise<void> {
    this.stopping.signal.throwIfAborted();
    const stage = programs.map((program) => this.manage(program));
    this.stages.push(stage);
    await Promise.all(stage.map((child) => this.launch(child)));
  }

  /** Stops the stages from last to first, so that each program still has those that it needs to finish its work. */
  async stop(): Promise<void> {
    this.stopping.abort();
    for (const stage of this.stages.toReversed()) await Promise.all(stage.map((child) => child.stop()));
  }

  private logPath({ name }: Program): string {
    return join(this.logFolder, `${name}.log`);
  }

  private manage(program: Program): ManagedProcess {
    const log = logFile(this.logPath(program));
    const child = new ManagedProcess(program, (line) => {
      log(line);
      if (program.stall?.line.test(line)) void this.endStall(child, program.stall.folder);
    });
    return child;
  }

  /** Stops the program so that it is restarted, but only once that can help. Until then it still serves what it holds. */
  private async endStall(child: ManagedProcess, folder: string): Promise<void> {
    const { pid, program } = child;
    if (pid === undefined || this.stalled.has(pid)) return;
    this.stalled.add(pid);
    const isSameProcess = () => child.pid === pid && !this.stopping.signal.aborted;
    this.notify(`${program.name} could not write to ${folder}, and will be restarted as soon as there is room`);
    while (isSameProcess() && (await isFull(folder))) await sleep(FULL_DISK_SECONDS * 1000, undefined, { ref: false });
    if (isSameProcess()) await child.stop();
    this.stalled.delete(pid);
  }

  private async launch(child: ManagedProcess): Promise<void> {
    const notice = `${child.program.name} is still starting. See ${this.logPath(child.program)}`;
    const timer = setTimeout(() => this.notify(notice), SLOW_START_SECONDS * 1000);
    await child.start().finally(() => clearTimeout(timer));
    void this.keepRunning(child);
  }

  private async keepRunning(child: ManagedProcess): Promise<void> {
    const { signal } = this.stopping;
    const { program } = child;
    for (let pause = FIRST_PAUSE_SECONDS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_SECONDS)) {
      const since = performance.now();
      const ending = await child.ended;
      if (signal.aborted) return;
      if (performance.now() - since > STEADY_SECONDS * 1000) pause = FIRST_PAUSE_SECONDS;
      this.notify(`${program.name} ended (${ending}); restarting it in ${pause} s. See ${this.logPath(program)}`);
      try {
        await sleep(pause * 1000, undefined, { signal });
        await child.start();
        this.notify(`${program.name} is serving again`);
      } catch {
        // The next pass of the loop reports the failed start, or sees that the supervisor is stopping.
      }
    }
  }
}
