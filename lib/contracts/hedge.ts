import type { Case } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import { withLevelMonths } from "../formats/loading/adjust-case.js";
import type { HedgeSettings } from "../planning/hedge/options.js";
import { endings, scenarioModels, type Vocabulary } from "./enums.js";
import { HedgeSettings as SettingsMessage } from "./generated/jusante/v1/hedge.js";
import { LARGEST_UINT32, type RunOptions } from "./options.js";
import { riskFromMessage, scenarioFromMessage, scenarioToMessage } from "./order.js";
import { merge, split } from "./parts.js";

/** A hedge's settings without the limits of its solve, which are the run's options. */
export type HedgeRequest = Omit<HedgeSettings, keyof RunOptions> & { readonly levelMonths?: number };

/** @throws {InputError} if load levels are asked of a case that has none. */
export function hedgedCase(stored: Case, { levelMonths }: HedgeRequest): Case {
  return levelMonths === undefined ? stored : withLevelMonths(stored, levelMonths);
}

export function hedgeToMessage(request: HedgeRequest): SettingsMessage {
  const { scenarios = [], scenarioModel, scenarioCount, seed, months, levelMonths, risk, ending } = request;
  // An empty list would arrive as none, and have scenarios drawn.
  if (request.scenarios?.length === 0) throw new InputError([{ place: "scenarios", cause: "must hold at least one" }]);
  return SettingsMessage.create({
    scenarios: scenarios.map(scenarioToMessage),
    scenarioModel: scenarioModel && scenarioModels.toCode(scenarioModel),
    ending: ending && endings.toCode(ending),
    scenarioCount: scenarioCount && Math.min(scenarioCount, LARGEST_UINT32),
    ...{ seed, months, levelMonths, risk },
  });
}

/**
 * Leaves out what is absent. Whether the rest fits a case is for `checkHedge` to say.
 * @throws {InputError} for a word that this release does not know.
 */
export function hedgeFromMessage({ scenarios, scenarioModel, ending, risk, ...counts }: SettingsMessage): HedgeRequest {
  const request = {
    scenarios: scenarios.length > 0 ? scenarios.map(scenarioFromMessage) : undefined,
    scenarioModel: wordOf(scenarioModels, scenarioModel, "scenarioModel"),
    ...counts,
    risk: riskFromMessage(risk),
    ending: wordOf(endings, ending, "ending"),
  };
  return Object.fromEntries(Object.entries(request).filter(([, value]) => value !== undefined));
}

/** As messages that each fit in a gRPC call. */
export function hedgeToParts(request: HedgeRequest): SettingsMessage[] {
  return split(hedgeToMessage(request), () => SettingsMessage.create());
}

export function hedgeFromParts(parts: readonly SettingsMessage[]): HedgeRequest {
  return hedgeFromMessage(merge(parts, () => SettingsMessage.create()));
}

/** The settings as an origin records them: in the command line's words, and without the scenarios. */
export function hedgeOptionsOf({ scenarios: _, risk, ...words }: HedgeRequest = {}): object {
  return risk ? { ...words, risk: `${risk.alpha},${risk.lambda}` } : words;
}

/** @throws {InputError} if a hedge cannot be solved with these options. */
export function checkHedgeMethod({ method = "default" }: RunOptions): void {
  if (method !== "default") throw new InputError([{ place: "method", cause: `a hedge cannot use "${method}"` }]);
}

function wordOf<Word extends string, Code extends number>(words: Vocabulary<Word, Code>, code: Code, place: string) {
  const word = words.find(code);
  if (code === 0 || word) return word;
  throw new InputError([{ place, cause: `${code} is not one that this server knows` }]);
}
