import type { Risk } from "../../case/case.js";
import type { ProgramBuilder } from "../program/builder.js";
import { Stage } from "../program/elimination.js";
import { memberOf, type Quantity } from "../program/series.js";
import type { Scales } from "../scales.js";
import { endsHorizon, type Span } from "../spans.js";

/** In units of the cost's scale. A horizon costs some tens of them, and its row should come out near 1. */
const ROW_SIZE = 100;

/**
 * Weighs each span's costs by Rockafellar and Uryasev's form of the CVaR:
 *
 *     (1 − λ) Σ p × cost + λ (threshold + Σ p × excess / α),    excess ≥ cost − threshold,  excess ≥ 0
 *
 * Months that every future shares add the same to each one's cost, so they count in full and stand in no row.
 */
export class RiskWriter {
  private threshold: Quantity | undefined;
  /** For a span that others go on from: at least the cost of the months up to its end. */
  private readonly costsSoFar = new Map<Span | undefined, Quantity>();
  private readonly size: number;

  constructor(
    private readonly builder: ProgramBuilder,
    scales: Scales,
    private readonly futureCount: number,
    private readonly risk: Risk = { alpha: 1, lambda: 0 },
  ) {
    this.size = ROW_SIZE * scales.cost;
  }

  /** Has the builder count the costs that follow as this span's. Those before it must have been opened. */
  openAccount(span: Span): void {
    const { builder, size } = this;
    const { alpha, lambda } = this.risk;
    const probability = span.futures.length === this.futureCount ? 1 : span.probability;
    builder.account = { probability, weight: probability };
    if (span.futures.length === this.futureCount || lambda === 0 || alpha === 1) return;

    builder.barrierWeight = 1;
    const row = builder.total(span.months.months.length, size);
    const sum = memberOf(row, 0);
    builder.slack(sum, Stage.core);
    builder.account = { probability, weight: (1 - lambda) * probability, row };
    builder.guessPrice(sum, [lambda], 1);
    builder.elimination.separatorRows.push(row.first);
    const before = this.costsSoFar.get(span.previous);
    if (before) builder.term(sum, before, -1);
    if (endsHorizon(span)) {
      builder.objective.add(builder.elastic(sum, 1), [lambda / alpha], probability);
      builder.term(sum, this.thresholdOf(lambda), 1);
    } else {
      const costSoFar = this.freeVariable();
      builder.term(sum, costSoFar, 1);
      this.costsSoFar.set(span, costSoFar);
    }
  }

  private thresholdOf(lambda: number): Quantity {
    if (this.threshold) return this.threshold;
    this.threshold = this.freeVariable();
    this.builder.objective.add(this.threshold, [1], lambda);
    return this.threshold;
  }

  /** It has no curvature, so it is eliminated last, when its rows have given it a pivot. */
  private freeVariable(): Quantity {
    const quantity = this.builder.quantity([-Infinity], [Infinity], this.size, [0], Stage.core);
    this.builder.elimination.separators.push(quantity.first);
    return quantity;
  }
}
