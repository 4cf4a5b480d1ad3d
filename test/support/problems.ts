import { InputError } from "../../lib/case/input-error.js";

/** The problems for which an action refuses its input, as "place: cause"; none if it accepts it. */
export function problemsOf(action) {
  try {
    action();
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map(({ place, cause }) => `${place}: ${cause}`);
  }
}
