// A command's code is loaded only when it runs, so that none pays for another's dependencies.
import { type Command, Option } from "commander";
import {
  languageOption,
  positiveInteger,
  wholeNumber,
  withInput,
  withLimitFlags,
  withSolverFlags,
} from "../arguments.js";
import { withBacktestFlags } from "../ensemble/backtest-flags.js";
import { withEnsembleFlags, withFleetFlags } from "../ensemble/flags.js";
import { DRAW_FLAGS, scenariosOption, withDrawFlags, withHedgeFlags } from "../hedge/flags.js";
import { withRunFlags } from "../run-flags.js";

/** The commands that need no server, in the order of the help. */
export function registerLocal(program: Command): void {
  registerHedge(program);
  registerSolve(program);
  registerValidate(program);
  registerImport(program);
  registerExport(program);
  registerReport(program);
  registerSimulate(program);
  registerScenarios(program);
  registerStudy(program);
  registerBacktest(program);
  registerCompare(program);
  registerUp(program);
}

function registerHedge(program: Command): void {
  const command = withInput(
    withHedgeFlags(program.command("hedge")),
    "the hedge's horizon (default: to the end of a dry season, 13 to 24; with --scenarios, the case's, or on a deck the table's)",
  );
  withRunFlags(withFleetFlags(withLimitFlags(command)))
    .description("find one decision for this month that holds against many scenarios of inflows")
    .option("-o, --out <file>", "write the hedge as JSON; - is standard output")
    .option("--report <file>", "write the report, one HTML file that works offline")
    .addOption(languageOption())
    .option("-v, --verbose", "show a line for each iteration, on standard error")
    .action(async (path, flags) => (await import("./hedge.js")).hedgeCommand(path, flags));
}

function registerSolve(program: Command): void {
  withSolverFlags(withInput(program.command("solve")))
    .description("find the least-cost plan for a case, and print a summary")
    .option("-o, --out <file>", "write the plan as JSON; - is standard output")
    .option("--report <file>", "write the report, one HTML file that works offline")
    .addOption(languageOption())
    .option("-v, --verbose", "show a line for each iteration, on standard error")
    .action(async (path, flags) => (await import("./solve.js")).solveCommand(path, flags));
}

function registerValidate(program: Command): void {
  withInput(program.command("validate"))
    .description("check a case without solving it")
    .action(async (path, flags) => (await import("./validate.js")).validateCommand(path, flags));
}

function registerImport(program: Command): void {
  withInput(program.command("import"))
    .description("turn a NEWAVE deck or a workbook into a case, and say what was left out")
    .option("-o, --out <file>", "write the case as JSON; - is standard output")
    .action(async (path, flags) => (await import("./import.js")).importCommand(path, flags));
}

function registerExport(program: Command): void {
  const command = withInput(program.command("export"))
    .description("write a hedge, plan, study or backtest as tables, or a case as a workbook to edit and solve")
    .requiredOption(
      "-o, --out <path>",
      "an .xlsx file, or a new folder for CSV files; for results also .zip, .csv, .parquet or -",
    )
    .option("--table <name>", "only this table of a result, as .csv, .parquet and - need")
    .option("--parquet", "fill the folder or the .zip with Parquet files in place of CSV")
    .addOption(new Option("--dialect <name>", "the CSV dialect for a result").choices(["standard", "brazil"]))
    .option("--natural-inflows", "write a case's natural inflows in place of incremental ones")
    .action(async (path, flags) => (await import("./export.js")).exportCommand(path, flags));
  command.registeredArguments[0].description += ", or a saved hedge, plan, study or backtest";
}

function registerReport(program: Command): void {
  program
    .command("report")
    .description("turn a saved hedge, plan, study or backtest into one HTML file that works offline")
    .argument("<result>", "a JSON file from hedge, solve, simulate, study or backtest")
    .option("-o, --out <file>", "where to write it; beside the result by default")
    .option("--case <file>", "the case of a plan that was saved without it")
    .addOption(languageOption())
    .action(async (path, flags) => (await import("./report.js")).reportCommand(path, flags));
}

