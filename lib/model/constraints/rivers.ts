import { eachMonth, type GridPlant } from "../../physics/grid.js";
import { least, type Monthly, most, repeated, scaled } from "../../physics/monthly.js";
import type { SpanWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import type { Quantity, Row } from "../program/series.js";
import { endsHorizon } from "../spans.js";
import { type Releases, writeFlows, writeMachineLimits } from "./releases.js";
import { isTargetABound, writeVolume } from "./volumes.js";

/** Where one hydro plant lies in a span's part of the program. */
export interface PlantLayout {
  /** By period. */
  readonly releases: readonly Releases[];
  readonly waterShortfall: Quantity | undefined;
  /** At each month's end. */
  readonly volume: Quantity;
  readonly waterRow: Row;
}

export interface RiverOptions {
  /** R$ a month for each hm³ held, which settles ties in favour of keeping water. */
  readonly storageReward?: number;
  /** From the presolve, by plant. */
  readonly unavoidableOutflows?: readonly Monthly[];
  /** The same plants in the span before. */
  readonly previous?: readonly PlantLayout[];
}

// The barrier weighs less on hydro bounds than on the network's, whose weight is 1. With equal weights the thousands
// of hydro bounds make the first iterates spill water, so prices start high and must then fall through the whole merit
// order, with one short step for every few thermal plants. The two values were chosen by trial on the decks' years.
const VOLUME_BARRIER_WEIGHT = 0.3;
const RELEASE_BARRIER_WEIGHT = 0.15;

/** Below this, the separators' own dense blocks cost more than the shorter stretches save. */
const LEAST_MONTHS_BETWEEN_SEPARATORS = 24;

/** Two rather than one, so that the series after them stay aligned for SIMD. */
const IDLE_ROWS = repeated(Number.NaN, 2);

/** The quantities, the limits and the linear part of the water balance of every hydro plant. */
export function writeRivers(writer: SpanWriter, options: RiverOptions): PlantLayout[] {
  const { grid, builder } = writer;
  const { hydroPlants, months } = grid;
  const separatorMonths = separatorMonthsOf(writer);
  const mayLead = separatorMonths.length === 0 && areVolumesAlone(writer);
  const isLeading = hydroPlants.map((plant) => mayLead && canVolumeLead(writer, plant));
  const waterRows = writeWaterRows(writer, isLeading);
  const outlets = hydroPlants.map((_, index) =>
    writeOutlets(writer, index, waterRows, options.unavoidableOutflows?.[index]),
  );

  builder.barrierWeight = VOLUME_BARRIER_WEIGHT * writer.weight;
  const rewards = eachMonth(grid, ({ discount }) => -(options.storageReward ?? 0) * discount);
  const filling = eachMonth(grid, ({ volumePerFlow }) => 1 / volumePerFlow);
  const emptying = scaled(filling, -1);
  const emptyingNext = eachMonth(grid, (_, month) => (month + 1 < months.length ? emptying[month + 1] : 0));
  const layouts = outlets.map(({ releases, waterShortfall }, index) => {
    const waterRow = waterRows[index];
    const volume = writeVolume(writer, index, isLeading[index], options.previous?.[index].volume);
    const { first, length, isFixed } = volume;
    builder.objective.add(volume, rewards, writer.span.probability);
    builder.term(waterRow, volume, filling);
    // A leading series must stay whole, so there it is the rows that shift by a month.
    if (isLeading[index]) builder.term({ first: waterRow.first + 1, length }, volume, emptyingNext);
    else builder.term(waterRow, { first: first - 1, length, isFixed }, emptying);
    if (!isFixed && writer.span.isFork) builder.elimination.separators.push(first + length - 1);
    if (!isFixed) for (const month of separatorMonths) builder.elimination.separators.push(first + month);
    return { releases, waterShortfall, volume, waterRow };
  });
  markRunOfRiver(writer, layouts);
  return layouts;
}

/** What leaves one plant in each period, and the withdrawals that its river cannot supply. */
function writeOutlets(writer: SpanWriter, index: number, waterRows: readonly Row[], unavoidable?: Monthly) {
  const { grid, scales, builder, limits, periods } = writer;
  const { id, netInflow } = grid.hydroPlants[index];
  const flows = periods.map((period) => {
    builder.barrierWeight = RELEASE_BARRIER_WEIGHT * period.weight;
    return writeFlows(period, index, waterRows, unavoidable);
  });
  builder.barrierWeight = RELEASE_BARRIER_WEIGHT * writer.weight;
  const drawn = (month: number): number => Math.max(-netInflow[month], scales.flow[index] / 100);
  const waterShortfall = limits.shortfall(limits.of("water", id), waterRows[index], -1, drawn);
  const releases = periods.map((period, level) => {
    builder.barrierWeight = RELEASE_BARRIER_WEIGHT * period.weight;
    return writeMachineLimits(period, index, flows[level]);
  });
  return { releases, waterShortfall };
}

const hasStorage = ({ minVolume, maxVolume }: GridPlant): boolean => most(maxVolume) > least(minVolume);

/**
 * One month's volumes are all that joins the months before it to those after. Eliminating the volumes of these
 * months last keeps the factorisation's work in proportion to the horizon. That works best when a stretch between two
 * of them has as many power balances as there are reservoirs.
 */
function separatorMonthsOf({ grid: { hydroPlants, subsystems, months }, periods }: SpanWriter): number[] {
  const stretch = Math.max(LEAST_MONTHS_BETWEEN_SEPARATORS, hydroPlants.filter(hasStorage).length / subsystems.length);
  const count = Math.min(Math.floor((months.length * periods.length) / stretch), months.length);
  return Array.from(
    { length: Math.max(count - 1, 0) },
    (_, index) => Math.round(((index + 1) * months.length) / count) - 1,
  );
}

/** Whether no other span, group limit or future cost reads a part of the span's volumes. */
function areVolumesAlone({ span, grid }: SpanWriter): boolean {
  return !span.previous && endsHorizon(span) && grid.volumeGroups.length === 0 && !grid.case.futureCost?.length;
}

/** With the head read at the month's end no term joins two months' volumes, so they can be eliminated as a series. */
function canVolumeLead(writer: SpanWriter, plant: GridPlant): boolean {
  return plant.physics.endShare === 1 && isTargetABound(writer, plant) && hasStorage(plant);
}

/** In m³/s. Where the volume leads, the initial one counts as inflow, and the last is carried into an idle row. */
function writeWaterRows({ grid, scales, builder, guess, limits }: SpanWriter, isLeading: readonly boolean[]): Row[] {
  const powerPrices = eachMonth(grid, ({ discount, hours }, month) => discount * hours * guess.price[month]);
  return grid.hydroPlants.map(({ netInflow, initialVolume }, plant) => {
    const entering = netInflow.slice();
    if (isLeading[plant]) entering[0] += initialVolume / grid.months[0].volumePerFlow;
    const row = builder.equation(entering, scales.flow[plant]);
    if (isLeading[plant]) builder.equation(IDLE_ROWS, 1);
    if (limits.countsCost) builder.guessPrice(row, powerPrices, -guess.productivityToSea[plant]);
    return row;
  });
}

/** A run-of-river balance joins no two months, so it can lead. One at a confluence would tie its rivers together. */
function markRunOfRiver({ grid, builder }: SpanWriter, layouts: readonly PlantLayout[]): void {
  // By plant, how many balances upstream are left to the core, with no other such between.
  const feeders = new Int32Array(layouts.length);
  for (let plant = 0; plant < layouts.length; plant++) {
    const { volume, waterRow } = layouts[plant];
    const { downstream } = grid.hydroPlants[plant];
    const isRunOfRiver = volume.isFixed && feeders[plant] <= 1;
    if (isRunOfRiver) builder.elimination.add(Stage.runOfRiver, waterRow);
    if (downstream >= 0) feeders[downstream] += isRunOfRiver ? feeders[plant] : 1;
  }
}
