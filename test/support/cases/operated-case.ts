import { smallCase } from "./small-case.js";

/** The small case with load levels, group limits, a future cost and a risk measure, for a test to alter. */
export function operatedCase() {
  const base = smallCase();
  const [[south, north], [link], [gas], [furnas, estreito]] = [
    base.subsystems,
    base.lines,
    base.thermalPlants,
    base.hydroPlants,
  ];
  return {
    ...base,
    subsystems: [
      { ...south, byLevel: { peak: { demand: [750, 800, 820] }, light: { demand: [550, 600, 620] } } },
      north,
    ],
    lines: [{ ...link, byLevel: { peak: { minFlow: -40, maxFlow: [40, 41, 42] } } }],
    thermalPlants: [{ ...gas, byLevel: { light: { minGeneration: [10, 20, 30] } } }],
    hydroPlants: [{ ...furnas, byLevel: { peak: { maxGeneration: [300, 310, 320] } } }, estreito],
    loadLevels: [
      { id: "peak", name: "Pesada", share: [0.25, 0.25, 0.4] },
      { id: "light", share: [0.75, 0.75, 0.6] },
    ],
    loadLevelMonths: 2,
    groupLimits: [
      {
        id: "exports",
        terms: [
          { quantity: "forwardFlow", id: "link", coefficient: [1, 0.5, 2] },
          { quantity: "hydroGeneration", id: "furnas" },
        ],
        max: [500, null, 520],
        byLevel: { peak: { max: [null, 450, 460] }, light: { max: null } },
      },
      {
        id: "floor",
        name: "Storage floor",
        terms: [{ quantity: "volume", id: "furnas", coefficient: 0.4 }],
        min: [null, 60, 70],
        unit: "MW-month",
        penalty: 1000,
        chargedIn: 11,
      },
    ],
    futureCost: [
      { constant: 5e7, waterValues: { furnas: 40_000, estreito: 20_000 } },
      { constant: 1e7, waterValues: { estreito: 1.234 } },
      { constant: 0, waterValues: {} },
    ],
    risk: { alpha: 0.25, lambda: 0.35 },
  };
}
