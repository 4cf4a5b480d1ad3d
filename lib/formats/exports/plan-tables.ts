import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { LIMITS } from "../../plan/limits.js";
import { levelsOf, nameOf } from "../../plan/names.js";
import type { Plan } from "../../plan/plan.js";
import { groupTable, levelTables } from "./level-tables.js";
import { firstDay, listTable, monthlyTable, summaryTable, type Table } from "./table.js";

export const COST_HEADINGS: Record<keyof Plan["costBreakdown"], string> = {
  thermal: "thermal cost (R$)",
  deficit: "deficit cost (R$)",
  surplus: "surplus penalty (R$)",
  water: "water penalty (R$)",
  outflow: "outflow penalty (R$)",
  finalVolume: "final volume penalty (R$)",
  groupLimits: "group limit penalty (R$)",
  futureCost: "future cost (R$)",
};
export const COST_PARTS = Object.keys(COST_HEADINGS) as (keyof typeof COST_HEADINGS)[];

/** The columns that come from the case are empty for a plan without one, so that every plan has the same headers. */
export function planTables(plan: Plan): Table[] {
  return [
    summary(plan),
    subsystems(plan, plan.case),
    hydroPlants(plan, plan.case),
    thermalPlants(plan, plan.case),
    lines(plan, plan.case),
    limits(plan),
    ...levelTables(plan),
    ...(plan.groupLimits ? [groupTable(plan)] : []),
    ...(plan.penalties ? [penalties(plan)] : []),
  ];
}

function summary({ name, status, horizon, cost, costBreakdown }: Plan): Table {
  const parts = COST_PARTS.filter((part) => costBreakdown[part] !== undefined);
  return summaryTable({
    case: name,
    status,
    start: firstDay(horizon.start),
    months: horizon.months,
    "cost (R$)": cost,
    ...Object.fromEntries(parts.map((part) => [COST_HEADINGS[part], costBreakdown[part]])),
  });
}

/** Each item of a plan, beside what the case gives for it. */
function joined<Planned extends { id: string }, Given extends { id: string }>(
  planned: readonly Planned[],
  given: readonly Given[] = [],
) {
  const byId = new Map(given.map((item) => [item.id, item]));
  return planned.map((item) => ({ ...item, given: byId.get(item.id) }));
}

function subsystems(plan: Plan, input?: Case): Table {
  const generationOf = (list: "hydroPlants" | "thermalPlants") => {
    const plants = joined<{ id: string; generation: number[] }, { id: string; subsystem: string }>(
      plan[list],
      input?.[list],
    );
    return ({ id }: { id: string }, month: number) =>
      input &&
      plants.reduce((sum, { given, generation }) => sum + (given?.subsystem === id ? generation[month] : 0), 0);
  };
  const links = joined(plan.lines, input?.lines);
  const netImport = ({ id }: { id: string }, month: number) =>
    input &&
    links.reduce(
      (sum, { given, flow }) => sum + (Number(given?.to === id) - Number(given?.from === id)) * flow[month],
      0,
    );

  return monthlyTable("subsystems", plan.horizon, joined(plan.subsystems, input?.subsystems), {
    subsystem: ({ id }) => id,
    "marginal cost (R$/MWh)": ({ marginalCost }, month) => marginalCost[month],
    "stored energy (MW-month)": ({ storedEnergy }, month) => storedEnergy[month],
    "max stored energy (MW-month)": ({ maxStoredEnergy }, month) => maxStoredEnergy[month],
    "deficit (MW)": ({ deficit }, month) => deficit[month],
    "surplus (MW)": ({ surplus }, month) => surplus[month],
    "demand (MW)": ({ given }, month) => given && valueAt(given.demand, month),
    "fixed generation (MW)": ({ given }, month) => given && valueAt(given.fixedGeneration, month),
    "hydro generation (MW)": generationOf("hydroPlants"),
    "thermal generation (MW)": generationOf("thermalPlants"),
    "net import (MW)": netImport,
  });
}

function hydroPlants(plan: Plan, input?: Case): Table {
  return monthlyTable("hydro_plants", plan.horizon, joined(plan.hydroPlants, input?.hydroPlants), {
    plant: ({ id }) => id,
    "volume (hm³)": ({ volume }, month) => volume[month],
    "turbined (m³/s)": ({ turbined }, month) => turbined[month],
    "spilled (m³/s)": ({ spilled }, month) => spilled[month],
    "generation (MW)": ({ generation }, month) => generation[month],
    "water shortfall (m³/s)": ({ waterShortfall }, month) => waterShortfall[month],
    "water value (R$/hm³)": ({ waterValue }, month) => waterValue[month],
    name: ({ given }) => given?.name,
    subsystem: ({ given }) => given?.subsystem,
    "incremental inflow (m³/s)": ({ given }, month) => given && valueAt(given.inflow, month),
    "min volume (hm³)": ({ given }, month) => given && valueAt(given.minVolume, month),
    "max volume (hm³)": ({ given }, month) => given && valueAt(given.maxVolume, month),
  });
}

function thermalPlants(plan: Plan, input?: Case): Table {
  return monthlyTable("thermal_plants", plan.horizon, joined(plan.thermalPlants, input?.thermalPlants), {
    plant: ({ id }) => id,
    "generation (MW)": ({ generation }, month) => generation[month],
    name: ({ given }) => given?.name,
    subsystem: ({ given }) => given?.subsystem,
    "min generation (MW)": ({ given }, month) => given && valueAt(given.minGeneration, month),
    "max generation (MW)": ({ given }, month) => given && valueAt(given.maxGeneration, month),
  });
}

function lines(plan: Plan, input?: Case): Table {
  return monthlyTable("lines", plan.horizon, joined(plan.lines, input?.lines), {
    line: ({ id }) => id,
    "flow (MW)": ({ flow }, month) => flow[month],
    "congestion price (R$/MWh)": ({ congestionPrice }, month) => congestionPrice[month],
    from: ({ given }) => given?.from,
    to: ({ given }) => given?.to,
    "min flow (MW)": ({ given }, month) => (given?.minFlow === undefined ? null : valueAt(given.minFlow, month)),
    "max flow (MW)": ({ given }, month) => (given?.maxFlow === undefined ? null : valueAt(given.maxFlow, month)),
  });
}

function limits(plan: Plan): Table {
  const misses = [
    ...plan.conflicts.map((miss) => ({ ...miss, kind: "hard" })),
    ...plan.missedLimits.map((miss) => ({ ...miss, kind: "soft" })),
  ];
  return listTable("missed_limits", misses, {
    date: ({ month }) => firstDay(month),
    kind: ({ kind }) => kind,
    limit: ({ limit }) => limit,
    id: ({ id }) => id,
    amount: ({ amount }) => amount,
    unit: ({ unit }) => unit,
    message: ({ message }) => message,
    ...(levelsOf(plan).months > 0 && { level: ({ level }: (typeof misses)[number]) => level }),
  });
}

function penalties(plan: Plan): Table {
  return listTable("penalties", plan.penalties ?? [], {
    limit: ({ limit }) => limit,
    id: ({ id }) => id,
    "penalty (R$)": ({ cost }) => cost,
    "unavoidable (R$)": ({ unavoidable }) => unavoidable,
    name: ({ limit, id }) => plan.case && nameOf(plan, LIMITS[limit].list, id),
  });
}
