// Starts to solve one generated system of the given shape, and prints a GrowthMeasurement.
import { solve } from "../lib/index.js";
import { randomSystem } from "../test/support/cases/random-system.js";
import type { GrowthMeasurement } from "./growth.js";

/** The time per iteration is what is measured, so the solve need not finish. */
const ITERATIONS = 10;

const { system } = randomSystem(1, JSON.parse(process.argv[2]));
// As on a map, plants that are close on a river feed nodes that are close in the network.
const { hydroPlants, subsystems } = system;
for (const [index, plant] of hydroPlants.entries())
  plant.subsystem = subsystems[Math.floor((index * subsystems.length) / hydroPlants.length)].id;

const clock: number[] = [];
await solve(system, {
  iterationLimit: ITERATIONS,
  onProgress() {
    const { user, system } = process.cpuUsage();
    clock.push((user + system) / 1000);
  },
});
const spans = clock.slice(1).map((time, index) => time - clock[index]);
const millisecondsPerIteration = spans.sort((left, right) => left - right)[spans.length >> 1];
const peakMegabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;

console.log(JSON.stringify({ millisecondsPerIteration, peakMegabytes } satisfies GrowthMeasurement));
