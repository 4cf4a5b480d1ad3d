import { at } from "../equations.js";
import { Random } from "../random.js";

/** Scenarios that part after the first month, and again after the third. Wetter than the case, so as feasible as it is. */
export function randomTree(system, seed, count = 5) {
  const random = new Random(seed);
  const branches = [0, 1].map(() => random.between(1, 1.5));
  const weights = Array.from({ length: count }, () => random.between(0.2, 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight, index) => {
    const own = random.between(1, 1.5);
    const factorIn = (month) => (month === 0 ? 1 : month < 3 ? branches[index % 2] : own);
    const inflows = system.hydroPlants.map(({ inflow }) =>
      Array.from({ length: system.horizon.months }, (_, month) => {
        const flow = at(inflow, month);
        return flow + (factorIn(month) - 1) * Math.abs(flow);
      }),
    );
    return { name: `scenario ${index}`, probability: weight / total, inflows };
  });
}

export const underInflows = (system, inflows) => ({
  ...system,
  hydroPlants: system.hydroPlants.map((plant, index) => ({ ...plant, inflow: inflows[index] })),
});
