import { fork } from "node:child_process";
import { once } from "node:events";
import { printHead, printRow } from "./table.js";

export interface FuzzOptions {
  firstSeed: number;
  seeds: number;
  only: string;
}

/** The child names a file as it starts on it, and again with the rest when it is done. */
interface Trial {
  file: string;
  /** "sound", "read", "refused", or the error. */
  outcome?: string;
  milliseconds: number;
  megabytes: number;
}

const HEAP_MEGABYTES = 256;
/** Buffers lie outside the heap, so the process has a limit of its own. */
const MOST_MEGABYTES = 768;
/** The slowest damaged file, against the slowest sound one. */
const MOST_RATIO = 50;
const HANG_MILLISECONDS = 60_000;

export async function measureFuzz({ firstSeed, seeds, only }: FuzzOptions): Promise<string[]> {
  const child = fork(new URL("../test/support/fuzz/long-run.ts", import.meta.url), [`${firstSeed}`, `${seeds}`, only], {
    execArgv: ["--import", import.meta.resolve("tsx"), `--max-old-space-size=${HEAP_MEGABYTES}`],
  });
  const watchdog = setTimeout(() => child.kill("SIGKILL"), HANG_MILLISECONDS);
  const trials: Trial[] = [];
  let current = "the sound files";
  child.on("message", (trial: Trial) => {
    watchdog.refresh();
    if (trial.outcome === undefined) current = trial.file;
    else trials.push(trial);
  });
  const [code] = await once(child, "close");
  clearTimeout(watchdog);

  const withOutcome = (wanted: string) => trials.filter(({ outcome }) => outcome === wanted);
  const [sound, damaged] = [withOutcome("sound"), trials.filter(({ outcome }) => outcome !== "sound")];
  const failed = damaged.filter(({ outcome }) => outcome !== "read" && outcome !== "refused");
  const misses = failed.map(({ file, outcome }) => `${file}: ${outcome}`);
  if (code !== 0) return [...misses, `the process crashed, ran out of memory or hung on ${current}`];
  if (damaged.length === 0) return ["no file was tried"];

  const slowestOf = (some: Trial[]) => some.reduce((one, next) => (next.milliseconds > one.milliseconds ? next : one));
  const [usual, slowest] = [slowestOf(sound), slowestOf(damaged)];
  const peak = damaged[damaged.length - 1].megabytes;
  printHead(["Sound files", "Damaged", "Read", "Refused", "Other errors", "Peak, MB"]);
  const counts = [sound, damaged, withOutcome("read"), withOutcome("refused"), failed].map(({ length }) => length);
  printRow([...counts, peak.toFixed(0)]);
  console.log(`\nSlowest sound file: ${usual.file}, ${usual.milliseconds.toFixed(0)} ms`);
  console.log(`Slowest damaged file: ${slowest.file}, ${slowest.milliseconds.toFixed(0)} ms`);

  if (slowest.milliseconds > MOST_RATIO * usual.milliseconds)
    misses.push(`${slowest.file} took over ${MOST_RATIO} times as long as any sound file`);
  const large = damaged.find(({ megabytes }) => megabytes > MOST_MEGABYTES);
  return large ? [...misses, `memory passed ${MOST_MEGABYTES} MB at ${large.file}`] : misses;
}
