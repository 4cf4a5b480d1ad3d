/** 100 MW of demand, 60 MW of gas, and a river that gives 10, 50, 60 and 80 MW in the years 1950 to 1953. */
export function runOfRiver(subsystem = {}) {
  return {
    formatVersion: 1,
    name: "Run of river",
    horizon: { start: "2025-01", months: 2 },
    inflowRecordStart: "1950-01",
    subsystems: [{ id: "town", demand: 100, deficitTiers: [{ depth: 1, cost: 1000 }], ...subsystem }],
    thermalPlants: [{ id: "gas", subsystem: "town", maxGeneration: 60, cost: 100 }],
    hydroPlants: [
      {
        id: "river",
        subsystem: "town",
        productivity: 0.01,
        forebayPolynomial: [150],
        tailracePolynomial: [50],
        initialVolume: 10,
        minVolume: 10,
        maxVolume: 10,
        maxTurbined: 400,
        inflow: 70,
        inflowRecord: [10, 50, 60, 80].flatMap((flow) => Array(12).fill(flow)),
      },
    ],
  };
}
