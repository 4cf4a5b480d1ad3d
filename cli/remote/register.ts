import { type Command, Option } from "commander";
import { RUN_KINDS, RUN_STATES } from "../../lib/contracts/run-states.js";
import {
  finalStorage,
  positiveInteger,
  positiveNumber,
  smallInteger,
  withInput,
  withSolverFlags,
  withTableFlags,
  withUpdateFlags,
} from "../arguments.js";
import { withHedgeChoices } from "../hedge/flags.js";
import { addLabel, keyOption, withRunFlags } from "../run-flags.js";

const OUT_PLAN = [
  "-o, --out <file>",
  "write the hedge, plan, study or backtest as JSON; - is standard output",
] as const;
const VERBOSE = ["-v, --verbose", "show a line for each iteration, on standard error"] as const;
const JSON_FLAG = ["--json", "print JSON, as protobuf maps it"] as const;
const LIMIT = ["--limit <count>", "show at most this many", positiveInteger, 50] as const;
const RUN = ["<run>", "a run's id, or its last 8 or more digits"] as const;

/** The commands that talk to the services. */
export function registerRemote(program: Command): void {
  withRunFlags(
    withSolverFlags(withInput(remote(program, "submit", "plan a case on the services, and print the id of its run"))),
  )
    .option("--wait", "wait for the plan, and end as solve does")
    .addOption(new Option(...OUT_PLAN).implies({ wait: true }))
    .addOption(new Option(...VERBOSE).implies({ wait: true }))
    .action(async (path, flags) => (await import("./submit.js")).submitCommand(path, flags));

  remote(program, "status", "show how the services are doing, and exit with 1 if something is wrong")
    .option(...JSON_FLAG)
    .action(async (flags) => (await import("./status.js")).statusCommand(flags));

  const runs = program.command("runs").description("list, show, watch, cancel and fetch the services' runs");
  const runCommands = () => import("./runs.js");
  remote(runs, "list", "list runs, newest first")
    .option("--case-id <id>", "only the runs of this case")
    .addOption(new Option("--state <state>", "only the runs in this state").choices(RUN_STATES))
    .addOption(new Option("--kind <kind>", "only the runs of this kind").choices(RUN_KINDS))
    .option("--schedule <name>", "only the replans of this schedule")
    .option("--submitted-by <name>", "only the runs of the token with this name")
    .option("--idempotency-key <key>", "only the run that was submitted with this key")
    .option("--label <key=value>", "only the runs with this label; may be repeated", addLabel)
    .option(...LIMIT)
    .option(...JSON_FLAG)
    .action(async (flags) => (await runCommands()).listCommand(flags));
  remote(runs, "show", "show what is recorded of a run")
    .argument(...RUN)
    .option(...JSON_FLAG)
    .action(async (id, flags) => (await runCommands()).showCommand(id, flags));
  remote(runs, "watch", "follow a run's states and iterations, and end as solve does")
    .argument(...RUN)
    .option(...OUT_PLAN)
    .action(async (id, flags) => (await runCommands()).watchCommand(id, flags));
  remote(runs, "cancel", "cancel a run that has not ended")
    .argument(...RUN)
    .action(async (id, flags) => (await runCommands()).cancelCommand(id, flags));
  remote(runs, "fetch", "get the result of a run that has ended, and end as solve does")
    .argument(...RUN)
    .option(...OUT_PLAN)
    .action(async (id, flags) => (await runCommands()).fetchCommand(id, flags));

  const cases = program.command("cases").description("store, list, get and update the services' cases");
  withInput(remote(cases, "add", "store an input as the next version of a case, without solving it"))
    .requiredOption("--case-id <id>", "the case's id")
    .addOption(keyOption())
    .action(async (path, flags) => (await import("./cases.js")).addCommand(path, flags));
  remote(cases, "list", "list versions of cases, newest first")
    .option("--case-id <id>", "only the versions of this case")
    .option(...LIMIT)
    .option(...JSON_FLAG)
    .action(async (flags) => (await import("./cases.js")).listCommand(flags));
  remote(cases, "get", "get a stored case")
    .argument("<case-id>", "a case's id")
    .argument("[version]", "its version (default: the latest)", smallInteger)
    .option("-o, --out <file>", "write the case as JSON; - is standard output", "-")
    .action(async (id, version, flags) => (await import("./cases.js")).getCommand(id, version, flags));
  withUpdateFlags(remote(cases, "update", "apply tables to a stored case, and store the result as its next version"))
    .argument("<case-id>", "a case's id")
    .argument("[version]", "the version to start from (default: the latest)", smallInteger)
    .addOption(keyOption())
    .action(async (id, version, flags) => (await import("./cases.js")).updateCommand(id, version, flags));

  registerSchedules(program);
  registerRetention(program, runs, cases);

  remote(program, "backup", "copy the services' cases, runs and schedules to a file, while they run")
    .argument("<file>", "where to write it")
    .action(async (path, flags) => (await import("./backup.js")).backupCommand(path, flags));
}

