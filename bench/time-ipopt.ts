// Times Ipopt on one problem's program with each of some sets of options, and prints an IpoptMeasurement.
import { loadIpopt } from "./ipopt/binding.js";
import { readProblem } from "./ipopt/problem.js";
import { costOf, modelOf, solveModel } from "./ipopt/solve-model.js";
import { type IpoptMeasurement, isWorthRepeating } from "./measurement.js";

const [problemFile, library, limit, ...optionSets] = process.argv.slice(2);
const ipopt = loadIpopt(library);
const model = modelOf(await readProblem(problemFile));

function faster(best: IpoptMeasurement, options: string): IpoptMeasurement {
  const { status, seconds, iterations, x } = solveModel(ipopt, model, options, best?.seconds ?? Number(limit));
  if (status === "failed") return best;
  if (status === "stopped") return best ?? { options, seconds, iterations };
  return best?.cost !== undefined && best.seconds <= seconds
    ? best
    : { options, seconds, iterations, cost: costOf(model, x) };
}

let best = optionSets.reduce(faster, null);
for (let run = 1; best?.cost !== undefined && isWorthRepeating(run * best.seconds); run++) {
  best = faster(best, best.options);
}
console.log(JSON.stringify(best));
