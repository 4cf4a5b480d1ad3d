import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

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

/** The fastest run that converged, and the name of its set of options. */
export type IpoptMeasurement = (Timing & { options: string }) | null;

/** More turns for a case that Ipopt solves this quickly, since one busy spell could cover the whole of a turn. */
const SHORT_SOLVE_SECONDS = 0.5;
const TURNS_OF_A_SHORT_SOLVE = 3;

/** The solvers take turns, and each keeps its fastest. */
export async function measureInTurns(caseFile: string, library: string) {
  const turn = async () => ({
    own: await inChild<OwnMeasurement>("time-jusante.ts", [caseFile]),
    ipopt: await inChild<IpoptMeasurement>("time-ipopt.ts", [caseFile, library]),
  });
  let { own, ipopt } = await turn();
  for (let turns = 1; ipopt && ipopt.seconds < SHORT_SOLVE_SECONDS && turns < TURNS_OF_A_SHORT_SOLVE; turns++) {
    const next = await turn();
    if (next.own.seconds < own.seconds) own = next.own;
    if (next.ipopt && next.ipopt.seconds < ipopt.seconds) ipopt = next.ipopt;
  }
  return { own, ipopt };
}

/** A process for each measurement, so that none inherits another's heap or compiled code. */
export async function inChild<Result>(script: string, parameters: string[]): Promise<Result> {
  const loader = script.endsWith(".ts") ? ["--import", import.meta.resolve("tsx")] : [];
  const command = [...loader, fileURLToPath(new URL(script, import.meta.url))];
  const env = { OPENBLAS_NUM_THREADS: "1", ...process.env };
  const { stdout } = await promisify(execFile)(process.execPath, [...command, ...parameters], { env });
  return JSON.parse(stdout);
}

/** Both solvers are judged by their fastest run in the same span of time, so that a busy moment counts against neither. */
export const isWorthRepeating = (secondsSpent: number): boolean => secondsSpent < 5;
