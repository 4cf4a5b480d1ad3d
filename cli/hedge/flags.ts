import { type Command, InvalidArgumentError, Option } from "commander";
import type { Risk } from "../../lib/case/case.js";
import {
  DEFAULT_SCENARIO_COUNT,
  DEFAULT_SCENARIO_MODEL,
  type HedgeSettings,
} from "../../lib/planning/hedge/options.js";
import { ENDINGS } from "../../lib/planning/hedge/result.js";
import { SCENARIO_MODELS } from "../../lib/planning/inflows/model.js";
import { type InputFlags, type LimitFlags, positiveInteger, wholeNumber } from "../arguments.js";

export type DrawFlags = Pick<HedgeSettings, "scenarioModel" | "scenarioCount" | "seed">;

export interface HedgeFlags extends InputFlags, LimitFlags, DrawFlags, Pick<HedgeSettings, "risk" | "ending"> {
  scenarios?: string;
}

export const DRAW_FLAGS = ["scenarioModel", "scenarioCount", "seed"];

/** How scenarios are drawn from a case's record. */
export function withDrawFlags(command: Command): Command {
  const model = new Option(
    "--scenario-model <name>",
    `PAR(p)-A, or rescaled years on record; ${DEFAULT_SCENARIO_MODEL} by default`,
  );
  return command
    .addOption(model.choices(SCENARIO_MODELS))
    .option(
      "--scenario-count <count>",
      `how many scenarios to draw (default: ${DEFAULT_SCENARIO_COUNT})`,
      positiveInteger,
    )
    .option("--seed <number>", "the same seed draws the same scenarios (default: 1)", wholeNumber(0, 2 ** 31 - 1));
}

/** The user's own scenarios, in place of drawn ones. */
export const scenariosOption = () =>
  new Option("--scenarios <table>", "a table (CSV or xlsx) of inflows, with a column of scenarios").conflicts(
    DRAW_FLAGS,
  );

/** What a hedge decides on, wherever it runs. */
export const withHedgeFlags = (command: Command): Command => withHedgeChoices(command.addOption(scenariosOption()));

/** The same without scenarios of the user's own, as in a schedule. */
export function withHedgeChoices(command: Command): Command {
  const ending = new Option(
    "--ending <kind>",
    "value the water left by plans of the next years (a deck's default), or as the case does",
  );
  return withDrawFlags(command)
    .addOption(riskOption("such as 0.25,0.35 (default: the case's)"))
    .addOption(ending.choices(ENDINGS));
}

export const riskOption = (detail: string) =>
  new Option("--risk <alpha,lambda>", `give the dearest share alpha the weight lambda, ${detail}`).argParser(risk);

/** All but the table of scenarios, which needs the case to be read. */
export function hedgeSettingsOf(flags: HedgeFlags): HedgeSettings {
  const { scenarioModel, scenarioCount, seed, months, risk, timeLimit, iterationLimit } = flags;
  // A computed ending would take the place of the final storage that was asked for.
  const ending = flags.ending ?? (flags.finalStorage === undefined ? undefined : "case");
  return { scenarioModel, scenarioCount, seed, months, risk, ending, timeLimitSeconds: timeLimit, iterationLimit };
}

function risk(text: string): Risk {
  const parts = text.split(",").map((part) => part.trim());
  if (parts.length !== 2 || !parts.every((part) => /^(\d+\.?\d*|\.\d+) ?%?$/.test(part)))
    throw new InvalidArgumentError("It must be two shares with decimal points, such as 0.25,0.35.");
  const [alpha, lambda] = parts.map(Number.parseFloat);
  if (text.includes("%") || alpha > 1 || lambda > 1) {
    const meant = alpha >= 1 && alpha <= 100 && lambda < 100 && (lambda >= 1 || lambda === 0);
    const advice = meant ? `: write ${alpha / 100},${lambda / 100}` : ", such as 0.25,0.35";
    throw new InvalidArgumentError(`It takes shares from 0 to 1, not percentages${advice}.`);
  }
  if (alpha === 0) throw new InvalidArgumentError("Alpha must be above 0. For the mean cost alone, write 1,0.");
  if (lambda === 1) throw new InvalidArgumentError("Lambda must be below 1, so that every scenario counts.");
  return { alpha, lambda };
}
