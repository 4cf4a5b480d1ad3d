import { isPercentage, numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse } from "../tables/sheet.js";
import type { Heading } from "./header.js";
import { wordsOf } from "./vocabulary.js";

export const PROBABILITY_HEADING = /^(probability|probabilities|probabilidades?|prob)( percent)?$/;
/** However few digits are given, a sum that is further than this from 1 is a mistake. */
const MOST_ROUNDING = 0.03;
/** A sum this near to 1 is left as it is, so that a table that was written is read back exactly. */
const EXACT = 1e-12;

/**
 * Each scenario's probability, from its rows' cells in the column; none if the column is empty.
 * @throws {InputError} unless all are given, are above 0, and add up to 1 as nearly as their digits allow.
 */
export function readProbabilities(heading: Heading, scenarios: readonly (readonly Cell[])[]): number[] | undefined {
  if (!scenarios.flat().some(isFilled)) return undefined;
  const readNumber = numberReader(scenarios.flat());
  const isInPercent = wordsOf(`${heading.text} ${heading.unit ?? ""}`).includes("percent");
  const read = (cell: Cell) => readNumber(cell) / (isInPercent && !isPercentage(cell) ? 100 : 1);
  const probabilities = scenarios.map((cells) => {
    const [first, ...others] = cells.filter(isFilled);
    if (!first) refuse(cells[0], "is empty; give a probability for every scenario or for none");
    const probability = read(first);
    if (!(probability > 0 && probability <= 1))
      refuse(first, `a probability must be above 0 and at most 1, not ${quoted(first)}`);
    const other = others.find((cell) => read(cell) !== probability);
    if (other) refuse(other, `${quoted(other)} differs from this scenario's probability at ${first.place}`);
    return probability;
  });

  const sum = probabilities.reduce((total, probability) => total + probability, 0);
  const lastDigit = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5].find((unit) =>
    probabilities.every((probability) => Math.abs(probability - unit * Math.round(probability / unit)) < EXACT),
  );
  const rounding = Math.min((probabilities.length * (lastDigit ?? 1e-6)) / 2, MOST_ROUNDING);
  if (Math.abs(sum - 1) > rounding + EXACT)
    refuse(heading, `the scenarios' probabilities add up to ${Number(sum.toPrecision(7))}, not 1`);
  return Math.abs(sum - 1) < EXACT ? probabilities : probabilities.map((probability) => probability / sum);
}
