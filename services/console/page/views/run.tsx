import { useEffect, useState } from "preact/hooks";
import { costsOf } from "../../../../lib/plan/costs.js";
import type { Plan } from "../../../../lib/plan/plan.js";
import type { Backtest } from "../../../../lib/planning/backtest/result.js";
import type { DecisionView } from "../../../../lib/report/decision-view.js";
import { ApiError, download, get, post, route, watch } from "../api.js";
import { REFRESH_MILLISECONDS, useAction, useLoaded } from "../hooks.js";
import { isUnderWay, type Progress, type Run } from "../messages.js";
import {
  Alert,
  costOf,
  Failure,
  Figure,
  ImportNotes,
  isOptimal,
  labelsOf,
  Outcome,
  problemLine,
  summaryOf,
} from "../parts.js";
import { figure, language, moment, type Phrase, say } from "../words.js";
import { Convergence } from "./convergence.js";
import { DecisionCard } from "./decision.js";
import { notesOf } from "./new-run.js";
import { OriginCard } from "./origin.js";
import { PoliciesCard } from "./policies.js";

type HedgeHead = Pick<Plan, "origin"> & { decision?: DecisionView };

export function RunView({ id }: { id: string }) {
  const { run, iterations, error } = useWatched(id);
  const cancelling = useAction();
  // A run gives only its total cost, and none of its notes. A hedge's whole file is too large to fetch for them.
  const isFinished = run !== undefined && summaryOf(run) !== undefined;
  const { value: result, error: unread } = useLoaded(`${id} ${isFinished}`, async () =>
    isFinished ? get<Plan | HedgeHead>(route`runs/${id}/${run.hedge ? "decision" : "result"}`) : undefined,
  );
  const isTested = run?.state === "RUN_STATE_FINISHED" && !!run.ensemble?.policyCount;
  const tested = useLoaded(`${id} ${isTested}`, async () =>
    isTested ? get<Backtest>(route`runs/${id}/result`) : undefined,
  );
  if (!run) return error ? <Failure error={error} /> : <p>{say("loading")}</p>;
  const { hedge, ensemble, replan, reason, problems = [] } = run;
  const plan = summaryOf(run);
  const origin = result?.origin ?? run.origin;
  const notes = replan ? { summary: replan.notes, warnings: replan.warnings } : (result?.origin?.notes ?? notesOf(id));
  return (
    <>
      <h1>
        {run.name ?? run.caseId} <span class="quiet">{`${run.name ? `${run.caseId} ` : ""}v${run.caseVersion}`}</span>
      </h1>
      <Failure error={error ?? cancelling.error ?? unread ?? tested.error} />
      {tested.value && <PoliciesCard backtest={tested.value} />}
      {isOptimal(run) && result && !("costBreakdown" in result) && <DecisionCard decision={result.decision} />}
      <section class="card">
        <dl class="figures">
          <Figure label="state">
            <span role="status">
              <Outcome run={run} />
            </span>
          </Figure>
          {isOptimal(run) && result && "costBreakdown" in result && <Costs plan={result} />}
          {isOptimal(run) && hedge && (
            <Figure label="expectedCost">{figure((hedge.summary?.expectedCost ?? 0) / 1e6, 2)}</Figure>
          )}
          {isOptimal(run) && <Figure label={hedge ? "riskAdjustedCost" : "cost"}>{costOf(run)}</Figure>}
          {hedge?.summary && <Figure label="scenarioCount">{figure(hedge.summary.scenarios)}</Figure>}
          {hedge?.summary && <Figure label="months">{hedge.summary.horizon.months}</Figure>}
          {hedge?.endingPlans && (
            <Figure label="endingPlans">{`${hedge.endingPlans.ended} / ${hedge.endingPlans.total}`}</Figure>
          )}
          {!ensemble && <Figure label="iterations">{plan?.iterations ?? iterations.at(-1)?.iteration ?? 0}</Figure>}
          {plan && (
            <Figure label="solveTime">{figure(hedge?.summary?.totalSeconds ?? plan.solveSeconds ?? 0, 3)}</Figure>
          )}
          {ensemble && <Figure label="endedMembers">{`${ensemble.endedMembers ?? 0} / ${ensemble.members}`}</Figure>}
          {!!ensemble?.failedMembers && <Figure label="failedMembers">{ensemble.failedMembers}</Figure>}
        </dl>
        <p class="quiet">
          {[labelsOf(run), moment(run.acceptedAt), run.submittedBy, run.id].filter(Boolean).join(" · ")}
        </p>
        {hedge && run.state === "RUN_STATE_SOLVING" && iterations.length === 0 && <p>{say("preparing")}</p>}
        {plan && !isOptimal(run) && <Alert title={say("notOptimal")} lines={[]} />}
        {(reason || problems.length > 0) && (
          <Alert title={say(run.state)} lines={problems.length > 0 ? problems.map(problemLine) : [reason ?? ""]} />
        )}
        {run.state === "RUN_STATE_FINISHED" && <Results run={run} />}
        {isUnderWay(run) && (
          <button type="button" onClick={() => cancelling.perform(() => post(route`runs/${id}/cancel`))}>
            {say("cancel")}
          </button>
        )}
      </section>
      {iterations.length > 0 && <Convergence iterations={iterations} />}
      {origin && <OriginCard origin={origin} />}
      <ImportNotes notes={notes} />
    </>
  );
}

