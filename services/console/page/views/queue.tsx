import { get, route } from "../api.js";
import { useLoaded } from "../hooks.js";
import type { Queue } from "../messages.js";
import { Alert, Failure, Figure, shortId, Table } from "../parts.js";
import { figure, moment, say } from "../words.js";

export function QueueView() {
  const { value, error } = useLoaded("queue", () => get<Queue>("queue"), { isLive: true });
  const { waitingRuns = 0, solvers = [] } = value ?? {};
  const busy = solvers.flatMap(({ runIds = [] }) => runIds).length;
  const threads = solvers.reduce((sum, solver) => sum + solver.threads, 0);
  return (
    <>
      <h1>{say("queue")}</h1>
      <Failure error={error} />
      {value && (
        <dl class="card figures">
          <Figure label="waitingRuns">{figure(waitingRuns)}</Figure>
          <Figure label="solvers">{solvers.length}</Figure>
          <Figure label="busyThreads">{`${busy} / ${threads}`}</Figure>
        </dl>
      )}
      {value && solvers.length === 0 && <Alert title={say("noSolvers")} lines={[]} />}
      {solvers.length > 0 && (
        <section class="card">
          <Table columns={["name", "version", "since", "busyThreads", "runs"]}>
            {solvers.map(({ name, version, startedAt, threads, runIds = [] }) => (
              <tr key={name}>
                <td>{name}</td>
                <td>{version}</td>
                <td>{moment(startedAt)}</td>
                <td class="number">{`${runIds.length} / ${threads}`}</td>
                <td>
                  {runIds.length === 0 && say("idle")}
                  {[...new Set(runIds)].map((id) => (
                    <div key={id}>
                      <a href={route`#/runs/${id}`}>{shortId(id)}</a>
                    </div>
                  ))}
                </td>
              </tr>
            ))}
          </Table>
        </section>
      )}
    </>
  );
}
