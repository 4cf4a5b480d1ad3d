import type { Series } from "../../../case/case.js";
import { nameOf } from "../../../plan/names.js";
import type { Plan } from "../../../plan/plan.js";
import { COLOURS, type Curve, chart } from "../charts.js";
import { grid, html } from "../elements.js";
import { monthNames, say } from "../words.js";
import { hasPrices, matters, total } from "./figures.js";

export function plantCharts(plan: Plan, index: number): HTMLElement[] {
  const { id, volume, turbined, spilled, generation, waterValue } = plan.hydroPlants[index];
  const plant = plan.case?.hydroPlants[index];
  const labels = monthNames(plan.horizon);
  const limit = (name: string, series: Series | undefined): Curve[] =>
    series === undefined ? [] : [{ name, values: total(plan, series), style: "limit" }];
  const alone = (name: string, values: number[]): Curve => ({ name, values, colour: COLOURS.blue });

  const upstream = plan.hydroPlants.filter((_, other) => plan.case?.hydroPlants[other].downstream === id);
  const inflow = total(plan, plant?.inflow, ...upstream.flatMap((above) => [above.turbined, above.spilled]));
  const flows: Curve[] = [
    { name: say("Turbined", "Turbinamento"), values: turbined, style: "stack", colour: COLOURS.blue },
    { name: say("Spilled", "Vertimento"), values: spilled, style: "stack", colour: COLOURS.orange },
  ];
  if (plant)
    flows.push({
      name: say("Inflow, upstream releases included", "Afluência total"),
      values: inflow,
      colour: COLOURS.black,
    });
  if (matters(total(plan, plant?.minOutflow)))
    flows.push(...limit(say("Minimum outflow", "Defluência mínima"), plant?.minOutflow));

  const subsystem = plant ? ` · ${nameOf(plan, "subsystems", plant.subsystem)}` : "";
  return [
    html("h3", {}, nameOf(plan, "hydroPlants", id) + subsystem),
    grid(
      chart({
        title: say("Volume at the month's end", "Volume no fim do mês"),
        unit: "hm³",
        labels,
        curves: [
          alone("Volume", volume),
          ...limit(say("Maximum", "Máximo"), plant?.maxVolume),
          ...limit(say("Minimum", "Mínimo"), plant?.minVolume),
        ],
      }),
      chart({ title: say("Flows", "Vazões"), unit: "m³/s", labels, curves: flows }),
      chart({
        title: say("Generation", "Geração"),
        unit: say("MW", "MWmed"),
        labels,
        curves: [
          alone(say("Generation", "Geração"), generation),
          ...limit(say("Maximum", "Máxima"), plant?.maxGeneration),
        ],
      }),
      hasPrices(plan) &&
        chart({
          title: say("Water value", "Valor da água"),
          unit: "R$/hm³",
          labels,
          curves: [alone(say("Water value", "Valor da água"), waterValue)],
        }),
    ),
  ];
}
