import { InputError } from "../case/input-error.js";
import type { SolveOptions } from "../optimise/solve.js";
import { methods } from "./enums.js";
import { Method, type RunOptions as OptionsMessage } from "./generated/jusante/v1/run.js";

/** The options of a solve that can be stored and sent. */
export type RunOptions = Pick<SolveOptions, "method" | "timeLimitSeconds" | "iterationLimit">;

export const LARGEST_UINT32 = 2 ** 32 - 1;

export function optionsToMessage({ method = "default", timeLimitSeconds, iterationLimit }: RunOptions): OptionsMessage {
  return {
    method: methods.toCode(method),
    timeLimitSeconds,
    iterationLimit: iterationLimit && Math.min(iterationLimit, LARGEST_UINT32),
  };
}

/**
 * Always names the method, and leaves out the limits that are absent.
 * @throws {InputError} if the method is unknown.
 */
export function optionsFromMessage(message: OptionsMessage | undefined): RunOptions {
  const { method: code, timeLimitSeconds, iterationLimit } = message ?? { method: Method.UNSPECIFIED };
  const method = code === Method.UNSPECIFIED ? "default" : methods.find(code);
  if (method === undefined) throw new InputError([{ place: "method", cause: `${code} is not a known method` }]);
  return {
    method,
    ...(timeLimitSeconds !== undefined && { timeLimitSeconds }),
    ...(iterationLimit !== undefined && { iterationLimit }),
  };
}
