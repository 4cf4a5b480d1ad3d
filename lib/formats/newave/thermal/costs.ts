import type { Deck } from "../deck/deck.js";
import { fillPeriod, periodAt } from "../deck/period.js";
import { byCode } from "./rows.js";

/** Reads clast.dat: R$/MWh by month for each of the classes in use, from its yearly costs and dated changes. */
export function readThermalCosts(deck: Deck, classes: ReadonlySet<number>): Map<number, number[]> {
  const { study } = deck;
  const file = deck.text("clast").skip(2);
  const costs = new Map<number, number[]>();
  for (const [code, line] of byCode(file.block("the yearly costs"), 5, "thermal class")) {
    if (!classes.has(code)) continue;
    const yearly = Array.from({ length: study.years }, (_, index) =>
      line.number(30 + 8 * index, 37 + 8 * index, `the cost in ${study.startYear + index}`),
    );
    const monthly = study.map((_, year) => yearly[year - study.startYear]);
    costs.set(code, monthly);
  }
  for (const line of file.skip(2).rest()) {
    if (line.isEnd) break;
    const monthly = costs.get(line.integer(1, 5, "the thermal class"));
    if (monthly) fillPeriod(monthly, line.number(8, 15, "the cost"), periodAt(line, [17, 26], study));
  }
  return costs;
}
