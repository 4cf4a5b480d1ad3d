import type { Case } from "../case/case.js";
import type { Plan } from "../plan/plan.js";
import type { Backtest } from "../planning/backtest/result.js";
import { isHedge } from "../planning/expected-plan.js";
import type { Hedge } from "../planning/hedge/result.js";
import type { Study } from "../planning/study/result.js";
import { renderDocument } from "./document.js";
import { hedgeView } from "./hedge-view.js";
import type { Language } from "./language.js";
import { planView } from "./plan-view.js";

export interface ReportOptions {
  /** The language that the page opens in: English by default. The reader can switch. */
  readonly language?: Language;
  /** The case of a plan that does not carry its own. Without one, the report has no demand, limits or drawings. */
  readonly case?: Case;
}

/**
 * A plan, a hedge, a study or a backtest as one HTML page that works offline.
 * @throws {InputError} if the case is not the plan's.
 */
export function renderReport(result: Plan | Hedge | Study | Backtest, options: ReportOptions = {}): string {
  const { language } = options;
  if ("members" in result) return renderDocument(result.kind, result.name, result, language);
  if (isHedge(result)) return renderDocument("hedge", result.name, hedgeView(result), language);
  return renderDocument("plan", result.name, planView(result, options.case ?? result.case), language);
}
