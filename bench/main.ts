import { availableParallelism, cpus } from "node:os";
import { Command, Option } from "commander";
import { POLICIES } from "../lib/planning/backtest/result.js";
import { compareCases, compareDeck, type IpoptPartOptions } from "./against-ipopt.js";
import { measureCommand } from "./command.js";
import { measureDiagnosis } from "./diagnosis.js";
import { measureFleet } from "./fleet.js";
import { type FuzzOptions, measureFuzz } from "./fuzz.js";
import { measureGrowth } from "./growth.js";
import { measureHeads } from "./heads.js";
import { type HedgePriceOptions, measureHedgePrices } from "./hedge/prices.js";
import { measureHedgeSpeed } from "./hedge/speed.js";
import { type HedgeSweepOptions, measureHedgeSweep } from "./hedge/sweep.js";
import { OPTION_SETS } from "./ipopt/options.js";
import { measureLevels } from "./levels.js";
import { measureObserved } from "./observed/observed.js";
import { measurePolicies, type PolicyOptions } from "./policies.js";
import { measureQueries } from "./queries/queries.js";
import { measureBacktest } from "./replanning.js";
import { measureServices } from "./services.js";
import { measureSoak, type SoakOptions } from "./soak/measure.js";
import { measureSweep, type SweepOptions } from "./sweep/sweep.js";
import { type GainOptions, measureGain } from "./threads/gain.js";
import { measureUpgrade, type UpgradeOptions } from "./upgrade/upgrade.js";

const program = new Command("npm run bench --").description("Measure Jusante, and print the results as Markdown");

const besideIpopt = (name: string, isDefault = false) =>
  program
    .command(name, { isDefault })
    .option("--only <text>", "take only the problems whose name holds this text", "")
    .addOption(
      new Option("--options <names...>", "the sets of Ipopt's options to try")
        .choices(Object.keys(OPTION_SETS))
        .default(Object.keys(OPTION_SETS), "all"),
    )
    .option("--limit <seconds>", "when to stop a run of Ipopt", Number, 300);

besideIpopt("ipopt", true)
  .description("the solver's speed against Ipopt's (the default)")
  .argument("[folder]", "a folder of cases", "examples")
  .option("--mean <ratio>", "the least geometric mean of the ratios that passes", Number, 0)
  .action((folder: string, options: IpoptPartOptions & { mean: number }) =>
    report(() => compareCases(folder, options)),
  );

besideIpopt("ipopt-deck")
  .description("the same for a deck's plan, with load levels and limits, and for its hedge")
  .argument("<deck>", "a NEWAVE deck, or any case with an inflow record")
  .action((deck: string, options: IpoptPartOptions) => report(() => compareDeck(deck, options)));

program
  .command("command")
  .description("the whole of jusante solve on 12 months of a deck's physical system, beside a release's")
  .argument("<deck>", "a NEWAVE deck")
  .argument("[release]", "a commit to build, or the folder of a built release", "e585258")
  .option("--rounds <count>", "how often to run each", Number, 15)
  .action((deck: string, release: string, { rounds }: { rounds: number }) =>
    report(() => measureCommand(deck, release, rounds)),
  );

program
  .command("diagnosis")
  .description("whether a fault planted in a feasible case is the first that the diagnosis names")
  .action(() => report(measureDiagnosis));

program
  .command("fuzz")
  .description("whether every damaged file is read or refused, quickly and within a cap on memory")
  .option("--seeds <count>", "how many damaged copies to make of each file", Number, 60)
  .option("--first-seed <seed>", "where the seeds start", Number, 1)
  .option("--only <text>", "take only the files whose name holds this text", "")
  .action((options: FuzzOptions) => report(() => measureFuzz(options)));

program
  .command("growth")
  .description("an iteration's time and the peak memory at ten times the usual size")
  .action(() => report(measureGrowth));

program
  .command("sweep")
  .description("whether every year on record converges, from full and from nearly empty reservoirs")
  .argument("<folder>", "a folder of NEWAVE decks")
  .option("--checker <program>", "run on each case and plan file; it must exit with 0")
  .option("--physical-only", "leave out the decks' load levels and operating limits")
  .option("--sample <count>", "how many of the cases Ipopt solves too", Number, 30)
  .action((folder: string, options: SweepOptions) => report(() => measureSweep(folder, options)));

program
  .command("levels")
  .description("a plan with load levels and limits beside the physical system alone, over 12 months and up to 60")
  .argument("<deck>", "a NEWAVE deck")
  .action((deck: string) => report(() => measureLevels(deck)));

program
  .command("heads")
  .description("the error in a deck's net heads, against observed levels")
  .argument("<deck>", "a folder with a NEWAVE deck")
  .argument("<observations>", "a CSV file of monthly levels and flows by plant")
  .action((deck: string, observations: string) => report(() => measureHeads(deck, observations)));

program
  .command("observed")
  .description("a deck's stored energy beside ONS's, over a year of the inflows and hydro generation that came")
  .argument("<deck>", "a folder with a NEWAVE deck")
  .argument("<folder>", "a folder with plants-monthly.csv and subsystems-monthly.csv")
  .action((deck: string, folder: string) => report(() => measureObserved(deck, folder)));

