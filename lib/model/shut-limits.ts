import type { Solution } from "../ipm/minimise.js";
import type { GridGroup } from "../physics/grid.js";
import type { Model } from "./model.js";
import { valuesOf } from "./operation.js";
import type { SpanLayout } from "./span-layout.js";

/**
 * A hard ceiling of zero shuts its terms, which their own floors hold at zero too. The multipliers of the two sides can
 * then be of any size that cancels, and the ceiling's true price is what is left of its own once a term's floor has none.
 * Returns that excess, in discounted R$ for each unit of the sum, or 0 in a month where the limit is not shut.
 */
export function excessPriceOf(
  model: Model,
  { x, reducedCosts }: Solution,
  layout: SpanLayout,
  period: number,
  group: GridGroup,
  month: number,
): number {
  if (group.data.penalty !== undefined || group.max[month] !== 0 || group.min[month] === 0) return 0;
  const grid = layout.span.periods[period];
  const { scales, offsets } = model.builder;
  const priceAt = (at: number): number => (scales[at] === 0 ? 0 : (reducedCosts[at] * model.costUnit) / scales[at]);
  const excesses = group.terms.flatMap((term) => {
    const at = layout.levelGroups[period].variableOf(term).first + month;
    let slope = term.coefficient[month];
    if (term.quantity === "hydroGeneration") {
      const { volume, releases } = layout.rivers[term.element];
      const { physics } = grid.hydroPlants[term.element];
      const [start, end] = [month - 1, month].map((step) => {
        const place = volume.first + step;
        return scales[place] === 0 ? offsets[place] : offsets[place] + scales[place] * x[place];
      });
      physics.operate(
        physics.endShare < 1 ? start : end,
        end,
        0,
        valuesOf(model, grid, releases[period].spilled, x)[month],
      );
      slope *= physics.productivity * physics.head;
    }
    if (scales[at] === 0 || slope === 0) return [];
    // A line that may run only one way is held at zero by its own floor as well.
    const direction = Number(term.quantity === "forwardFlow") - Number(term.quantity === "backwardFlow");
    const ofLine = direction && direction * priceAt(layout.networks[period].flows[term.element].first + month);
    return [(priceAt(at) + Math.max(ofLine, 0)) / slope];
  });
  // Infinite for a limit with no variable in it, which holds nothing back.
  return Math.max(Math.min(...excesses), 0);
}
