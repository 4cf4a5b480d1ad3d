import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { fetchIpopt } from "./ipopt/fetch.js";
import type { Problem } from "./ipopt/problem.js";

export interface Timing {
  seconds: number;
  iterations: number;
  /** R$. */
  cost: number;
}

export interface OwnMeasurement extends Timing {
  status: string;
  coldSeconds: number;
  peakMegabytes: number;
}

/**
 * The fastest run that converged, and the name of its set of options. Failing that, a run that was stopped at the time
 * limit: it has no cost, and its time is only a lower bound.
 */
export type IpoptMeasurement = (Omit<Timing, "cost"> & { cost?: number; options: string }) | null;

export interface IpoptTrial {
  /** The names of the sets of options to try. */
  readonly options: readonly string[];
  /** Seconds for each. */
  readonly limit: number;
}

/** More turns for a case that Ipopt solves this quickly, since one busy spell could cover the whole of a turn. */
const SHORT_SOLVE_SECONDS = 0.5;
const TURNS_OF_A_SHORT_SOLVE = 3;

/** The solvers take turns, and each keeps its fastest. */
export async function measureInTurns(problem: Problem, { options, limit }: IpoptTrial) {
  const library = fetchIpopt();
  const folder = await mkdtemp(join(tmpdir(), "jusante-bench-"));
  const file = join(folder, "problem.json");
  const turn = async () => ({
    own: await inChild<OwnMeasurement>("time-jusante.ts", [file]),
    ipopt: await inChild<IpoptMeasurement>("time-ipopt.ts", [file, library, String(limit), ...options]),
  });
  try {
    await writeFile(file, JSON.stringify(problem));
    let { own, ipopt } = await turn();
    for (let turns = 1; turns < TURNS_OF_A_SHORT_SOLVE; turns++) {
      if (ipopt?.cost === undefined || ipopt.seconds >= SHORT_SOLVE_SECONDS) break;
      const next = await turn();
      if (next.own.seconds < own.seconds) own = next.own;
      if (next.ipopt?.cost !== undefined && next.ipopt.seconds < ipopt.seconds) ipopt = next.ipopt;
    }
    return { own, ipopt };
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** A process for each measurement, so that none inherits another's heap or compiled code. */
export async function inChild<Result>(script: string, parameters: string[]): Promise<Result> {
  const loader = script.endsWith(".ts") ? ["--import", import.meta.resolve("tsx")] : [];
  const command = [...loader, fileURLToPath(new URL(script, import.meta.url))];
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
  const { stdout } = await promisify(execFile)(process.execPath, [...command, ...parameters], { env });
  return JSON.parse(stdout);
}

/** Both solvers are judged by their fastest run in the same span of time, so that a busy moment counts against neither. */
export const isWorthRepeating = (secondsSpent: number): boolean => secondsSpent < 5;

/** Used so far by all the threads of this process. */
export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
