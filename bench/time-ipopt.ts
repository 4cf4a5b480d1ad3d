// Times Ipopt on one case's program with each set of options, and prints an IpoptMeasurement.
import { readCase } from "../lib/formats/case-file.js";
import { buildModel } from "../lib/model/model.js";
import { loadIpopt } from "./ipopt/binding.js";
import { OPTION_SETS } from "./ipopt/options.js";
import { costOf, solveModel } from "./ipopt/solve-model.js";
import { type IpoptMeasurement, isWorthRepeating } from "./measurement.js";

const TIME_LIMIT_SECONDS = 300;

const [caseFile, library] = process.argv.slice(2);
const ipopt = loadIpopt(library);
const model = buildModel(await readCase(caseFile), undefined, { presolve: false });

function faster(best: IpoptMeasurement, options: string): IpoptMeasurement {
  const limit = best?.seconds ?? TIME_LIMIT_SECONDS;
  const run = solveModel(ipopt, model, options, limit);
  if (!run.converged || run.seconds >= limit) return best;
  return { options, seconds: run.seconds, iterations: run.iterations, cost: costOf(model, run.x) };
}

let best = Object.keys(OPTION_SETS).reduce(faster, null);
for (let run = 1; best && isWorthRepeating(run * best.seconds); run++) {
  best = faster(best, best.options);
}
console.log(JSON.stringify(best));
