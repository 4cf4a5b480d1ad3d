import type { Series } from "./case.js";

export function valueAt(series: Series | undefined, month: number, absent = 0): number {
  if (series === undefined) return absent;
  return typeof series === "number" ? series : series[series.length === 1 ? 0 : month];
}
