import { runOfRiver } from "../support/cases/run-of-river.js";

/** hm³ that give 1 MW for a month of 31 days. */
const MW_MONTH = 2.6784;

/**
 * A town of 100 MW, 60 MW of gas, and a lake with 70 of its 100 MW-months. Against `rains`, a hedge burns all the gas in
 * December and keeps 30, which still leaves a dry January 10 MW short. So water is worth R$ 1,000 × the dry weight.
 */
export function lakeCase(subsystem = {}) {
  const { inflowRecordStart, ...input } = runOfRiver(subsystem);
  const { inflowRecord, ...river } = input.hydroPlants[0];
  return {
    ...input,
    name: "Lake",
    horizon: { start: "2024-12", months: 2 },
    thermalPlants: [{ ...input.thermalPlants[0], cost: [90, 100] }],
    hydroPlants: [{ ...river, id: "lake", minVolume: 0, initialVolume: 70 * MW_MONTH, maxVolume: 100 * MW_MONTH }],
  };
}

export const rains = (dryName = "dry") => [
  { name: "wet", probability: 0.75, inflows: [[0, 100]] },
  { name: dryName, probability: 0.25, inflows: [[0, 0]] },
];

/** Gives the dry scenario a weight of 0.4. */
export const RISK = { alpha: 0.25, lambda: 0.2 };
