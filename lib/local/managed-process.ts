import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";

export type Environment = Record<string, string | undefined>;

export interface Program {
  name: string;
  command: string;
  parameters: string[];
  env: Environment;
  /** Matches the line that it logs once it serves. */
  readyLine: RegExp;
  /** For a program that lives on after a failed write, but works again only once it is restarted. */
  stall?: { line: RegExp; folder: string };
}

/** The exit code, or the signal that ended the process. */
export type Ending = number | NodeJS.Signals;

/** Generous, since MongoDB may have to recover its journal on a busy machine. */
const START_SECONDS = 90;
/** Time to finish the work in hand before the process is killed. */
const STOP_SECONDS = 30;

/** One program, which can be started again after it ends and never outlives this process. */
export class ManagedProcess {
  private child?: ChildProcess;
  /** Settles when the latest start has ended. */
  ended: Promise<Ending> = Promise.resolve(0);

  constructor(
    readonly program: Program,
    private readonly onLine: (line: string) => void,
  ) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** Resolves once the program serves. If it ends first, rejects with the last lines that it logged. */
  async start(): Promise<void> {
    const { name, command, parameters, env, readyLine } = this.program;
    if (this.child) throw new Error(`${name} is running`);
    // In a group of its own, so that Ctrl-C reaches only the parent, which stops its children in order.
    const child = spawn(command, parameters, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    this.child = child;
    endWithParent(child);
    this.ended = new Promise((resolve) => {
      child.once("close", (code, signal) => {
        this.child = undefined;
        resolve(signal ?? code ?? 1);
      });
    });

    const lastLines: string[] = [];
    const timer = setTimeout(() => {
      lastLines.push(`it did not serve within ${START_SECONDS} s`);
      child.kill("SIGKILL");
    }, START_SECONDS * 1000);
    await new Promise<void>((resolve, reject) => {
      const hear = (line: string) => {
        this.onLine(line);
        if (lastLines.push(line) > 8) lastLines.shift();
        if (readyLine.test(line)) resolve();
      };
      for (const input of [child.stdout, child.stderr]) createInterface({ input }).on("line", hear);
      child.on("error", (error) => hear(error.message));
      this.ended.then((ending) => reject(new StartFailure(name, ending, lastLines)));
    }).finally(() => clearTimeout(timer));
  }

  signal(signal: NodeJS.Signals): void {
    this.child?.kill(signal);
  }

  /** Asks it to end, and kills it if it has not done so in time. */
  async stop(): Promise<Ending> {
    this.signal("SIGTERM");
    this.signal("SIGCONT");
    const timer = setTimeout(() => this.signal("SIGKILL"), STOP_SECONDS * 1000);
    return this.ended.finally(() => clearTimeout(timer));
  }

  kill(): Promise<Ending> {
    this.signal("SIGKILL");
    return this.ended;
  }
}

export class StartFailure extends Error {
  constructor(
    name: string,
    ending: Ending,
    readonly lastLines: readonly string[],
  ) {
    super(`${name} ended (${ending}) before it served`);
  }
}

/**
 * Reads a pipe from the parent. A line means that the child has ended; end of file without one, that the parent has.
 */
const WATCHDOG = `
read -r line && exit
kill -TERM "$1"; kill -CONT "$1"
for second in 1 2 3 4 5 6 7 8 9 10; do sleep 1; kill -0 "$1" || exit; done
kill -KILL "$1"`;

/** A parent that is killed outright runs no handler, so a small shell does the job for it. */
function endWithParent(child: ChildProcess): void {
  if (child.pid === undefined) return;
  const watchdog = spawn("/bin/sh", ["-c", WATCHDOG, "jusante-watchdog", String(child.pid)], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Without its watchdog, the child is still stopped on every orderly exit.
  watchdog.on("error", () => {}).stdin.on("error", () => {});
  child.once("exit", () => watchdog.stdin.end("\n"));
}
