import { eachMonth, netDemandOf } from "../../physics/grid.js";
import { product } from "../../physics/monthly.js";
import type { ModelWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import type { Quantity, Row } from "../program/series.js";

/** Where the electrical side lies in the program. Each list is by element. */
export interface NetworkLayout {
  readonly balanceRows: readonly Row[];
  /** One for each tier. */
  readonly deficits: readonly (readonly Quantity[])[];
  readonly surpluses: readonly (Quantity | undefined)[];
  readonly generation: readonly Quantity[];
  readonly flows: readonly Quantity[];
  readonly loopRows: readonly Row[];
}

/** Each subsystem's balance of power with all its terms but hydro generation, and the loop law. */
export function writeNetwork({ grid, scales: { power }, builder, guess, limits, weight }: ModelWriter): NetworkLayout {
  const { subsystems, zeros } = grid;
  const weights = eachMonth(grid, ({ discount, hours }) => (limits.countsCost ? discount * hours : 0));
  builder.barrierWeight = weight;

  const balanceRows = subsystems.map((subsystem) => {
    const row = builder.equation(netDemandOf(subsystem), power);
    builder.guessPrice(row, product(weights, guess.price), 1);
    return row;
  });

  const deficits = subsystems.map(({ id, demand, deficitTiers }, subsystem) => {
    const load = eachMonth(grid, (_, month) => Math.max(demand[month], 0));
    limits.shortfall(limits.of("demand", id), balanceRows[subsystem], 1, (month) => Math.max(load[month], power / 100));
    return deficitTiers.map(({ depth, cost }) => {
      const deficit = builder.quantity(zeros, product(depth, load), power, zeros, Stage.first);
      builder.term(balanceRows[subsystem], deficit, 1);
      builder.cost(deficit, product(weights, cost));
      return deficit;
    });
  });

  const surpluses = subsystems.map(({ id, hasDemand, demand, fixedGeneration }, subsystem) => {
    const limit = limits.of("surplus", id);
    return limits.shortfall(
      hasDemand ? limit : { ...limit, penalties: undefined },
      balanceRows[subsystem],
      -1,
      (month) => Math.max(demand[month], fixedGeneration[month], power / 100),
    );
  });

  const generation = grid.thermalPlants.map(
    ({ subsystem, minGeneration, maxGeneration, cost, quadraticCost }, plant) => {
      const output = builder.quantity(minGeneration, maxGeneration, power, guess.thermal[plant], Stage.first);
      builder.term(balanceRows[subsystem], output, 1);
      builder.cost(output, product(weights, cost));
      if (limits.countsCost && quadraticCost.some(Boolean))
        builder.quadraticCost(output, product(weights, quadraticCost));
      return output;
    },
  );

  const flows = grid.lines.map(({ id, minFlow, maxFlow, from, to }) => {
    // Only a limit that forces a flow needs to be soft: any other shows as unmet demand or as surplus.
    const floor = limits.bounds("minFlow", id, minFlow, 0);
    const ceiling = limits.bounds("maxFlow", id, maxFlow, 0);
    const flow = builder.quantity(floor.own, ceiling.own, power, zeros, Stage.first);
    floor.finish(flow, power);
    ceiling.finish(flow, power);
    limits.noteBound("minFlow", id, flow, (month) => Math.max(-minFlow[month], power));
    limits.noteBound("maxFlow", id, flow, (month) => Math.max(maxFlow[month], power));
    builder.term(balanceRows[from], flow, -1);
    builder.term(balanceRows[to], flow, 1);
    return flow;
  });

  const loopRows = grid.loops.map((loop) => {
    const largestReactance = Math.max(...loop.map(({ edge }) => Math.abs(edge.data.reactance ?? 0))) || 1;
    const row = builder.equation(zeros, largestReactance * power);
    for (const { edge, sign } of loop) builder.term(row, flows[edge.index], sign * (edge.data.reactance ?? 0));
    return row;
  });

  return { balanceRows, deficits, surpluses, generation, flows, loopRows };
}
