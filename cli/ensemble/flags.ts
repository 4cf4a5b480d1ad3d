import { type Command, InvalidArgumentError, Option } from "commander";
import type { InflowYears } from "../../lib/planning/study/scenarios.js";
import type { Language } from "../../lib/report/language.js";
import { languageOption, positiveInteger } from "../arguments.js";
import type { RunFlags } from "../run-flags.js";

export interface EnsembleFlags extends RunFlags {
  inflowYears?: InflowYears;
  threads?: number;
  out?: string;
  report?: string;
  language?: Language;
}

/** The options that studies and backtests share. `alternatives` are the flags that take the place of inflow years. */
export function withEnsembleFlags(command: Command, alternatives: string[] = []): Command {
  const years = new Option(
    "--inflow-years <years>",
    "years of the record, such as 1931-2020 or 1953,2001-2003, or all",
  );
  command.addOption(years.argParser(inflowYears).conflicts(["inflowYear", "inflows", ...alternatives]));
  return withFleetFlags(command)
    .option("-o, --out <file>", "write the result as JSON; - is standard output")
    .option("--report <file>", "write the report, one HTML file that works offline")
    .addOption(languageOption());
}

/** Where the work is done: in this machine's threads, or by the services. */
export function withFleetFlags(command: Command): Command {
  const threads = new Option("--threads <count>", "use at most this many threads (default: one a core)");
  return command
    .addOption(threads.argParser(positiveInteger).conflicts("server"))
    .option("--server <host:port>", "run on the services' solvers, with the token in JUSANTE_TOKEN")
    .option("--tls", "use TLS with the server, as is always done when JUSANTE_TLS_CA names an authority's file");
}

function inflowYears(text: string): InflowYears {
  if (text === "all") return text;
  return text.split(",").flatMap((part) => {
    const [, first, last = first] = /^\s*(\d{4})(?:[-–](\d{4}))?\s*$/.exec(part) ?? [];
    if (first === undefined) throw new InvalidArgumentError("It must be all, or years and ranges: 1953,2001-2003.");
    if (last < first) throw new InvalidArgumentError(`The range ${part} runs backwards.`);
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, offset) => Number(first) + offset);
  });
}
