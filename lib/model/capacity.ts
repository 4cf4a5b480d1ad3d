import type { Grid, GridGroup, GridPlant } from "../physics/grid.js";
import { least, most } from "../physics/monthly.js";
import type { Capacity } from "./program/builder.js";
import { endsHorizon, type Span } from "./spans.js";

/** A limit that may need a row counts as one with a slack and a shortfall. */
const ELASTICS_PER_LIMIT = 2;

/** The most that a program of these spans can hold. In an elastic one every limit needs a row. */
export function capacityFor(spans: readonly Span[], futureCount: number, isElastic: boolean): Capacity {
  const capacity = { quantities: 0, rows: 0, terms: 0 };
  const add = (times: number, quantities: number, rows: number, terms: number): void => {
    capacity.quantities += times * quantities;
    capacity.rows += times * rows;
    capacity.terms += times * terms;
  };
  /** Each has its own terms besides, and its elastic variables. */
  const addLimits = (times: number, count: number, terms: number): void =>
    add(times, ELASTICS_PER_LIMIT * count, count, terms + ELASTICS_PER_LIMIT * count);

  for (const span of spans) {
    const quantitiesBefore = capacity.quantities;
    const { hydroPlants, months, volumeGroups, case: input } = span.months;
    const plants = hydroPlants.length;
    for (const period of span.periods) {
      const { thermalPlants, subsystems, lines, loops, levelGroups } = period;
      const tiers = sum(subsystems, ({ deficitTiers }) => deficitTiers.length);
      const network = thermalPlants.length + tiers + 2 * subsystems.length + lines.length;
      add(
        months.length,
        network,
        subsystems.length + loops.length,
        network + lines.length + sum(loops, ({ length }) => length),
      );
      add(months.length, 2 * plants, 0, 4 * plants);
      const limits = isElastic ? 5 * plants + 2 * lines.length : sum(period.hydroPlants, statedRowsOf);
      addLimits(months.length, limits, limits + plants);
      addLimits(months.length, sum(levelGroups, sidesOf), termsOf(levelGroups));
      const oneWayFlows = levelGroups.length > 0 ? 2 * lines.length : 0;
      addLimits(months.length, oneWayFlows, oneWayFlows);
    }
    // A volume and a water shortfall in each month; then a start, a final volume's limit and idle rows.
    add(months.length, 2 * plants, plants, 3 * plants);
    add(plants, 3, 3, 3);
    if (isElastic) addLimits(months.length, 2 * plants, 2 * plants);
    addLimits(months.length + 1, 2 * volumeGroups.length, termsOf(volumeGroups));
    if (endsHorizon(span)) addLimits(input.futureCost?.length ?? 0, 1, plants);
    // The idle ends of a part, and aliases of the unpaid misses and the CVaR's two variables.
    add(1, 4 + volumeGroups.length, 2, 0);
    // Under CVaR, a row sums the costs, and nearly any quantity may have a linear and a square one.
    if (input.risk && span.futures.length < futureCount)
      add(1, 4, months.length, 2 * (capacity.quantities - quantitiesBefore));
  }
  return capacity;
}

const sum = <Item>(items: readonly Item[], count: (item: Item) => number): number =>
  items.reduce((total, item) => total + count(item), 0);

const sidesOf = ({ min, max }: GridGroup): number => Number(most(min) > -Infinity) + Number(least(max) < Infinity);

const termsOf = (groups: Grid["levelGroups"]): number => sum(groups, (group) => sidesOf(group) * group.terms.length);

function statedRowsOf({ physics, minOutflow, minTurbined, maxGeneration }: GridPlant): number {
  return (
    Number(most(minOutflow) > least(minTurbined)) +
    Number(least(maxGeneration) < Infinity) +
    Number(physics.hasTurbineLimit)
  );
}
