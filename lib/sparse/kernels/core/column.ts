// AssemblyScript.

/** What the analysis knows of one column of the factor. Columns lie in the order of their pivots. */
@unmanaged
export class Column {
  /** The column of its first row below the diagonal: its parent in the elimination tree. */
  parent: Column;
  /** The last row found in it. */
  lastRow: Column;
  /** Entries below the diagonal. */
  count: i32;
  /** The addresses of its first value, and of the last that has its row. */
  first: usize;
  last: usize;
  /** For a short column, where its next update is to be listed; zero in a supernode. */
  update: usize;
  /** The earliest stage that it may take: the one after its children's. See ../stages.ts. */
  earliest: i32;
  /** Its pivot's index in the original matrix. */
  index: i32;

  @inline
  offset(columns: i32): Column {
    return changetype<Column>(changetype<usize>(this) + columns * offsetof<Column>());
  }
}
