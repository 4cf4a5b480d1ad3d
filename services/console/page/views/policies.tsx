import type { Backtest } from "../../../../lib/planning/backtest/result.js";
import { boundTitle, findingName, policyTitle, verdictOf } from "../../../../lib/report/page/backtest/verdict.js";
import { Table } from "../parts.js";
import { figure, say } from "../words.js";

/** The verdict of a backtest of policies. Its report has the rest. */
export function PoliciesCard({ backtest }: { backtest: Backtest }) {
  const { comparison } = backtest;
  if (!comparison) return null;
  const [verdict, evidence] = verdictOf(backtest, comparison);
  const { policies, lowerBound } = comparison;
  const row = (name: string, finding: string, cost: number) => (
    <tr key={name}>
      <td>{name}</td>
      <td>{finding}</td>
      <td class="number">{figure(cost / 1e6, 2)}</td>
    </tr>
  );
  return (
    <section class="card decision">
      <h2>{verdict}</h2>
      {evidence && <p>{evidence}</p>}
      {lowerBound && (
        <Table columns={["policy", "finding", "meanCost"]}>
          {policies.map(({ difference, ...own }) =>
            row(policyTitle(own.policy), difference ? findingName({ ...own, difference }) : say("reference"), own.cost),
          )}
          {row(boundTitle(), "", lowerBound.cost)}
        </Table>
      )}
      <p class="quiet">{say("seeCaveats")}</p>
    </section>
  );
}
