import type { Workspace } from "../wasm/workspace.js";
import type { Stripes } from "./pattern.js";

/** A pattern that is still growing. */
export class StripeList {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly lengths: number[] = [];
  entryCount = 0;

  add(row: number, column: number, length: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.lengths.push(length);
    this.entryCount += length;
  }

  get count(): number {
    return this.rows.length;
  }

  finish(workspace: Workspace): Stripes {
    const [rows, columns, lengths] = [this.rows, this.columns, this.lengths].map((list) => workspace.integersOf(list));
    return { rows, columns, lengths };
  }
}
