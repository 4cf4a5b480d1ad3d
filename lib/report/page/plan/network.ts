import { nameOf } from "../../../plan/names.js";
import type { Plan } from "../../../plan/plan.js";
import { COLOURS, type Curve, chart } from "../charts.js";
import { chooser, grid, note, section } from "../elements.js";
import { monthNames, say } from "../words.js";
import { total, UNLIMITED } from "./figures.js";
import { networkDrawing } from "./network-drawing.js";

const MOST_SIDE_BY_SIDE = 12;

export function networkSection(plan: Plan): HTMLElement {
  const { case: input, lines } = plan;
  const key = say(
    "Each arrow gives the flow and the limit in its direction, in MW. A dashed orange line is at its limit.",
    "Cada seta dá o intercâmbio e o limite no seu sentido, em MWmed. A linha tracejada laranja está no limite.",
  );
  const ids = lines.map(({ id }) => id);
  return section(
    "network",
    say("Exchanges", "Intercâmbios"),
    input && chooser(say("Month", "Mês"), monthNames(plan.horizon), (month) => [networkDrawing(plan, input, month)]),
    input && note(key),
    lines.length > MOST_SIDE_BY_SIDE
      ? chooser(say("Line", "Interligação"), ids, (index) => [grid(exchange(plan, index))])
      : grid(...lines.map((_, index) => exchange(plan, index))),
  );
}

function exchange(plan: Plan, index: number): HTMLElement {
  const { id, flow } = plan.lines[index];
  const line = plan.case?.lines?.[index];
  const curves: Curve[] = [{ name: say("Flow", "Intercâmbio"), values: flow, colour: COLOURS.blue }];
  for (const [name, limit] of [
    [say("Upper limit", "Limite superior"), line?.maxFlow],
    [say("Lower limit", "Limite inferior"), line?.minFlow],
  ] as const) {
    const values = total(plan, limit);
    if (limit !== undefined && values.some((power) => Math.abs(power) < UNLIMITED))
      curves.push({ name, values, style: "limit" });
  }
  return chart({
    title: line ? `${nameOf(plan, "subsystems", line.from)} → ${nameOf(plan, "subsystems", line.to)}` : id,
    unit: say("MW", "MWmed"),
    labels: monthNames(plan.horizon),
    curves,
  });
}
