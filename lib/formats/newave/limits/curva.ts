import type { Deck } from "../deck/deck.js";
import type { DeckLine } from "../deck/file.js";
import type { Regions } from "../regions.js";

export interface StorageCurves {
  /** The calendar month that pays for the year's worst miss. Without it, every month pays for its own. */
  readonly chargedIn?: number;
  /** By REE: R$/MWh, and % of the greatest stored energy in each month of the study. */
  readonly curves: ReadonlyMap<number, { price: number; percentages: number[] }>;
}

/** Reads curva.dat. A year without a row has no floor. */
export function readStorageCurves(deck: Deck, regions: Regions): StorageCurves {
  const curves = new Map<number, { price: number; percentages: number[] }>();
  const file = deck.switchedText("curva");
  if (!file) return { curves };
  const { study } = deck;
  const rule = file.skip(1).next("the kind of penalty");
  const isYearly = rule.integer(1, 4, "the kind of penalty", 0, 1) === 1;
  const regionOf = (line: DeckLine) => {
    const code = line.integer(1, 4, "the REE");
    if (regions.has(code)) return code;
    throw line.error(`REE ${code} is not one of the deck's: ${[...regions.keys()].join(", ")}`);
  };
  const prices = new Map(
    [...file.skip(2).block("the penalties")].map((line) => [regionOf(line), line.number(11, 18, "the penalty", 0)]),
  );
  let percentages: number[] | undefined;
  for (const line of file.skip(3).block("the curves")) {
    if (/^(PRE|POS)/i.test(line.text(0, 4))) continue;
    if (!/^\d{4}/.test(line.content)) {
      const code = regionOf(line);
      const price = prices.get(code);
      if (price === undefined) throw line.error(`REE ${code} has a curve, but no penalty at the top of the file`);
      if (curves.has(code)) throw line.error(`the curve of REE ${code} is given twice`);
      percentages = study.map(() => 0);
      curves.set(code, { price, percentages });
      continue;
    }
    if (!percentages) throw line.error("comes before the first REE, so it belongs to none");
    for (let month = 1; month <= 12; month++) {
      const index = study.indexOf(line.integer(0, 4, "the year", 1900, 2999), month);
      if (index < 0 || index >= study.months) continue;
      percentages[index] = line.number(6 * month, 6 * month + 5, `the floor in ${study.label(index)}`, 0, 100);
    }
  }
  return { curves, ...(isYearly && { chargedIn: rule.integer(5, 8, "the month of the penalty", 1, 12) }) };
}