function registerSimulate(program: Command): void {
  withInput(program.command("simulate"))
    .argument("<schedule>", "a plan (JSON), or a table (CSV or xlsx) of turbined and spilled flows in m³/s")
    .description("run a given schedule of releases under a case's inflows, and price it")
    .option("-o, --out <file>", "write the simulated plan as JSON; - is standard output")
    .action(async (path, schedule, flags) => (await import("./simulate.js")).simulateCommand(path, schedule, flags));
}

function registerScenarios(program: Command): void {
  withInput(withDrawFlags(program.command("scenarios")), "how many months to draw (default: as a hedge)")
    .description("write the scenarios of inflows that a hedge would draw, as a table for --scenarios")
    .requiredOption("-o, --out <file>", "a .csv or .xlsx file; - is standard output")
    .addOption(new Option("--dialect <name>", "the CSV dialect").choices(["standard", "brazil"]))
    .action(async (path, flags) => (await import("./scenarios.js")).scenariosCommand(path, flags));
}

function registerStudy(program: Command): void {
  const command = withDrawFlags(program.command("study").addOption(scenariosOption()));
  withRunFlags(withSolverFlags(withInput(withEnsembleFlags(command, ["scenarios", ...DRAW_FLAGS]))))
    .description("plan a case once for each scenario of inflows, and report means, percentiles and the risk of deficit")
    .action(async (path, flags) => (await import("./study.js")).studyCommand(path, flags));
}

function registerBacktest(program: Command): void {
  withRunFlags(withSolverFlags(withEnsembleFlags(withInput(withBacktestFlags(program.command("backtest"))))))
    .description("replan month by month through past years' inflows, and compare what each policy really costs")
    .action(async (path, flags) => (await import("./backtest.js")).backtestCommand(path, flags));
}

function registerCompare(program: Command): void {
  program
    .command("compare")
    .description("show what moved between two saved plans or hedges, largest first")
    .argument("<a>", "the plan or hedge to compare from")
    .argument("<b>", "the plan or hedge to compare to")
    .option("--top <count>", "how many moves to print", positiveInteger, 15)
    .option("--report <file>", "also write the comparison as one HTML file that works offline")
    .addOption(languageOption())
    .action(async (a, b, flags) => (await import("./compare.js")).compareCommand(a, b, flags));
}

function registerUp(program: Command): void {
  program
    .command("up")
    .description("run the services, NATS and MongoDB on this machine, until Ctrl-C")
    .option("--data-dir <folder>", "where cases, plans and logs are kept (default: ~/.local/share/jusante)")
    .addOption(new Option("--host <address>", "where clients connect").env("JUSANTE_HOST").default("127.0.0.1"))
    .option("--port <port>", "the clients' port; 0 takes a free one", wholeNumber(0, 65_535), 7420)
    .option("--console-port <port>", "the web console's port (default: the one after --port)", wholeNumber(0, 65_535))
    .option("--solvers <count>", "how many solver processes to run", wholeNumber(1, 256), 1)
    .option("--nats-port <port>", "the port of its own NATS server (default: a free one)", wholeNumber(0, 65_535))
    .addOption(new Option("--nats-url <url>", "use this NATS server").env("JUSANTE_NATS_URL").conflicts("natsPort"))
    .addOption(new Option("--mongo-url <url>", "use this MongoDB server").env("JUSANTE_MONGO_URL"))
    .action(async (flags) => (await import("./up.js")).upCommand(flags));

  program
    .command("restore")
    .description("verify a backup, and fill an empty data folder or database from it")
    .argument("<file>", "what jusante backup wrote")
    .option("--data-dir <folder>", "the data folder for jusante up (default: ~/.local/share/jusante)")
    .addOption(new Option("--mongo-url <url>", "fill this database").env("JUSANTE_MONGO_URL").conflicts("dataDir"))
    .option("--verify-only", "check the file, and write nothing")
    .action(async (path, flags) => (await import("./restore.js")).restoreCommand(path, flags));
}
