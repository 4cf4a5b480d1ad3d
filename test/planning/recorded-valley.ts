import type { Case } from "../../lib/case/case.js";
import { city, dam, gas } from "../support/cases/small-cases.js";
import { Random } from "../support/random.js";

export const seasonalMean = (position: number) => 100 + 40 * Math.cos((Math.PI * position) / 6);

/** Monthly flows from a January, whose anomalies follow last month's by `memory(calendar month)`. */
export function record(seed: number, years: number, memory = (_: number) => 0.8): number[] {
  const random = new Random(seed);
  let anomaly = 0;
  return Array.from({ length: 12 * years }, (_, position) => {
    anomaly = memory(position % 12) * anomaly + random.between(-20, 20);
    return seasonalMean(position) + anomaly;
  });
}

/** A reservoir above a run-of-river plant, with a record of 1971 to 2000. */
export function valley(changes: Partial<Case> = {}): Case {
  return city({
    horizon: { start: "2025-04", months: 14 },
    annualDiscountRate: 0.12,
    inflowRecordStart: "1971-01",
    subsystems: [{ id: "city", demand: 330, deficitTiers: [{ depth: 1, cost: 3000 }] }],
    thermalPlants: [gas({ maxGeneration: 250, quadraticCost: 1 })],
    hydroPlants: [
      dam({
        downstream: "weir",
        forebayPolynomial: [90, 0.01],
        initialVolume: 1000,
        minFinalVolume: 1000,
        maxVolume: 2000,
        inflowRecord: record(1, 30),
      }),
      dam({ id: "weir", inflowRecord: record(2, 30).map((flow) => flow / 10) }),
    ],
    ...changes,
  });
}

/** The valley with its record scaled from April of a year plus some months, for as many months as are asked. */
export function withScaledRecord(year: number, from: number, months: number, factor: number, input = valley()): Case {
  const first = 12 * (year - 1971) + 3 + from;
  const hydroPlants = input.hydroPlants.map((plant) => ({
    ...plant,
    inflowRecord: plant.inflowRecord?.map((flow, at) => (at >= first && at < first + months ? factor * flow : flow)),
  }));
  return { ...input, hydroPlants };
}
