import type { Case, HydroPlant, ThermalPlant } from "../../../lib/case/case.js";

/** Run of river, with a steady head of 100 m: 1 m³/s makes 1 MW. */
export function dam(changes: Partial<HydroPlant> = {}): HydroPlant {
  return {
    id: "dam",
    subsystem: "city",
    productivity: 0.01,
    forebayPolynomial: [100],
    tailracePolynomial: [0],
    initialVolume: 0,
    minVolume: 0,
    maxVolume: 0,
    inflow: 0,
    maxTurbined: 1000,
    ...changes,
  };
}

export function gas(changes: Partial<ThermalPlant> = {}): ThermalPlant {
  return { id: "gas", subsystem: "city", maxGeneration: 1000, cost: 100, ...changes };
}

/** A city that takes 100 MW in April (720 h, in which 1 m³/s is 2.592 hm³), with gas at 100 R$/MWh. */
export function city(changes: Partial<Case> = {}): Case {
  return {
    formatVersion: 1,
    name: "city",
    horizon: { start: "2025-04", months: 1 },
    subsystems: [{ id: "city", demand: 100 }],
    thermalPlants: [gas()],
    hydroPlants: [],
    ...changes,
  };
}

/** A peak of a quarter of the hours, and the rest. */
export const PEAK_AND_LIGHT = [
  { id: "peak", share: 0.25 },
  { id: "light", share: 0.75 },
];

/** May has 744 h, in which 1 m³/s is 2.6784 hm³. */
export const APRIL_AND_MAY = { start: "2025-04", months: 2 };
