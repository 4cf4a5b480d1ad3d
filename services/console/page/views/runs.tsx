import { useState } from "preact/hooks";
import { get, route } from "../api.js";
import { useLoaded } from "../hooks.js";
import type { Run } from "../messages.js";
import { costOf, Failure, labelsOf, Outcome, shortId, summaryOf, Table } from "../parts.js";
import { figure, moment, say } from "../words.js";

const MOST_PRICES_LISTED = 4;

/** A hedge's prices for its first month. */
function pricesOf({ hedge }: Run): string {
  const { prices = [] } = hedge?.summary ?? {};
  const listed = prices
    .slice(0, MOST_PRICES_LISTED)
    .map(({ id, marginalCost = 0 }) => `${id}\u00a0${figure(marginalCost)}`);
  return listed.length > 0 ? `R$/MWh: ${listed.join(" · ")}${prices.length > listed.length ? " …" : ""}` : "";
}

export function Runs() {
  const [pageTokens, setPageTokens] = useState<string[]>([]);
  const [ticked, setTicked] = useState<Run[]>([]);
  const path = pageTokens.length > 0 ? route`runs?pageToken=${pageTokens[0]}` : "runs";
  const { value, error } = useLoaded(path, () => get<{ runs?: Run[]; nextPageToken?: string }>(path), { isLive: true });
  const { runs = [], nextPageToken } = value ?? {};

  const isTicked = (run: Run) => ticked.some(({ id }) => id === run.id);
  const toggle = (run: Run) =>
    setTicked(isTicked(run) ? ticked.filter(({ id }) => id !== run.id) : [...ticked.slice(-1), run]);

  function compare() {
    const [before, after] = ticked.toSorted((a, b) => Date.parse(a.acceptedAt) - Date.parse(b.acceptedAt));
    location.hash = route`/comparison/${before.id}/${after.id}`;
  }

  return (
    <>
      <h1>{say("runs")}</h1>
      <Failure error={error} />
      {value && runs.length === 0 && (
        <p class="card">
          {say("noRuns")} <a href="#/new">{say("newRun")}</a>
        </p>
      )}
      {runs.length > 0 && (
        <section class="card">
          <p class="actions">
            <button type="button" class="primary" disabled={ticked.length < 2} onClick={compare}>
              {say("compare")}
            </button>
            <span class="quiet">{say("compareHint")}</span>
          </p>
          <Table columns={["compare", "case", "state", "cost", "iterations", "submitted", "run"]}>
            {runs.map((run) => (
              <tr key={run.id}>
                <td>
                  <input
                    type="checkbox"
                    aria-label={`${say("compare")} ${run.caseId} v${run.caseVersion} ${shortId(run.id)}`}
                    disabled={!summaryOf(run)}
                    checked={isTicked(run)}
                    onChange={() => toggle(run)}
                  />
                </td>
                <td>
                  <a href={route`#/runs/${run.id}`}>{run.name ?? `${run.caseId} v${run.caseVersion}`}</a>
                  <small>{labelsOf(run)}</small>
                </td>
                <td>
                  <Outcome run={run} />
                  <small>{pricesOf(run)}</small>
                </td>
                <td class="number">{costOf(run)}</td>
                <td class="number">{summaryOf(run)?.iterations ?? "–"}</td>
                <td>
                  {moment(run.acceptedAt)}
                  {run.submittedBy && <small>{run.submittedBy}</small>}
                </td>
                <td class="quiet">{shortId(run.id)}</td>
              </tr>
            ))}
          </Table>
        </section>
      )}
      <div class="actions">
        {pageTokens.length > 0 && (
          <button type="button" onClick={() => setPageTokens(pageTokens.slice(1))}>
            {say("newer")}
          </button>
        )}
        {nextPageToken && nextPageToken !== pageTokens[0] && (
          <button type="button" onClick={() => setPageTokens([nextPageToken, ...pageTokens])}>
            {say("older")}
          </button>
        )}
      </div>
    </>
  );
}
