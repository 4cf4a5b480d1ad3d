import { cutsOf, cutValue } from "../../physics/future-cost.js";
import type { SpanWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import { memberOf } from "../program/series.js";
import type { PlantLayout } from "./rivers.js";

/** A variable that lies above every cut at the span's last volumes, and that counts in the cost. */
export function writeFutureCost(writer: SpanWriter, rivers: readonly PlantLayout[]): void {
  const { grid, scales, builder } = writer;
  const cuts = cutsOf(grid);
  if (cuts.length === 0) return;
  const last = grid.months.length - 1;
  const highest = (finalVolume: (plant: number, value: number) => number): number =>
    Math.max(...cuts.map((cut) => cutValue(cut, finalVolume)));
  // No volumes can bring the cost down to this floor. It is there to give the variable a pivot of its own.
  const floor =
    highest((plant, value) => grid.hydroPlants[plant][value > 0 ? "maxVolume" : "minVolume"][last]) - scales.cost;
  const guess = highest((plant) => grid.hydroPlants[plant].initialVolume) + scales.cost;

  builder.barrierWeight = writer.weight;
  // In MW-months at the typical price: the thesis's method does not scale, and stalls on rows of R$ billions.
  const unit = scales.cost / scales.power;
  const futureCost = builder.quantity([floor / unit], [Infinity], scales.power, [guess / unit], Stage.core);
  builder.cost(futureCost, [unit]);
  const rows = builder.equation(
    cuts.map(({ constant }) => constant / unit),
    scales.power,
  );
  builder.slack(rows, Stage.core);
  builder.guessPrice(
    rows,
    cuts.map(() => unit / cuts.length),
    1,
  );
  cuts.forEach(({ waterValues }, cut) => {
    const row = memberOf(rows, cut);
    builder.term(row, futureCost, 1);
    for (const [plant, value] of waterValues) builder.term(row, memberOf(rivers[plant].volume, last), value / unit);
  });
}
