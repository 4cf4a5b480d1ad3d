import { printable } from "./printable.js";

/** One thing wrong with an input. */
export interface InputProblem {
  /** Where, such as `hydroPlants[3] (furnas).minVolume, 2009-01` or `line 4, column 12`. */
  readonly place: string;
  /** What is wrong there, in words. */
  readonly cause: string;
}

/** Input that cannot be used. The message has one line for each problem, and is safe to print on a terminal. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly InputProblem[];

  constructor(problems: readonly InputProblem[]) {
    super(problems.map(({ place, cause }) => printable(`${place}: ${cause}`)).join("\n"));
    this.problems = problems;
  }
}
