import type { Case } from "../case/case.js";
import { gridOf } from "../physics/grid.js";
import { periodsOf } from "../physics/periods.js";
import { Audit } from "./audit.js";
import type { Plan } from "./plan.js";

/** R$: what a plan of this case costs at another discount rate, with none of its decisions changed. */
export function costAtRate(plan: Plan, input: Case, annualDiscountRate: number): number {
  const grid = gridOf({ ...input, annualDiscountRate });
  const periods = periodsOf(grid);
  const inGridOrder = <Element>(listed: readonly { position: number }[], planned: readonly Element[]) =>
    listed.map(({ position }) => planned[position]);
  const hydroPlants = inGridOrder(grid.hydroPlants, plan.hydroPlants);
  const subsystems = inGridOrder(grid.subsystems, plan.subsystems);

  const dispatches = periods.map(({ level, firstMonth, months }) => {
    type Figures<Field extends string> = Record<Field, number[]>;
    const series = <Field extends string>(
      elements: readonly (Figures<NoInfer<Field>> & { byLevel?: Record<string, Figures<NoInfer<Field>>> })[],
      field: Field,
    ) =>
      elements.map((element) => {
        const figures: Figures<Field> = (level === undefined ? undefined : element.byLevel?.[level]) ?? element;
        return figures[field].slice(firstMonth, firstMonth + months.length);
      });
    return {
      turbined: series(hydroPlants, "turbined"),
      spilled: series(hydroPlants, "spilled"),
      thermal: series(inGridOrder(grid.thermalPlants, plan.thermalPlants), "generation"),
      flow: series(inGridOrder(grid.lines, plan.lines), "flow"),
      deficit: series(subsystems, "deficit"),
      surplus: series(subsystems, "surplus"),
    };
  });
  return new Audit(grid, periods, {
    volume: hydroPlants.map(({ volume }) => volume),
    waterShortfall: hydroPlants.map(({ waterShortfall }) => waterShortfall),
    periods: dispatches,
  }).ledger.cost;
}
