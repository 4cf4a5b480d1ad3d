import type { HedgeSettings } from "../messages.js";
import { Choice, Field } from "../parts.js";
import { say } from "../words.js";

export const HEDGE_FIELDS = ["months", "scenarioModel", "scenarioCount", "seed", "alpha", "lambda"];

export function KindChoice({ onChoose }: { onChoose: (isHedge: boolean) => void }) {
  return (
    <Choice label="kind" onChange={({ currentTarget }) => onChoose(currentTarget.value === "hedge")}>
      <option value="plan">{say("planKind")}</option>
      <option value="hedge">{say("hedgeKind")}</option>
    </Choice>
  );
}

/** What a run and a schedule both ask of a hedge. Scenarios that are given have no use for the fields of a draw. */
export function HedgeFields({ isDrawn = true }: { isDrawn?: boolean }) {
  const share = { type: "number", min: 0, max: 1, step: "any" } as const;
  return (
    <>
      <Field label="months" hint="hedgeMonthsHint" name="months" type="number" min={1} />
      <Field label="alpha" hint="alphaHint" name="alpha" {...share} />
      <Field label="lambda" hint="lambdaHint" name="lambda" {...share} />
      <Choice label="scenarioModel" name="scenarioModel" disabled={!isDrawn}>
        <option value="">{say("defaultMethod")}</option>
        <option value="SCENARIO_MODEL_PARPA">PAR(p)-A</option>
        <option value="SCENARIO_MODEL_YEARS">{say("rescaledYears")}</option>
      </Choice>
      <Field label="scenarioCount" hint="defaultHint" name="scenarioCount" type="number" min={1} disabled={!isDrawn} />
      <Field label="seed" hint="defaultHint" name="seed" type="number" min={0} disabled={!isDrawn} />
    </>
  );
}

/** @throws if only half of the risk is filled in. */
export function hedgeSettingsOf(fields: Record<string, string | undefined>): HedgeSettings {
  const [months, scenarioCount, seed, alpha, lambda] = ["months", "scenarioCount", "seed", "alpha", "lambda"].map(
    (name) => (fields[name] === undefined ? undefined : Number(fields[name])),
  );
  // Without weight, the size of the tail makes no difference.
  const tail = alpha ?? (lambda === 0 ? 1 : undefined);
  if ((tail === undefined) !== (lambda === undefined)) throw new Error(say("halfRisk"));
  const risk = tail === undefined ? undefined : { alpha: tail, lambda };
  return { months, scenarioModel: fields.scenarioModel, scenarioCount, seed, risk };
}
