import type { Risk } from "../case/case.js";

interface Outcome {
  readonly cost: number;
  readonly probability: number;
}

export const meanCost = (outcomes: readonly Outcome[]): number =>
  outcomes.reduce((sum, { cost, probability }) => sum + probability * cost, 0);

/** Each outcome's weight in (1 − λ) × mean + λ × CVaR, where the CVaR is the mean of the dearest share α. */
export function riskWeightsOf(
  outcomes: readonly Outcome[],
  { alpha, lambda }: Risk = { alpha: 1, lambda: 0 },
): number[] {
  const weights = outcomes.map(({ probability }) => (1 - lambda) * probability);
  let tailLeft = alpha;
  for (const index of [...outcomes.keys()].sort((left, right) => outcomes[right].cost - outcomes[left].cost)) {
    const inTail = Math.min(outcomes[index].probability, tailLeft);
    weights[index] += (lambda * inTail) / alpha;
    tailLeft -= inTail;
  }
  return weights;
}

export const riskAdjustedCost = (outcomes: readonly Outcome[], risk?: Risk): number =>
  riskWeightsOf(outcomes, risk).reduce((sum, weight, index) => sum + weight * outcomes[index].cost, 0);
