import type { DeckFile, DeckLine } from "./file.js";
import type { Study } from "./study.js";

const isStatic = (line: DeckLine | undefined) => /^(PRE|POS)/i.test(line?.text(0, 4) ?? "");

/** A value for each month of the study, from a row for each year. Rows for the years around it are passed over. */
export function readMonthlyRows(file: DeckFile, study: Study, what: string): number[] {
  const values: number[] = [];
  while (isStatic(file.peek()) || yearOf(file.peek()) < study.startYear) file.skip(1);
  for (let year = study.startYear; year < study.startYear + study.years; year++) {
    const line = file.next(`${what} in ${year}`);
    if (yearOf(line) !== year) throw line.error(`expected the row of ${year} for ${what}`);
    for (let month = year === study.startYear ? study.startMonth : 1; month <= 12; month++) {
      const column = 7 + 8 * (month - 1);
      values.push(line.number(column, column + 7, `${what} in ${study.label(values.length)}`));
    }
  }
  while (isStatic(file.peek()) || yearOf(file.peek()) >= study.startYear + study.years) file.skip(1);
  return values;
}

function yearOf(line: DeckLine | undefined): number {
  return line && /^(19|2\d)\d\d/.test(line.content) ? line.integer(0, 4, "the year") : Number.NaN;
}
