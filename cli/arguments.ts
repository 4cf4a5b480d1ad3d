import { type Command, InvalidArgumentError, Option } from "commander";
import { SIZE_LIMITS } from "../lib/case/size-limits.js";
import type { LoadOptions } from "../lib/formats/loading/options.js";
import type { SolveOptions } from "../lib/optimise/solve.js";
import { LANGUAGES } from "../lib/report/language.js";

export interface LimitFlags {
  timeLimit?: number;
  iterationLimit?: number;
}

export interface SolverFlags extends LimitFlags {
  method: SolveOptions["method"];
}

export function withSolverFlags(command: Command): Command {
  const method = new Option("--method <name>", "the solver's rules").choices(["default", "thesis"]).default("default");
  return withLimitFlags(command.addOption(method));
}

export function withLimitFlags(command: Command): Command {
  return command
    .option("--time-limit <seconds>", "stop after this long (default: no limit)", positiveNumber)
    .option("--iteration-limit <count>", "stop after this many iterations (default: 1000)", positiveInteger);
}

export type InputFlags = LoadOptions<string> & { readonly notes?: boolean };

/** The argument and options of a command that reads any input. */
export function withInput(command: Command, months?: string): Command {
  return withUpdateFlags(command, months)
    .argument("<case>", "a case (JSON), a workbook (xlsx, xls, ods or CSV folder) or a NEWAVE deck (folder or zip)")
    .option("--deck <name>", "which deck, where the input holds several")
    .option("--physical-only", "take a deck's physical system alone, without load levels or operating limits");
}

export function withUpdateFlags(command: Command, months = "keep only the first months (default: all)"): Command {
  command
    .option("--months <count>", months, positiveInteger)
    .option(
      "--level-months <count>",
      "only the first months have load levels; 0 for none",
      wholeNumber(0, SIZE_LIMITS.months),
    )
    .option("--inflow-year <year|mean>", "take the inflows from the record (a deck's default: mean)", inflowYear)
    .option(
      "--final-storage <initial|percent>",
      "the least that reservoirs end with (a deck's default: initial)",
      finalStorage,
    );
  return withTableFlags(command).option("--notes", "list all that was left out or changed, in place of the short list");
}

export function withTableFlags(command: Command): Command {
  return command
    .option("--inflows <table>", "a table of inflows in m³/s, or a file of flows from ONS or ANA")
    .addOption(new Option("--inflow-kind <kind>", "what that table holds").choices(["natural", "incremental"]))
    .option(
      "--volumes <table>",
      "a table of initial volumes, in hm³ or % of the useful volume, or ONS's or ANA's daily file",
    )
    .option("--demand <table>", "a table of demand in MW, or ONS's daily or monthly load");
}

export const languageOption = () =>
  new Option("--language <code>", "the language that the page opens in; en by default").choices(LANGUAGES);

function inflowYear(text: string): InputFlags["inflowYear"] {
  if (text === "mean") return text;
  if (/^\d{4}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a year of four digits, or mean.");
}

export function finalStorage(text: string): InputFlags["finalStorage"] {
  if (text === "initial") return text;
  if (/^\d+(\.\d+)?%?$/.test(text) && Number.parseFloat(text) <= 100) return Number.parseFloat(text);
  throw new InvalidArgumentError("It must be initial, or a percentage from 0 to 100.");
}

export function solveOptionsOf({ method, timeLimit, iterationLimit }: SolverFlags): SolveOptions {
  return { method, timeLimitSeconds: timeLimit, iterationLimit };
}

export function positiveNumber(text: string): number {
  if (Number.isFinite(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number above 0.");
}

export function positiveInteger(text: string): number {
  if (Number.isSafeInteger(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a whole number above 0.");
}

/** One that fits a message's field. */
export function smallInteger(text: string): number {
  if (positiveInteger(text) < 2 ** 32) return Number(text);
  throw new InvalidArgumentError("It is too large.");
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}
