// Times the compiled library on one problem, on one thread, and prints an OwnMeasurement.
import { readProblem } from "./ipopt/problem.js";
import { isWorthRepeating, type OwnMeasurement, processorSeconds } from "./measurement.js";

/** V8 takes a hundred or so small solves to finish compiling. */
const WARM_UP_SECONDS = 1.5;

const compiled = (path: string) => import(new URL(`../dist/lib/${path}`, import.meta.url).href);
const { solveValid }: typeof import("../lib/optimise/solve.js") = await compiled("optimise/solve.js");
const { solveTree }: typeof import("../lib/optimise/tree.js") = await compiled("optimise/tree.js");

const { input, scenarios } = await readProblem(process.argv[2]);
const solve = () => (scenarios ? solveTree(input, scenarios, { threads: 1 }) : solveValid(input));
const { status, iterations, cost, solveSeconds: coldSeconds } = await solve();
const peakMegabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;

for (const started = performance.now(); performance.now() - started < 1000 * WARM_UP_SECONDS; ) await solve();
let seconds = Infinity;
for (let spent = 0; isWorthRepeating(spent); ) {
  const started = processorSeconds();
  const { solveSeconds } = await solve();
  // Elapsed time counts other processes, and processor time counts the garbage collector's threads.
  seconds = Math.min(seconds, solveSeconds, processorSeconds() - started);
  spent += solveSeconds;
}

console.log(JSON.stringify({ status, iterations, cost, seconds, coldSeconds, peakMegabytes } satisfies OwnMeasurement));
