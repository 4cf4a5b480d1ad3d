import { costsOf } from "../../plan/costs.js";
import { type Decision, decisionOf, firstMonthOf, scenarioPlanOf } from "../../planning/hedge/decision.js";
import type { Hedge } from "../../planning/hedge/result.js";
import { costStatistics, statisticsTables } from "./ensemble-tables.js";
import { planTables } from "./plan-tables.js";
import { firstDay, listTable, summaryTable, type Table } from "./table.js";

/** The decision, the outlook, the scenarios, and then a plan's tables with a column of scenarios. */
export function hedgeTables(hedge: Hedge): Table[] {
  return [summary(hedge), ...decisionTables(hedge), ...statisticsTables(hedge), scenarios(hedge), ...plans(hedge)];
}

function summary(hedge: Hedge): Table {
  const { horizon, assumptions, statistics } = hedge;
  return summaryTable({
    case: hedge.name,
    status: hedge.status,
    start: firstDay(horizon.start),
    months: horizon.months,
    scenarios: hedge.scenarios.length,
    "shared months": hedge.sharedMonths,
    "scenario model": assumptions.scenarios,
    seed: assumptions.seed,
    ending: assumptions.ending,
    "risk alpha (0 to 1)": hedge.case.risk?.alpha,
    "risk lambda (0 to 1)": hedge.case.risk?.lambda,
    "cost (R$)": hedge.cost,
    ...costStatistics(statistics),
  });
}

/** Empty where the hedge has no decision. Each table sets the plan on mean inflows beside it. */
function decisionTables(hedge: Hedge): Table[] {
  const decision = decisionOf(hedge);
  const mean = hedge.meanPlan?.status === "optimal" ? firstMonthOf(hedge.case, hedge.meanPlan) : undefined;
  const paired = <List extends "subsystems" | "thermalPlants" | "reservoirs">(list: List) =>
    (decision?.[list] ?? []).map((item: Decision[List][number], index) => ({
      ...item,
      onMean: mean?.[list][index] as Decision[List][number] | undefined,
    }));
  const date = () => firstDay(hedge.horizon.start);
  const levelPrices = paired("subsystems").flatMap(({ id, levelCosts, onMean }) =>
    levelCosts.map((cost, at) => ({ id, level: decision?.levels[at], cost, onMean: onMean?.levelCosts[at] })),
  );
  const byLevel = listTable("decision_prices_by_level", levelPrices, {
    date,
    subsystem: ({ id }) => id,
    level: ({ level }) => level,
    "marginal cost (R$/MWh)": ({ cost }) => cost,
    "marginal cost on mean inflows (R$/MWh)": ({ onMean }) => onMean,
  });
  return [
    listTable("decision_subsystems", paired("subsystems"), {
      date,
      subsystem: ({ id }) => id,
      "marginal cost (R$/MWh)": ({ marginalCost }) => marginalCost,
      "hydro generation (MW)": ({ hydroGeneration }) => hydroGeneration,
      "thermal generation (MW)": ({ thermalGeneration }) => thermalGeneration,
      "deficit (MW)": ({ deficit }) => deficit,
      "stored energy (MW-month)": ({ storedEnergy }) => storedEnergy,
      "marginal cost on mean inflows (R$/MWh)": ({ onMean }) => onMean?.marginalCost,
    }),
    ...(levelPrices.length > 0 ? [byLevel] : []),
    listTable("decision_thermal_plants", paired("thermalPlants"), {
      date,
      plant: ({ id }) => id,
      name: ({ name }) => name,
      subsystem: ({ subsystem }) => subsystem,
      state: ({ state }) => state,
      "generation (MW)": ({ generation }) => generation,
      "min generation (MW)": ({ minGeneration }) => minGeneration,
      "max generation (MW)": ({ maxGeneration }) => maxGeneration,
      "cost (R$/MWh)": ({ cost }) => cost,
      "generation on mean inflows (MW)": ({ onMean }) => onMean?.generation,
    }),
    listTable("decision_reservoirs", paired("reservoirs"), {
      date,
      plant: ({ id }) => id,
      name: ({ name }) => name,
      subsystem: ({ subsystem }) => subsystem,
      "initial (% useful)": ({ initial }) => initial,
      "target (% useful)": ({ target }) => target,
      "target (hm³)": ({ volume }) => volume,
      "water value (R$/hm³)": ({ waterValue }) => waterValue,
      "water value (R$/MWh)": ({ energyValue }) => energyValue,
      "target on mean inflows (% useful)": ({ onMean }) => onMean?.target,
    }),
  ];
}

function scenarios(hedge: Hedge): Table {
  return listTable("scenarios", hedge.scenarios, {
    scenario: ({ id }) => id,
    probability: ({ probability }) => probability,
    "risk weight": ({ riskWeight }) => riskWeight,
    "cost (R$)": ({ plan }) => plan.cost,
    "operating cost (R$)": ({ plan }) => costsOf(plan).operating,
    "future cost (R$)": ({ plan }) => costsOf(plan).future,
    "penalties (R$)": ({ plan }) => costsOf(plan).penalties,
  });
}

function plans(hedge: Hedge): Table[] {
  const joined = new Map<string, Table & { rows: Table["rows"][number][] }>();
  for (const [index, { id }] of hedge.scenarios.entries()) {
    for (const { name, header, rows } of planTables(scenarioPlanOf(hedge, index))) {
      const table = joined.get(name) ?? { name, header: ["scenario", ...header], rows: [] };
      for (const row of rows) table.rows.push([id, ...row]);
      joined.set(name, table);
    }
  }
  joined.delete("summary");
  return [...joined.values()];
}
