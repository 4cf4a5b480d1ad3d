import type { Pattern } from "./pattern.js";

/**
 * Indices that stand for others. A stripe needs its indices side by side, so a series that goes on from the end of
 * another opens with an alias of that end. The matrix that is meant has each alias's row and column added to its original's.
 */
export class Aliases {
  private readonly aliases: number[] = [];
  private readonly originals: number[] = [];

  /** An original may not be an alias itself. */
  add(alias: number, original: number): void {
    this.aliases.push(alias);
    this.originals.push(original);
  }

  forEach(visit: (alias: number, original: number) => void): void {
    for (let k = 0; k < this.aliases.length; k++) visit(this.aliases[k], this.originals[k]);
  }

  /** Moves each entry of an alias's row or column to its original's, in a square pattern of this size. */
  redirect(size: number, { rows, columns }: Pattern): void {
    if (this.aliases.length === 0) return;
    const places = new Int32Array(size).map((_, index) => index);
    this.forEach((alias, original) => {
      places[alias] = original;
    });
    for (let entry = 0; entry < rows.length; entry++) {
      rows[entry] = places[rows[entry]];
      columns[entry] = places[columns[entry]];
    }
  }

  /** For a sum over terms: moves each alias's part to its original. */
  gather(vector: Float64Array): void {
    const { aliases, originals } = this;
    for (let k = 0; k < aliases.length; k++) {
      vector[originals[k]] += vector[aliases[k]];
      vector[aliases[k]] = 0;
    }
  }

  /** For a matrix's diagonal: adds each alias's entry to its original's, and leaves it in place too. */
  addToOriginals(diagonal: Float64Array): void {
    const { aliases, originals } = this;
    for (let k = 0; k < aliases.length; k++) diagonal[originals[k]] += diagonal[aliases[k]];
  }

  /** For an unknown: gives each alias its original's value. */
  scatter(vector: Float64Array): void {
    const { aliases, originals } = this;
    for (let k = 0; k < aliases.length; k++) vector[aliases[k]] = vector[originals[k]];
  }
}
