import type { HedgeSettings } from "../../lib/planning/hedge/options.js";
import { distributionOf } from "../../lib/planning/study/summary.js";
import { inChild } from "../measurement.js";
import { printHead, printRow } from "../table.js";
import { BareProcesses } from "./bare-processes.js";

export interface GainOptions extends Pick<HedgeSettings, "scenarioCount" | "months"> {
  rounds: number;
}

interface ThreadTiming {
  /** By the name of what was timed. */
  seconds: Record<string, number>;
  isOptimal: boolean;
  /** Of the result without its times. */
  digest: string;
}

/** Of what two bare processes gain. */
const LEAST_SHARE = 0.85;
/** With less, the second core was taken, and a run that gained nothing would pass. */
const LEAST_BARE_GAIN = 1.25;

const median = (values: readonly number[]): number => distributionOf(values).p50;

/** What a second thread gains a study or a hedge, beside what a second bare process gains between its runs. */
export async function measureGain(kind: "study" | "hedge", deck: string, options: GainOptions): Promise<string[]> {
  const { rounds, ...settings } = options;
  const timing = (threads: number) =>
    inChild<ThreadTiming>("threads/time-threads.js", [kind, deck, JSON.stringify({ ...settings, threads })]);
  const [onOne, onTwo]: ThreadTiming[][] = [[], []];
  const bareGains: number[] = [];
  const bare = await BareProcesses.start(deck);
  try {
    for (let round = 0; round < rounds; round++) {
      onOne.push(await timing(1));
      bareGains.push(await bare.gain());
      onTwo.push(await timing(2));
      bareGains.push(await bare.gain());
    }
  } finally {
    bare.stop();
  }

  const misses: string[] = [];
  const runs = [...onOne, ...onTwo];
  if (!runs.every(({ isOptimal }) => isOptimal)) misses.push(`the ${kind} is not optimal`);
  if (runs.some(({ digest }) => digest !== runs[0].digest)) misses.push(`the runs do not all give the same ${kind}`);
  const bareGain = median(bareGains);
  if (bareGain < LEAST_BARE_GAIN) misses.push("the bare processes gain too little to judge by: the machine is busy");
  printHead(["Timed", "One thread, s", "Two threads, s", "Gain", "Bare processes' gain", "Share"]);
  for (const name of Object.keys(runs[0].seconds)) {
    const [one, two] = [onOne, onTwo].map((timings) => median(timings.map(({ seconds }) => seconds[name])));
    const share = one / two / bareGain;
    printRow([name, ...[one, two, one / two, bareGain, share].map((figure) => figure.toFixed(2))]);
    if (share < LEAST_SHARE) misses.push(`${name}: two threads gain ${share.toFixed(2)} of what bare processes do`);
  }
  const [least, most] = [Math.min(...bareGains), Math.max(...bareGains)];
  console.log(`\nThe bare processes' gain ran from ${least.toFixed(2)} to ${most.toFixed(2)}.`);
  return misses;
}
