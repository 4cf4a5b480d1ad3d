import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { printHead, printRow } from "./table.js";
import { builtRelease } from "./upgrade/release.js";

const LEAST_RATIO = 3;
const COST_TOLERANCE = 1e-4;
const OWN_FOLDER = fileURLToPath(new URL("..", import.meta.url));

/** The whole of `jusante solve`, from the start of its process to the end, in turns with a release's. */
export async function measureCommand(deck: string, release: string, rounds: number): Promise<string[]> {
  if (!(Number.isInteger(rounds) && rounds > 0)) throw new Error("--rounds must be a whole number above 0");
  const scratch = mkdtempSync(join(tmpdir(), "jusante-command-"));
  try {
    const commands = [solveWords(builtRelease(release, scratch), deck), solveWords(OWN_FOLDER, deck), ["--eval", ""]];
    // These first runs also bring the files into the system's cache.
    const costs: number[] = commands.slice(0, 2).map((words) => JSON.parse(node([...words, "--out", "-"])).cost);
    const turns = Array.from({ length: rounds }, () => commands.map(millisecondsOf));

    const medians = commands.map((_, index) => median(turns.map((turn) => turn[index])));
    printHead(["Command", "Median, ms", "Fastest, ms", "Cost, R$"]);
    for (const [index, name] of ["The release", "This build", "Node alone"].entries()) {
      const fastest = Math.min(...turns.map((turn) => turn[index]));
      printRow([name, medians[index].toFixed(0), fastest.toFixed(0), costs[index]?.toExponential(6) ?? ""]);
    }
    const ratio = median(turns.map(([released, own]) => released / own));
    console.log(`\nIn the median round, this build is ${ratio.toFixed(2)} times as fast.`);
    return [
      ...(ratio >= LEAST_RATIO ? [] : [`the command is not ${LEAST_RATIO} times as fast as the release's`]),
      ...(Math.abs(costs[1] - costs[0]) <= COST_TOLERANCE * Math.abs(costs[0]) ? [] : ["the costs differ"]),
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** A release without --physical-only reads nothing but the physical system. */
function solveWords(folder: string, deck: string): string[] {
  const solve = [join(folder, "dist/cli/main.js"), "solve"];
  const flags = node([...solve, "--help"]).includes("--physical-only") ? ["--physical-only"] : [];
  return [...solve, deck, "--months", "12", ...flags];
}

/** What a run prints. A plan that is not optimal has an exit code of its own, and so throws. */
function node(words: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", maxBuffer: Infinity });
  if (status !== 0) throw new Error(`node ${words.join(" ")} exited with ${status}\n${stderr}`);
  return stdout;
}

function millisecondsOf(words: string[]): number {
  const start = performance.now();
  node(words);
  return performance.now() - start;
}

const median = (values: number[]) => values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)];
