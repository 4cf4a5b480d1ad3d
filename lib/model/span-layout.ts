import type { Period } from "../physics/periods.js";
import { writeFutureCost } from "./constraints/future-cost.js";
import { type LevelGroupLayout, writeLevelGroups } from "./constraints/level-groups.js";
import { type ElasticPolicy, LimitWriter } from "./constraints/limit-writer.js";
import { type NetworkLayout, writeNetwork } from "./constraints/network.js";
import { type PlantLayout, writeRivers } from "./constraints/rivers.js";
import { type VolumeGroupLayout, writeVolumeGroups } from "./constraints/volume-groups.js";
import { FirstGuess } from "./first-guess.js";
import type { ModelWriter } from "./model-writer.js";
import { unavoidableOutflows } from "./presolve.js";
import type { Account, ProgramBuilder } from "./program/builder.js";
import type { Scales } from "./scales.js";
import { endOf, endsHorizon, type Span } from "./spans.js";

/** Where a span lies in the program. */
export interface SpanLayout {
  readonly span: Span;
  readonly account: Account;
  /** By period. */
  readonly networks: readonly NetworkLayout[];
  readonly levelGroups: readonly LevelGroupLayout[];
  /** By hydro plant. */
  readonly rivers: readonly PlantLayout[];
  readonly volumeGroups: readonly VolumeGroupLayout[];
}

export interface SpanOptions {
  readonly policy?: ElasticPolicy;
  /** See `RiverOptions`. */
  readonly storageReward?: number;
  readonly presolve?: boolean;
}

/** Writes all that is linear in a span. */
export function writeSpan(
  builder: ProgramBuilder,
  scales: Scales,
  span: Span,
  previous: SpanLayout | undefined,
  { policy, storageReward, presolve }: SpanOptions,
): SpanLayout {
  const { months } = span;
  const isWhole = months.zeros === span.grid.zeros;
  const ownMonths = (values: readonly number[]) => (isWhole ? values : values.slice(months.firstMonth, endOf(span)));
  const naturalFlow = scales.naturalFlow.map(ownMonths);
  const writerOf = (grid: Period): ModelWriter => ({
    grid,
    scales,
    builder,
    guess: new FirstGuess(grid, naturalFlow),
    limits: new LimitWriter(builder, grid, policy, span.futures[0].name),
    weight: grid.shares.reduce((sum, share) => sum + share) / grid.shares.length,
  });
  const whole = writerOf(months);
  const hasLevels = span.periods[0] !== months;
  const periods = hasLevels ? span.periods.map(writerOf) : [whole];
  const writer = { ...whole, span, periods };

  const networks = periods.map(writeNetwork);
  const rivers = writeRivers(writer, {
    storageReward,
    // What must leave a plant in a month may all leave in one of its levels.
    unavoidableOutflows: presolve && !hasLevels ? unavoidableOutflows(span.grid).map(ownMonths) : undefined,
    previous: previous?.rivers,
  });
  const levelGroups = periods.map((period, index) =>
    writeLevelGroups(period, networks[index], (plant) => rivers[plant].releases[index]),
  );
  const volumeGroups = writeVolumeGroups(writer, rivers, previous?.volumeGroups);
  if (endsHorizon(span) && !policy) writeFutureCost(writer, rivers);
  return { span, account: builder.account, networks, levelGroups, rivers, volumeGroups };
}
