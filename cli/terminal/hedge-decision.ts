import { type changesOf, type Decision, largeReservoirs, runningPlants } from "../../lib/planning/hedge/decision.js";
import { clipped, count, figure, percentage, signed, table } from "./format.js";

const PLANTS_SHOWN = 6;
const CHANGES_SHOWN = 3;

type Plant = Decision["thermalPlants"][number];

const generationOf = (plants: readonly Plant[]) => figure(plants.reduce((sum, { generation }) => sum + generation, 0));

export function decisionSections(decision: Decision): string[][] {
  return [[`DECISION FOR ${decision.month}`, ...prices(decision)], thermalPlants(decision), reservoirs(decision)];
}

function prices({ levels, subsystems, system }: Decision): string[] {
  const hasDeficit = system.deficit >= 0.5;
  const row = (label: string, scope: Decision["system"], levelCosts: string[]) => [
    label,
    figure(scope.marginalCost, 2),
    ...levelCosts,
    ...[scope.hydroGeneration, scope.thermalGeneration, ...(hasDeficit ? [scope.deficit] : [])].map((mw) => figure(mw)),
    percentage(scope.storedEnergy, scope.maxStoredEnergy),
  ];
  const powers = ["Hydro", "Thermal", ...(hasDeficit ? ["Deficit"] : [])];
  const blanks = levels.map(() => "");
  return table([
    ["Subsystem", "Price", ...levels, ...powers, "Stored"],
    ["", "R$/MWh", ...levels.map(() => "R$/MWh"), ...powers.map(() => "MW"), "% at end"],
    ...subsystems.map((each) =>
      row(
        each.id,
        each,
        each.levelCosts.map((cost) => figure(cost, 2)),
      ),
    ),
    ...(subsystems.length > 1 ? [row("Total", system, blanks)] : []),
  ]);
}

function thermalPlants(decision: Decision): string[] {
  const running = runningPlants(decision);
  if (running.length === 0) return decision.thermalPlants.length > 0 ? ["No thermal plant runs."] : [];
  const dispatched = running.filter(({ state }) => state === "dispatched").reverse();
  const inflexible = running.filter(({ state }) => state === "inflexible");
  const total = `${figure(running.length)} of ${count(decision.thermalPlants.length, "thermal plant")}`;
  if (dispatched.length === 0) return [`Running: ${total}, none above its minimum (${generationOf(running)} MW).`];
  const atMinimum = `, of which ${figure(inflexible.length)} only at the minimum (${generationOf(inflexible)} MW)`;
  const hidden = dispatched.slice(PLANTS_SHOWN);
  return [
    `Running: ${total}${inflexible.length > 0 ? atMinimum : ""}.`,
    ...table([
      ["Dispatched, dearest first", "Subsystem", "R$/MWh", "MW", "Most MW"],
      ...dispatched
        .slice(0, PLANTS_SHOWN)
        .map(({ name, subsystem, cost, generation, maxGeneration }) => [
          clipped(name),
          subsystem,
          figure(cost, 2),
          figure(generation),
          figure(maxGeneration),
        ]),
    ]),
    ...(hidden.length > 0
      ? [`and ${figure(hidden.length)} more (${generationOf(hidden)} MW), listed by --report`]
      : []),
  ];
}

function reservoirs(decision: Decision): string[] {
  const large = largeReservoirs(decision);
  const rows = large.map(({ name, subsystem, initial, target, volume, energyValue }) => [
    clipped(name),
    subsystem,
    figure(initial, 1),
    figure(target, 1),
    figure(volume),
    energyValue === undefined ? "-" : figure(energyValue, 2),
  ]);
  if (rows.length === 0) return [];
  const highestPrice = Math.max(1, ...decision.subsystems.map(({ marginalCost }) => marginalCost));
  const isFarAbove = large.some(({ energyValue = 0 }) => energyValue > 1.5 * highestPrice);
  return [
    ...table([
      ["Large reservoirs", "Subsystem", "Now", "Target", "Target", "Water value"],
      ["", "", "% useful", "% useful", "hm³", "R$/MWh"],
      ...rows,
    ]),
    ...(isFarAbove
      ? ["Water worth much more than the price is released only to meet limits, such as minimum outflows."]
      : []),
  ];
}

export function changeSection(changes: ReturnType<typeof changesOf>): string[] {
  if (!changes) return [];
  const { mean, hedged, thermalPlants, reservoirs } = changes;
  const row = (label: string, before: number, after: number, decimals = 0) => [
    label,
    figure(before, decimals),
    figure(after, decimals),
    signed(after - before, decimals),
  ];
  const largest = (label: string, moves: { name: string; change: number }[], decimals: number) => {
    const shown = moves
      .slice(0, CHANGES_SHOWN)
      .map(({ name, change }) => `${clipped(name)} ${signed(change, decimals)}`);
    const hidden = moves.length - shown.length;
    return shown.length > 0 ? [`${label}: ${shown.join(", ")}${hidden > 0 ? ` and ${figure(hidden)} more` : ""}`] : [];
  };
  return [
    `WHAT HEDGING CHANGED IN ${hedged.month}`,
    ...table([
      ["", "Plan on mean inflows", "Hedge", "Change"],
      row("Price, R$/MWh", mean.system.marginalCost, hedged.system.marginalCost, 2),
      row("Thermal generation, MW", mean.system.thermalGeneration, hedged.system.thermalGeneration),
      ...(Math.max(mean.system.deficit, hedged.system.deficit) >= 0.5
        ? [row("Deficit, MW", mean.system.deficit, hedged.system.deficit)]
        : []),
      row("Stored energy, MW-month", mean.system.storedEnergy, hedged.system.storedEnergy),
    ]),
    ...largest("Thermal plants, MW", thermalPlants, 0),
    ...largest("Targets, % of useful volume", reservoirs, 1),
  ];
}
