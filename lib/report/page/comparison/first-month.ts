import type { ComparisonView } from "../../comparison.js";
import { type Child, grid, section } from "../elements.js";
import { heading, systemTerms } from "../terms.js";
import { say } from "../words.js";
import { pairRow, pairTable } from "./pairs.js";

/** What a hedge is made for, which the largest moves of later months would bury. */
export function firstMonthSection({ sides, firstPrices }: ComparisonView, month: string): Child {
  if (!firstPrices) return undefined;
  const terms = systemTerms();
  const [before, after] = sides;
  const prices = firstPrices.map(({ name, before, after }) => pairRow(name, before, after, 2));
  const totals = (["thermalGeneration", "hydroGeneration", "deficit", "storedEnergy"] as const).map((quantity) =>
    pairRow(heading(terms[quantity]), before.system[quantity][0], after.system[quantity][0]),
  );
  return section(
    "first-month",
    `${say("First month", "Primeiro mês")}: ${month}`,
    grid(
      pairTable([heading(terms.marginalCost), "A", "B"], prices),
      pairTable([say("System", "Sistema"), "A", "B"], totals),
    ),
  );
}
