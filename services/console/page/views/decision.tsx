import { portugueseLevel } from "../../../../lib/plan/names.js";
import type { DecisionView } from "../../../../lib/report/decision-view.js";
import { Alert, Figure, Table } from "../parts.js";
import { figure, language, monthName, say } from "../words.js";

const DEAREST_SHOWN = 5;

/** The first month of an optimal hedge. Its report has the rest. */
export function DecisionCard({ decision }: { decision?: DecisionView }) {
  if (!decision) return <Alert title={say("noDecision")} lines={[]} />;
  const { month, system, running } = decision;
  const dispatched = running.filter(({ state }) => state === "dispatched").reverse();
  const names = dispatched.slice(0, DEAREST_SHOWN).map(({ name }) => name);
  const rest = dispatched.length - names.length;
  return (
    <section class="card decision">
      <h2>{`${say("decisionFor")} ${monthName(month)}`}</h2>
      <dl class="figures">
        <Figure label="marginalCost">{figure(system.marginalCost, 2)}</Figure>
        <Figure label="thermalGeneration">{figure(system.thermalGeneration)}</Figure>
        {system.maxStoredEnergy > 0 && (
          <Figure label="endStorage">{figure((100 * system.storedEnergy) / system.maxStoredEnergy, 1)}</Figure>
        )}
        <Figure label="deficit">{figure(system.deficit)}</Figure>
      </dl>
      <Prices decision={decision} />
      <p>
        <b>{say("dispatched")}</b>
        {`: ${names.join(", ") || say("none")}${rest > 0 ? ` (+${figure(rest)})` : ""}`}
      </p>
      <Reservoirs decision={decision} />
    </section>
  );
}

function Prices({ decision: { levels, subsystems } }: { decision: DecisionView }) {
  return (
    <table>
      <thead>
        <tr>
          <th scope="col">{say("marginalCost")}</th>
          {[...levels.map((name) => (language() === "en" ? name : portugueseLevel(name))), say("monthMean")].map(
            (title) => (
              <th key={title} scope="col" class="number">
                {title}
              </th>
            ),
          )}
        </tr>
      </thead>
      <tbody>
        {subsystems.map(({ id, name, levelCosts, marginalCost }) => (
          <Row key={id} name={name} figures={[...levelCosts, marginalCost].map((price) => figure(price, 2))} />
        ))}
      </tbody>
    </table>
  );
}

function Reservoirs({ decision: { reservoirs } }: { decision: DecisionView }) {
  if (reservoirs.length === 0) return null;
  return (
    <details>
      <summary>{`${say("largeReservoirs")} (${reservoirs.length})`}</summary>
      <Table columns={["name", "startShare", "targetShare", "waterValue"]}>
        {reservoirs.map(({ id, name, initial, target, energyValue }) => (
          <Row
            key={id}
            name={name}
            figures={[figure(initial, 1), figure(target, 1), energyValue === undefined ? "–" : figure(energyValue, 2)]}
          />
        ))}
      </Table>
    </details>
  );
}

function Row({ name, figures }: { name: string; figures: string[] }) {
  return (
    <tr>
      <td>{name}</td>
      {[...figures.entries()].map(([column, text]) => (
        <td key={column} class="number">
          {text}
        </td>
      ))}
    </tr>
  );
}