program
  .command("hedge")
  .description("hedges of several sizes beside their scenarios solved apart, and their memory")
  .argument("<deck>", "a NEWAVE deck, or any case with an inflow record")
  .option("--sizes <sizes>", "scenarios by months", "30x12,40x24,300x12")
  .action((deck: string, { sizes }: { sizes: string }) => report(() => measureHedgeSpeed(deck, sizes)));

program
  .command("hedge-threads")
  .description("one hedge on one thread and on two, beside two bare processes")
  .argument("<deck>", "a NEWAVE deck, or any case with an inflow record")
  .option("--scenario-count <count>", "30 by default", Number)
  .option("--months <count>", "the hedge's own horizon by default", Number)
  .option("--rounds <count>", "how often to time each", Number, 3)
  .action((deck: string, options: GainOptions) => report(() => measureGain("hedge", deck, options)));

program
  .command("hedge-sweep")
  .description("whether every deck's hedges converge, from any storage and with or without CVaR")
  .argument("<folder>", "a folder of NEWAVE decks")
  .option("--checker <program>", "run on each case and hedge file; it must exit with 0")
  .option("--seeds <count>", "how many sets of scenarios to draw for each deck", Number, 5)
  .action((folder: string, options: HedgeSweepOptions) => report(() => measureHedgeSweep(folder, options)));

program
  .command("hedge-prices")
  .description("each deck's hedged price beside the published ones, with longer horizons and on other seeds")
  .argument("<folder>", "a folder of NEWAVE decks")
  .argument("<published>", "a CSV file of prices, with the columns month, subsystem, value and kind")
  .option("--only <text>", "take only the decks whose name holds this text", "")
  .option(
    "--longer <months>",
    "the months to add to the horizon, such as 3,6",
    (text) => text.split(",").filter(Boolean).map(Number),
    Array.from({ length: 11 }, (_, index) => index + 1),
  )
  .option("--seeds <count>", "how many sets of scenarios to draw for each deck", Number, 3)
  .action((folder: string, published: string, options: HedgePriceOptions) =>
    report(() => measureHedgePrices(folder, published, options)),
  );

program
  .command("services")
  .description("what the services add to a solve, and their memory over 1,000 runs")
  .action(() => report(measureServices));

program
  .command("queries")
  .description("how much of a large store each query reads, beside what it returns")
  .option("--runs <count>", "how many runs to store", Number, 100_000)
  .action(({ runs }: { runs: number }) => report(() => measureQueries(runs)));

program
  .command("study")
  .description("a study of every year on record, 12 months long, on one thread and on two, beside two bare processes")
  .argument("<deck>", "a NEWAVE deck, or any case with an inflow record")
  .option("--rounds <count>", "how often to time each", Number, 3)
  .action((deck: string, options: GainOptions) => report(() => measureGain("study", deck, options)));

program
  .command("backtest")
  .description("a 60-month backtest with each forecaster")
  .argument("<deck>", "a NEWAVE deck, or any case with an inflow record")
  .action((deck: string) => report(() => measureBacktest(deck)));

program
  .command("policies")
  .description("the policies side by side, over 36 months from each of twelve years")
  .argument("<deck>", "a NEWAVE deck, or any case with an inflow record")
  .option("--policies <names>", "such as conditioned,hedge", (text) => text.split(","), [...POLICIES] as string[])
  .option("--years <years>", "other start years, such as 1950,1987", (text) => text.split(",").map(Number))
  .option("--scenario-count <count>", "in each hedge", Number, 10)
  .option("--scenario-model <model>", "years or parpa")
  .option("--look-ahead <months>", "the least months in a plan", Number)
  .option("--threads <count>", "one a core by default", Number)
  .option("--out <file>", "where to write the backtest")
  .action((deck: string, options: PolicyOptions) => report(() => measurePolicies(deck, options)));

program
  .command("fleet")
  .description("a study's throughput on one solver and on two, and on the bus and store alone")
  .argument("<deck>", "a NEWAVE deck, or any case with an inflow record")
  .action((deck: string) => report(() => measureFleet(deck)));

program
  .command("upgrade")
  .description("whether a release's data folder opens whole, and what that release reads of it afterwards")
  .argument("[release]", "a commit to build, or the folder of a built release", "e585258")
  .option("--sample <file>", "keep a backup of what the release wrote")
  .action((release: string, options: UpgradeOptions) => report(() => measureUpgrade(release, options)));

program
  .command("soak")
  .description("whether replicated servers keep every run through kills, freezes, partitions and full disks")
  .option("--runs <count>", "how many runs to submit", Number, 5000)
  .option("--rounds <count>", "how often to strike with every kind of fault", Number, 4)
  .option("--seed <seed>", "draws the faults and the users' habits", Number, 1)
  .option("--log <file>", "where to append the faults and the log of every process")
  .action((options: SoakOptions) => report(() => measureSoak(options)));

/** A part prints its figures and returns the targets that it missed. */
async function report(part: () => Promise<string[]>): Promise<void> {
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
  const misses = await part().catch((error: Error) => [error.message]);
  for (const miss of misses) console.error(`Failed: ${miss}`);
  process.exitCode = misses.length > 0 ? 1 : 0;
}

await program.parseAsync();
