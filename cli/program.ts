import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../lib/case/input-error.js";
import { registerLocal } from "./commands/register.js";
import { EXIT } from "./exit-codes.js";
import { registerRemote } from "./remote/register.js";
import { count } from "./terminal/format.js";
import { print } from "./terminal/print.js";

const { version } = createRequire(import.meta.url)("jusante/package.json");

const program = new Command("jusante")
  .description("Plan a hydrothermal grid month by month, at least cost.")
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (message) => print(process.stderr, message.trimEnd().split("\n")) })
  .showHelpAfterError("Add --help for usage.")
  .addHelpText("afterAll", "\nExit codes: 0 optimal or valid, 1 not converged or failed, 2 bad input, 3 infeasible.");

registerLocal(program);
registerRemote(program);

function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (error instanceof InputError) {
    const problems = error.problems.map(({ place, cause }) => `  ${place}: ${cause}`);
    print(process.stderr, [`error: ${count(problems.length, "problem")} with the input`, ...problems]);
    return EXIT.badInput;
  }
  print(process.stderr, [`error: ${error instanceof Error ? error.message : error}`]);
  return EXIT.failure;
}

/** Runs the command that these words name, and sets the exit code. */
export async function run(words: readonly string[]): Promise<void> {
  // A reader that leaves early, as `head` does, is no failure; a full disk is.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exit(reportFailure(new Error(`standard output: ${error.message}`)));
  });
  // Losing the messages must not lose the plan.
  process.stderr.on("error", () => {});

  try {
    await program.parseAsync(words, { from: "user" });
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
