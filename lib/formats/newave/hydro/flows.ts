import { monthIndex } from "../../../case/calendar.js";
import { InputError } from "../../../case/input-error.js";
import type { Deck } from "../deck/deck.js";
import type { DeckFile } from "../deck/file.js";
import type { Study } from "../deck/study.js";
import type { Configured } from "./configuration.js";

/** Several times the greatest flood of the Amazon. */
export const IMPOSSIBLE_FLOW = 1e6;

/** vazoes.dat: the total flow at every post (gauging station), month by month from a January. */
export class FlowHistory {
  readonly name: string;
  private readonly view: DataView;
  private readonly posts: number;
  private readonly firstYear: number;
  private readonly months: number;
  private readonly provisionalMonths: number;

  constructor(deck: Deck, plants: readonly Configured[]) {
    const { name, bytes } = deck.binary("vazoes");
    this.name = name;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.posts = deck.settings.posts;
    this.firstYear = deck.settings.firstRecordYear;
    // The file runs past the official history, into provisional years that are padded with zeros.
    const yearsHeld = Math.floor(bytes.length / (4 * 12 * this.posts));
    const stated = plants.flatMap(({ lastRecordYear }) => lastRecordYear ?? []);
    const years = stated.length > 0 ? Math.min(...stated) - this.firstYear + 1 : yearsHeld;
    const ending = plants.find(({ lastRecordYear = Infinity }) => lastRecordYear < this.firstYear);
    if (ending) throw ending.line.error(`the record ends before its first year, ${this.firstYear}`);
    if (yearsHeld < Math.max(years, 1)) {
      const needed = `the record runs from ${this.firstYear} to ${this.firstYear + Math.max(years, 1) - 1}`;
      throw new InputError([{ place: name, cause: `holds ${yearsHeld} years of ${this.posts} posts, but ${needed}` }]);
    }
    this.months = 12 * years;

    // From the study's first month on, the file holds forecasts.
    const end = Math.min(12 * yearsHeld, monthIndex(deck.study.label(0)) - 12 * this.firstYear);
    const posts = plants.map(({ post }) => post).filter((post) => post <= this.posts);
    const isFilled = (month: number) => {
      const flows = posts.map((post) => this.flowAt(post, month));
      return flows.some(Boolean) && flows.every((flow) => Math.abs(flow) <= IMPOSSIBLE_FLOW);
    };
    let month = this.months;
    while (month < end && isFilled(month)) month++;
    this.provisionalMonths = month - this.months;
  }

  /** The post's flows in m³/s, or why there are none. */
  find(post: number): number[] | string {
    if (post > this.posts) return `its post, ${post}, is beyond the ${this.posts} of ${this.name}`;
    const flows = this.flowsBetween(post, 0, this.months);
    const damaged = flows.findIndex((flow) => Math.abs(flow) > IMPOSSIBLE_FLOW);
    if (damaged < 0) return flows;
    const year = this.firstYear + Math.floor(damaged / 12);
    return `its post, ${post}, has ${flows[damaged]} m³/s in ${year} in ${this.name}`;
  }

  /** The flows that came after the official history and before the study, at a post that `find` knows. */
  provisional(post: number): number[] {
    return this.flowsBetween(post, this.months, this.months + this.provisionalMonths);
  }

  private flowsBetween(post: number, from: number, to: number): number[] {
    const flows: number[] = [];
    for (let month = from; month < to; month++) flows.push(this.flowAt(post, month));
    return flows;
  }

  private flowAt(post: number, month: number): number {
    return this.view.getInt32(4 * (month * this.posts + post - 1), true);
  }
}

/** A calendar month's flows, 1 being January, in every year of a record. */
export function flowsIn(record: readonly number[], month: number): number[] {
  const flows: number[] = [];
  for (let index = month - 1; index < record.length; index += 12) flows.push(record[index]);
  return flows;
}

/** dsvagua.dat: by plant code and month of the study, the m³/s that each row takes from the river. Returns are negative. */
export function readWithdrawals(file: DeckFile | undefined, study: Study): Map<number, number[][]> {
  const withdrawals = new Map<number, number[][]>();
  for (const line of file?.skip(2).block("the withdrawals") ?? []) {
    if (/^(PRE|POS)$/i.test(line.text(0, 4))) continue;
    const year = line.integer(0, 4, "the year", 1900);
    const row = line.packed(5, 93);
    const code = row.integer(5, 9, "the plant's code", 1);
    const flows = withdrawals.get(code) ?? study.map((): number[] => []);
    withdrawals.set(code, flows);
    for (let month = 0; month < 12; month++) {
      const added = row.optionalNumber(9 + 7 * month, 16 + 7 * month, `the flow of month ${month + 1}`) ?? 0;
      const index = study.indexOf(year, month + 1);
      if (index >= 0 && index < study.months) flows[index].push(-added);
    }
  }
  return withdrawals;
}