function registerRetention(program: Command, runs: Command, cases: Command): void {
  const commands = () => import("./retention.js");
  for (const [name, description] of [
    ["delete", "delete a run that has ended, for good"],
    ["pin", "keep a run from being deleted"],
    ["unpin", "let a run be deleted again"],
  ] as const) {
    remote(runs, name, description)
      .argument(...RUN)
      .action(async (id, flags) => (await commands()).runCommand(`${name}Run`, id, flags));
  }
  remote(cases, "delete", "delete a case or one of its versions, for good")
    .argument("<case-id>", "a case's id")
    .argument("[version]", "the version to delete (default: all)", smallInteger)
    .action(async (id, version, flags) => (await commands()).deleteCaseCommand(id, version, flags));
  const retention = program.command("retention").description("delete the services' old runs");
  remote(retention, "apply", "delete the runs older than a rule allows, and the blobs that nothing uses")
    .option("--days <days>", "delete runs that ended longer ago (default: the services' rule)", positiveNumber)
    .option("--dry-run", "delete nothing, and tell what would be deleted")
    .option(...JSON_FLAG)
    .action(async (flags) => (await commands()).applyCommand(flags));
}

function registerSchedules(program: Command): void {
  const schedules = program.command("schedules").description("replan a case on time, and on new data");
  const commands = () => import("./schedules.js");
  const named = (name: string, description: string) =>
    remote(schedules, name, description).argument("<name>", "the schedule's name");
  const create = named("create", "create a schedule").option(
    "--hedge",
    "hedge at each replan, with the five options below",
  );
  withSolverFlags(withHedgeChoices(create))
    .requiredOption("--case-id <id>", "the stored case, whose latest version each replan takes")
    .requiredOption("--cron <expression>", 'minute, hour, day, month and day of the week, such as "0 2 * * *"')
    .requiredOption("--time-zone <name>", "such as America/Sao_Paulo or UTC")
    .option("--on-data", "also replan on a forecast, observations or a new version of the case")
    .option(
      "--months <count>",
      "plan at most this many months (default: to the case's end, or as a hedge does)",
      smallInteger,
    )
    .option(
      "--final-storage <initial|percent>",
      "the least that reservoirs end with (default: the case's)",
      finalStorage,
    )
    .action(async (name, flags) => (await commands()).createCommand(name, flags));
  remote(schedules, "list", "list schedules, newest first")
    .option("--case-id <id>", "only the schedules of this case")
    .option(...LIMIT)
    .option(...JSON_FLAG)
    .action(async (flags) => (await commands()).listCommand(flags));
  named("show", "show a schedule, its last run and what that changed")
    .option(...JSON_FLAG)
    .action(async (name, flags) => (await commands()).showCommand(name, flags));
  named("pause", "stop replanning on time and on data").action(async (name, flags) =>
    (await commands()).pauseCommand(name, flags),
  );
  named("resume", "go on from the next time").action(async (name, flags) =>
    (await commands()).resumeCommand(name, flags),
  );
  named("trigger", "replan now, or once the last run has ended")
    .option("--wait", "wait for the plan, and end as solve does")
    .addOption(new Option(...OUT_PLAN).implies({ wait: true }))
    .addOption(keyOption())
    .action(async (name, flags) => (await commands()).triggerCommand(name, flags));
  named("delete", "delete a schedule; its runs stay").action(async (name, flags) =>
    (await commands()).deleteCommand(name, flags),
  );
  withTableFlags(remote(schedules, "send", "send a forecast or observations, for every later replan of a case"))
    .argument("<case-id>", "a case's id")
    .addOption(keyOption())
    .action(async (caseId, flags) => (await commands()).sendCommand(caseId, flags));
}

function remote(parent: Command, name: string, description: string): Command {
  const server = new Option("--server <host:port>", "the services' address").env("JUSANTE_SERVER");
  return parent
    .command(name)
    .description(description)
    .addOption(server.makeOptionMandatory())
    .option("--tls", "use TLS, as is always done when JUSANTE_TLS_CA names an authority's file")
    .addHelpText("after", "\nThe token, if the server wants one, is read from JUSANTE_TOKEN.");
}
