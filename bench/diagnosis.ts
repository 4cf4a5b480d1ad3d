import { readCase, solve } from "../lib/index.js";
import { FAULTS, MARGINS, plantFault, soundSystem } from "../test/support/cases/planted-faults.js";
import { printHead, printRow } from "./table.js";

const GENERATED_SYSTEMS = 10;
const REAL_SYSTEMS = 2;

/** Plants one fault at a time in feasible cases, and counts how often the diagnosis names its place first. */
export async function measureDiagnosis(): Promise<string[]> {
  const real = await readCase("examples/thesis-real.json");
  const misses: string[] = [];
  let seed = 0;
  printHead(["Fault", "Cases", "Named first", "Most iterations before the diagnosis", "Most in all"]);
  for (const kind of Object.keys(FAULTS)) {
    const runs: { isNamed: boolean; before: number; iterations: number }[] = [];
    for (const [width, margin] of Object.entries(MARGINS)) {
      for (let draw = 0; draw < GENERATED_SYSTEMS + REAL_SYSTEMS; draw++) {
        const sound = draw < REAL_SYSTEMS ? real : soundSystem(seed);
        const { system, id, isNamedFirst } = plantFault(sound, kind, margin, ++seed);
        const plan = await solve(system);
        const before = plan.convergence.filter(({ phase }) => phase !== "diagnosis").length;
        runs.push({ isNamed: isNamedFirst(plan), before, iterations: plan.iterations });
        if (isNamedFirst(plan)) continue;
        const answer = plan.conflicts[0]?.message ?? plan.status;
        misses.push(`${width} ${kind} at ${id} of ${system.name}, seed ${seed}: ${answer}`);
      }
    }
    const most = (count: "before" | "iterations") => Math.max(...runs.map((run) => run[count]));
    printRow([kind, runs.length, runs.filter(({ isNamed }) => isNamed).length, most("before"), most("iterations")]);
  }
  return misses;
}
