import type { Period } from "../physics/periods.js";
import type { LimitWriter } from "./constraints/limit-writer.js";
import type { FirstGuess } from "./first-guess.js";
import type { ProgramBuilder } from "./program/builder.js";
import type { Scales } from "./scales.js";
import type { Span } from "./spans.js";

/** What each part of one period's model is written from, and into. */
export interface ModelWriter {
  readonly grid: Period;
  readonly scales: Scales;
  readonly guess: FirstGuess;
  readonly builder: ProgramBuilder;
  readonly limits: LimitWriter;
  /** The period's part of the barrier, in proportion to its part of the cost. */
  readonly weight: number;
}

/** The writer of a span's whole months, with one for each of its periods. */
export interface SpanWriter extends ModelWriter {
  readonly span: Span;
  readonly periods: readonly ModelWriter[];
}
