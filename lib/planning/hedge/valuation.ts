// Plans of which only the cost and the values of water are kept.
import { setImmediate } from "node:timers/promises";
import type { Case } from "../../case/case.js";
import { solveValid } from "../../optimise/solve.js";
import type { CostPoint } from "./cuts.js";

/** Where a plan starts, and the inflows that it meets. Lists are by hydro plant, in the case's order. */
export interface Continuation {
  readonly volumes: readonly number[];
  readonly inflows: number[][];
}

export interface Valued extends CostPoint {
  readonly finalVolumes: readonly number[];
}

/** The reason stands for a plan that is not optimal. */
export type Valuation = Valued | { readonly reason: string };

export interface ValuingOptions {
  readonly signal?: AbortSignal;
  readonly onMember?: (done: number, total: number) => void;
}

/** Values continuations of a case, in their order. Aborting rejects with the signal's reason. */
export type Valuer = (later: Case, all: readonly Continuation[], options: ValuingOptions) => Promise<Valuation[]>;

/** The first month's water value is the cost's slope by the initial volume, but for half a month's gain in head. */
export async function valueContinuation(
  later: Case,
  { volumes, inflows }: Continuation,
  signal?: AbortSignal,
): Promise<Valuation> {
  const hydroPlants = later.hydroPlants.map((plant, index) => ({
    ...plant,
    initialVolume: volumes[index],
    inflow: inflows[index],
  }));
  const plan = await solveValid({ ...later, hydroPlants }, { signal });
  if (plan.status !== "optimal") return { reason: plan.conflicts[0]?.message ?? plan.status };
  return {
    volumes,
    cost: plan.cost,
    waterValues: plan.hydroPlants.map(({ waterValue }) => waterValue[0]),
    finalVolumes: plan.hydroPlants.map(({ volume }) => volume[volume.length - 1]),
  };
}

/** Continuations that any number of threads work through. */
export interface SharedValuing {
  readonly later: Case;
  readonly all: readonly Continuation[];
  /** How many have been taken. Each thread takes its next one itself, so none waits for another to hand it out. */
  readonly taken: Int32Array;
}

/** Values continuations until none is left to take. Aborting rejects with the signal's reason. */
export async function valueUntaken(
  { later, all, taken }: SharedValuing,
  onValued: (index: number, valuation: Valuation) => void,
  signal?: AbortSignal,
): Promise<void> {
  for (let index = Atomics.add(taken, 0, 1); index < all.length; index = Atomics.add(taken, 0, 1)) {
    // A small plan ends before it gives timers and signals a turn.
    await setImmediate();
    const valuation = await valueContinuation(later, all[index], signal);
    signal?.throwIfAborted();
    onValued(index, valuation);
  }
}

export const valueInTurn: Valuer = async (later, all, { signal, onMember }) => {
  const valuations: Valuation[] = [];
  const keep = (_: number, valuation: Valuation) => {
    valuations.push(valuation);
    onMember?.(valuations.length, all.length);
  };
  await valueUntaken({ later, all, taken: new Int32Array(1) }, keep, signal);
  return valuations;
};
