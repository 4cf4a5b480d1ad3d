// Times one cold study or hedge, and prints a ThreadTiming. It is JavaScript, since every thread would load tsx too.
import { createHash } from "node:crypto";
import { hedge, loadCase, runStudy, yearScenarios } from "../../dist/lib/index.js";

const [kind, deck] = process.argv.slice(2);
const options = JSON.parse(process.argv[4]);
const { case: input } = await loadCase(deck, kind === "study" ? { months: 12 } : {});

const started = performance.now();
const result = await (kind === "study" ? runStudy(input, yearScenarios(input, "all"), options) : hedge(input, options));
const whole = (performance.now() - started) / 1000;

const figures = JSON.stringify(result, (field, value) => (field.endsWith("Seconds") ? undefined : value));
console.log(
  JSON.stringify({
    seconds: { "The whole call": whole, ...(kind === "hedge" && { "The tree's solve": result.solveSeconds }) },
    isOptimal: (result.members ?? [result]).every(({ status }) => status === "optimal"),
    digest: createHash("sha256").update(figures).digest("hex"),
  }),
);
