import { monthLabel } from "../../case/calendar.js";
import type { Series } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { groupSeriesOf } from "../../plan/group-series.js";
import { levelsOf } from "../../plan/names.js";
import type { Plan } from "../../plan/plan.js";
import { type Columns, firstDay, listTable, monthlyTable, type Table } from "./table.js";

interface Element<Figures> {
  readonly id: string;
  readonly byLevel?: Record<string, Figures>;
}

/** A row for each element, load level and month that has levels. A plan without levels has none of these tables. */
export function levelTables(plan: Plan): Table[] {
  const { ids, months } = levelsOf(plan);
  if (months === 0) return [];
  const shares = new Map(plan.case?.loadLevels?.map(({ id, share }) => [id, share]));
  const cell = (series: Series | undefined, month: number) => (series === undefined ? null : valueAt(series, month));

  function table<Figures>(
    name: string,
    key: string,
    elements: readonly Element<Figures>[],
    columns: Columns<Figures & { index: number; level: string }>,
  ): Table {
    const items = elements.flatMap(({ id, byLevel }, index) =>
      ids.flatMap((level) => (byLevel ? [{ ...byLevel[level], id, index, level }] : [])),
    );
    return monthlyTable(`${name}_by_level`, { start: plan.horizon.start, months }, items, {
      [key]: ({ id }) => id,
      level: ({ level }) => level,
      "share of the month (0 to 1)": ({ level }, month) => cell(shares.get(level), month),
      ...columns,
    });
  }

  /** What the case gives in a level: the level's own series, or else the element's. */
  const given =
    <Field extends string>(
      elements: readonly (Element<Partial<Record<Field, Series>>> & Partial<Record<Field, Series>>)[] | undefined,
      field: Field,
      absent?: number,
    ) =>
    ({ index, level }: { index: number; level: string }, month: number) => {
      const element = elements?.[index];
      return element && cell(element.byLevel?.[level]?.[field] ?? element[field] ?? absent, month);
    };

  const { subsystems, thermalPlants, lines } = plan.case ?? {};
  return [
    table("subsystems", "subsystem", plan.subsystems, {
      "marginal cost (R$/MWh)": ({ marginalCost }, month) => marginalCost[month],
      "deficit (MW)": ({ deficit }, month) => deficit[month],
      "surplus (MW)": ({ surplus }, month) => surplus[month],
      "demand (MW)": given(subsystems, "demand", 0),
      "fixed generation (MW)": given(subsystems, "fixedGeneration", 0),
    }),
    table("hydro_plants", "plant", plan.hydroPlants, {
      "turbined (m³/s)": ({ turbined }, month) => turbined[month],
      "spilled (m³/s)": ({ spilled }, month) => spilled[month],
      "generation (MW)": ({ generation }, month) => generation[month],
    }),
    table("thermal_plants", "plant", plan.thermalPlants, {
      "generation (MW)": ({ generation }, month) => generation[month],
      "min generation (MW)": given(thermalPlants, "minGeneration", 0),
      "max generation (MW)": given(thermalPlants, "maxGeneration"),
    }),
    table("lines", "line", plan.lines, {
      "flow (MW)": ({ flow }, month) => flow[month],
      "congestion price (R$/MWh)": ({ congestionPrice }, month) => congestionPrice[month],
      "min flow (MW)": given(lines, "minFlow"),
      "max flow (MW)": given(lines, "maxFlow"),
    }),
  ];
}

/** A row wherever a group limit holds: in each level of a month that has levels, and otherwise once a month. */
export function groupTable(plan: Plan): Table {
  const rows = groupSeriesOf(plan).flatMap((group) =>
    group.periods.flatMap((period) => period.value.map((_, at) => ({ group, period, at }))),
  );
  return listTable("group_limits", rows, {
    date: ({ period, at }) => firstDay(monthLabel(plan.horizon.start, period.firstMonth + at)),
    group: ({ group }) => group.id,
    level: ({ period }) => period.level,
    value: ({ period, at }) => period.value[at],
    price: ({ period, at }) => period.price[at],
    name: ({ group }) => group.name,
    min: ({ period, at }) => period.min[at],
    max: ({ period, at }) => period.max[at],
    unit: ({ group }) => plan.case && group.unit,
    "price unit": ({ group }) => plan.case && group.priceUnit,
    penalty: ({ group }) => group.penalty,
  });
}
