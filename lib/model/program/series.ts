/** Equations, one a month: the program's constraints from `first` on. */
export interface Row {
  readonly first: number;
  readonly length: number;
}

/** A value for each month. Unless all are fixed they are the program's variables from `first` on, the fixed ones idle. */
export interface Quantity extends Row {
  readonly isFixed: boolean;
}

/** One month of a series of rows, or of a quantity. */
export const memberOf = <Series extends Row>(series: Series, month: number): Series => ({
  ...series,
  first: series.first + month,
  length: 1,
});
