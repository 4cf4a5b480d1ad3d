import type { Grid } from "../physics/grid.js";
import type { LimitWriter } from "./constraints/limit-writer.js";
import type { FirstGuess } from "./first-guess.js";
import type { ProgramBuilder } from "./program/builder.js";
import type { Scales } from "./scales.js";

/** What each part of the model is written from, and into. */
export interface ModelWriter {
  readonly grid: Grid;
  readonly scales: Scales;
  readonly guess: FirstGuess;
  readonly builder: ProgramBuilder;
  readonly limits: LimitWriter;
}
