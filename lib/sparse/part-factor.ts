import type { Workspace } from "../wasm/workspace.js";
import { Aliases } from "./aliases.js";
import { sparseModule } from "./bindings.js";
import { minimumDegreeOrder, SparseLdl } from "./ldl.js";
import type { Part, Stretch } from "./parts.js";
import type { Pattern, SeriesList } from "./pattern.js";

/** One part of a matrix, in the whole's numbering. */
export interface PartStructure {
  readonly ranges: Part;
  readonly stretches: readonly Stretch[];
  readonly leading: SeriesList;
  /** Eliminated last. */
  readonly separators: readonly number[];
  /** Shared with other parts, and so not eliminated here. */
  readonly held: readonly number[];
  /** Those whose originals lie in the part. */
  readonly aliases: Aliases;
}

/**
 * The analysis of one part, and the room for its factor. The `leading` series go first, in their order. The pivots of
 * one series do not touch each other and all have columns of one shape, so a series is analysed once and eliminated by
 * vector arithmetic, with no index to look up. What they leave, the core, is a general sparse matrix.
 */
export class PartFactor {
  /** The address of the series' factor, and the signs of its pivots. */
  readonly series: number;
  readonly seriesSigns: Int32Array;
  readonly stretches: readonly Stretch[];
  readonly core: SparseLdl;
  readonly coreValues: Float64Array;
  /** The core's part of a diagonal or of a right-hand side. */
  readonly coreVector: Float64Array;
  readonly coreAliases = new Aliases();
  /** The places in the core of the held indices. */
  readonly held: readonly number[];
  readonly pivotCount: number;

  /** @param places One for each index of the whole. It gets each of the part's indices' place in its core. */
  constructor(workspace: Workspace, places: Int32Array, part: PartStructure) {
    const kernels = workspace.kernels(sparseModule);
    const { starts, lengths: pivotLengths } = part.leading;
    const indexCount = part.ranges.reduce((count, { first, end }) => count + end - first, 0);
    const series = kernels.createSeriesFactor(places.length, places, indexCount, starts.length);
    const overlapping = kernels.placeSeries(series, workspace.adopt(starts), workspace.adopt(pivotLengths));
    if (overlapping >= 0) throw new RangeError(`series ${overlapping} overlaps another, or the matrix's edge`);
    let coreSize = 0;
    for (const { first, end } of part.ranges) coreSize = kernels.placeCore(series, first, end);

    const [rows, columns, lengths] = (["rows", "columns", "lengths"] as const).map((field) =>
      workspace.joined(part.stretches.map((stretch) => stretch[field])),
    );
    const misaligned = kernels.firstMisalignedStripe(series, rows.length, rows, columns, lengths);
    if (misaligned >= 0) throw new RangeError(`stripe ${misaligned} covers part of a series, or leaves the matrix`);
    const entryCount = kernels.analyseSeries(series, rows.length, rows, columns, lengths);
    const pattern = { rows: workspace.integers(entryCount), columns: workspace.integers(entryCount) };
    this.coreValues = workspace.floats(entryCount);
    kernels.layOutSeries(series, this.coreValues, pattern.rows, pattern.columns);

    part.aliases.forEach((alias, original) => {
      this.coreAliases.add(places[alias], places[original]);
    });
    this.coreAliases.redirect(coreSize, pattern);
    this.held = part.held.map((index) => places[index]);
    const separators = part.separators.map((index) => places[index] ?? -1);
    const order = holdBack(minimumDegreeOrder(workspace, coreSize, pattern, [...separators, ...this.held]), this.held);
    this.core = new SparseLdl(workspace, pattern, order, this.held.length);
    this.coreVector = workspace.floats(coreSize);
    this.pivotCount = indexCount - this.held.length;
    this.series = series;
    this.seriesSigns = workspace.integers(2);
    this.stretches = part.stretches;
  }

  /** The pattern of the Schur complement on the held indices, which are numbered as in `held`. */
  complement(workspace: Workspace): Pattern {
    const kernels = workspace.kernels(sparseModule);
    const count = kernels.countComplement(this.core.factor);
    const [rows, columns] = [workspace.integers(count), workspace.integers(count)];
    kernels.listComplement(this.core.factor, rows, columns);
    const numbers = new Map(this.held.map((place, number) => [place, number]));
    const renumber = (place: number): number => numbers.get(place) ?? -1;
    return { rows: rows.map(renumber), columns: columns.map(renumber) };
  }
}

function holdBack(order: Int32Array, held: readonly number[]): Int32Array {
  if (held.length === 0) return order;
  const isHeld = new Set(held);
  order.set([...order.filter((index) => !isHeld.has(index)), ...order.filter((index) => isHeld.has(index))]);
  return order;
}
