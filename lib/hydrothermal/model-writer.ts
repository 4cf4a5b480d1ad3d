import type { FirstGuess } from "./first-guess.js";
import type { Grid } from "./grid.js";
import type { LimitWriter } from "./limits.js";
import type { ProgramBuilder } from "./program-builder.js";
import type { Scales } from "./scales.js";

/** What each part of the model is written from, and into. */
export interface ModelWriter {
  readonly grid: Grid;
  readonly scales: Scales;
  readonly guess: FirstGuess;
  readonly builder: ProgramBuilder;
  readonly limits: LimitWriter;
}
