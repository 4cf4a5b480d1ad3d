/**
 * One town, with load levels in the first two of three months. A cheap plant is held to 50 MW at the peak and
 * 80 MW otherwise, so a dear one sets the peak's price. A soft floor asks 10 MW of a river that is dry.
 */
export function peakCase(peakLimit = 50) {
  return {
    formatVersion: 1,
    name: "peak",
    horizon: { start: "2024-12", months: 3 },
    loadLevels: [
      { id: "peak", name: "Ponta", share: 0.25 },
      { id: "light", share: 0.75 },
    ],
    loadLevelMonths: 2,
    subsystems: [{ id: "town", demand: 70, byLevel: { peak: { demand: 100 }, light: { demand: 60 } } }],
    thermalPlants: [
      { id: "cheap", subsystem: "town", maxGeneration: 200, cost: 100 },
      { id: "dear", subsystem: "town", maxGeneration: 200, cost: 300 },
    ],
    hydroPlants: [
      {
        id: "river",
        subsystem: "town",
        productivity: 0.01,
        forebayPolynomial: [100],
        tailracePolynomial: [0],
        initialVolume: 0,
        minVolume: 0,
        maxVolume: 0,
        inflow: 0,
        maxTurbined: 100,
      },
    ],
    groupLimits: [
      {
        id: "gas",
        name: "Gasoduto <b>Sul</b>",
        terms: [{ quantity: "thermalGeneration", id: "cheap" }],
        max: [80, 80, null],
        byLevel: { peak: { max: peakLimit } },
      },
      {
        id: "floor",
        name: "Geração mínima",
        terms: [{ quantity: "hydroGeneration", id: "river" }],
        min: [10, null, null],
        penalty: 1000,
      },
    ],
    futureCost: [{ constant: 5e6, waterValues: { river: 1 } }],
  };
}
