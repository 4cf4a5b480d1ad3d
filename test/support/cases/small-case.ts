/** A fresh, valid case with one of everything, for a test to alter. */
export function smallCase() {
  const plant = {
    subsystem: "south",
    productivity: 0.01,
    forebayPolynomial: [150],
    tailracePolynomial: [50],
    initialVolume: 500,
    minVolume: 100,
    maxVolume: 1000,
    maxTurbined: 400,
  };
  return {
    formatVersion: 1,
    name: "Paraná",
    horizon: { start: "2008-11", months: 3 },
    subsystems: [
      { id: "south", demand: [600, 650, 700] },
      { id: "north", demand: 100, deficitTiers: [{ depth: 1, cost: 5000 }] },
    ],
    lines: [{ id: "link", from: "south", to: "north", minFlow: -50, maxFlow: 50 }],
    thermalPlants: [{ id: "gas", subsystem: "south", maxGeneration: 800, cost: 200 }],
    hydroPlants: [
      { ...structuredClone(plant), id: "furnas", downstream: "estreito", inflow: [100, 120, 140] },
      { ...structuredClone(plant), id: "estreito", inflow: [10] },
    ],
  };
}
