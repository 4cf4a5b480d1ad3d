import { type ChildProcess, fork } from "node:child_process";
import { sum } from "../../lib/case/sums.js";

/** Long enough for the compiler to have finished, so that it no longer takes the second core. */
const WARMING_SECONDS = 4;
const TURN_SECONDS = 1.5;

/** Two processes that share nothing and do nothing but solve: the most that a second core gives on this machine. */
export class BareProcesses {
  private constructor(private readonly pair: readonly ChildProcess[]) {}

  static async start(deck: string): Promise<BareProcesses> {
    const pair = [0, 1].map(() => fork(new URL("./bare-process.js", import.meta.url), [deck], { execArgv: [] }));
    await plansASecond(pair, WARMING_SECONDS);
    return new BareProcesses(pair);
  }

  /** The throughput of both at once over that of one alone, just now. */
  async gain(): Promise<number> {
    const before = await plansASecond([this.pair[0]], TURN_SECONDS / 2);
    const together = await plansASecond(this.pair, TURN_SECONDS);
    const after = await plansASecond([this.pair[1]], TURN_SECONDS / 2);
    return together / ((before + after) / 2);
  }

  stop(): void {
    for (const child of this.pair) child.kill();
  }
}

async function plansASecond(children: readonly ChildProcess[], seconds: number): Promise<number> {
  const rateOf = (child: ChildProcess) =>
    new Promise<number>((resolve, reject) => {
      const onExit = () => reject(new Error("a bare process ended"));
      child.once("exit", onExit).once("message", (rate: number) => {
        child.off("exit", onExit);
        resolve(rate);
      });
      child.send(seconds);
    });
  return sum(await Promise.all(children.map(rateOf)));
}