function Costs({ plan }: { plan: Plan }) {
  const { operating, future, penalties, unavoidable } = costsOf(plan);
  const shown = (label: Phrase, amount: number) => <Figure label={label}>{figure(amount / 1e6, 2)}</Figure>;
  return (
    <>
      {shown("operatingCost", operating)}
      {future !== undefined && shown("futureCost", future)}
      {penalties >= 1 && shown("penalties", penalties)}
      {unavoidable >= 1 && shown("unavoidable", unavoidable)}
    </>
  );
}

function Results({ run }: { run: Run }) {
  const [isBrazilian, setBrazilian] = useState(language() === "pt-BR");
  const { isBusy, error, perform } = useAction();
  const files = [
    [say("workbook"), "xlsx", "export?format=xlsx"],
    [say("tables"), "zip", `export?format=zip${isBrazilian ? "&dialect=brazil" : ""}`],
    ["Parquet", "parquet.zip", "export?format=parquet"],
    ["JSON", "json", "result"],
  ];
  const save = (path: string, extension: string) =>
    perform(() => download(route`runs/${run.id}/` + path, `${run.caseId}-v${run.caseVersion}.${extension}`));
  return (
    <>
      <div class="actions">
        <a class="button primary" href={route`#/report/${run.id}`}>
          {say("openReport")}
        </a>
        {files.map(([title, extension, path]) => (
          <button key={extension} type="button" disabled={isBusy} onClick={() => save(path, extension)}>
            {title}
          </button>
        ))}
        <label>
          <input type="checkbox" checked={isBrazilian} onChange={() => setBrazilian(!isBrazilian)} /> {say("brazil")}
        </label>
      </div>
      <Failure error={error} />
    </>
  );
}

/** Follows a run to its end, and takes it up again after an outage. */
function useWatched(id: string) {
  const [run, setRun] = useState<Run>();
  const [iterations, setIterations] = useState<Progress[]>([]);
  const [error, setError] = useState<unknown>(undefined);
  useEffect(() => {
    const leaving = new AbortController();
    async function follow() {
      while (!leaving.signal.aborted) {
        try {
          for await (const { run, progress } of watch(id, leaving.signal)) {
            setError(undefined);
            // Each attempt counts from 1 again.
            if (progress)
              setIterations((all) => [...all.filter((old) => old.iteration < progress.iteration), progress]);
            if (run) setRun(run);
            if (run && !isUnderWay(run)) return;
          }
        } catch (failure) {
          setError(failure);
          if (failure instanceof ApiError && failure.reply.code !== "UNAVAILABLE") return;
        }
        await new Promise((resolve) => setTimeout(resolve, REFRESH_MILLISECONDS));
      }
    }
    follow();
    return () => leaving.abort();
  }, [id]);
  return { run, iterations, error };
}
