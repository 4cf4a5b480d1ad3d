import { Aliases } from "./aliases.js";
import type { PartStructure } from "./part-factor.js";
import { type Part, partFinder, stripesByPart } from "./parts.js";
import type { SeriesList, Stripes } from "./pattern.js";

export interface StripedMatrix {
  readonly size: number;
  /** Each end of a stripe must be one whole leading series, or lie outside them all. */
  readonly stripes: Stripes;
  readonly leading: SeriesList;
  /** Indices outside the leading series, to eliminate last. */
  readonly separators?: readonly number[];
  /** Outside the leading series too. No stripe may join an alias to its original, or to another alias of it. */
  readonly aliases?: Aliases;
  /** They hold every index, and only aliases join them. By default there is one. */
  readonly parts?: readonly Part[];
}

export interface Split {
  readonly parts: readonly PartStructure[];
  /** How many originals have an alias in another part. They make up the border. */
  readonly borderSize: number;
  /** For each part, the place in the border of each index that it holds. */
  readonly borderPlaces: readonly (readonly number[])[];
  /** The held indices that are aliases. */
  readonly borderAliases: readonly number[];
}

/** Sorts a matrix's stripes, series and aliases by part. */
export function split(matrix: StripedMatrix): Split {
  const { size, stripes, leading, separators = [], parts = [[{ first: 0, end: size }]] } = matrix;
  const partOf = parts.length === 1 ? () => 0 : partFinder(parts);
  if (parts.length > 1) {
    const joining = stripes.rows.findIndex((row, stripe) => partOf(row) !== partOf(stripes.columns[stripe]));
    if (joining >= 0) throw new RangeError(`stripe ${joining} joins two parts`);
  }

  const border = new Map<number, number>();
  const borderAliases: number[] = [];
  /** For each part, the index that it holds for each original of the border. */
  const holders = parts.map(() => new Map<number, number>());
  const ownAliases = parts.map(() => new Aliases());
  matrix.aliases?.forEach((alias, original) => {
    const [part, home] = [partOf(alias), partOf(original)];
    const holder = part === home ? original : holders[part].get(original);
    if (holder !== undefined) {
      ownAliases[part].add(alias, holder);
      return;
    }
    if (!border.has(original)) border.set(original, border.size);
    holders[home].set(original, original);
    holders[part].set(original, alias);
    borderAliases.push(alias);
  });

  const stretches = stripesByPart(stripes, parts);
  const series = parts.length === 1 ? [leading] : seriesByPart(leading, parts.length, partOf);
  const ownSeparators = parts.map((): number[] => []);
  for (const index of separators) ownSeparators[partOf(index)].push(index);
  return {
    parts: parts.map((ranges, part) => ({
      ranges,
      stretches: stretches[part],
      leading: series[part],
      separators: ownSeparators[part],
      held: [...holders[part].values()],
      aliases: ownAliases[part],
    })),
    borderSize: border.size,
    borderPlaces: holders.map((held) => [...held.keys()].map((original) => border.get(original) ?? -1)),
    borderAliases,
  };
}

function seriesByPart({ starts, lengths }: SeriesList, count: number, partOf: (index: number) => number): SeriesList[] {
  const members = Array.from({ length: count }, (): number[] => []);
  for (let series = 0; series < starts.length; series++) members[partOf(starts[series])].push(series);
  return members.map((own) => ({
    starts: new Int32Array(own.map((series) => starts[series])),
    lengths: new Int32Array(own.map((series) => lengths[series])),
  }));
}
