import { nameOf } from "../../../plan/names.js";
import type { Plan } from "../../../plan/plan.js";
import { COLOURS, type Curve, chart } from "../charts.js";
import { chooser, grid, section } from "../elements.js";
import { monthNames, say } from "../words.js";
import { matters, total } from "./figures.js";

const MOST_SIDE_BY_SIDE = 12;

/** The whole system, or one subsystem. */
interface Area {
  readonly name: string;
  readonly holds: (subsystem: string | undefined) => boolean;
}

export function balanceSection(plan: Plan): HTMLElement {
  const system: Area = { name: say("System", "Sistema"), holds: () => true };
  const subsystems = plan.subsystems
    .map(({ id }): Area => ({ name: nameOf(plan, "subsystems", id), holds: (subsystem) => subsystem === id }))
    .filter((area) => !plan.case || sourcesOf(plan, area).length + Number(matters(demandOf(plan, area))) > 0);
  const charts = (area: Area) => grid(Boolean(plan.case || area === system) && supply(plan, area), storage(plan, area));
  const names = subsystems.map(({ name }) => name);
  const details =
    subsystems.length > MOST_SIDE_BY_SIDE
      ? [chooser(say("Subsystem", "Subsistema"), names, (index) => [charts(subsystems[index])])]
      : subsystems.map(charts);
  return section(
    "balance",
    say("Supply and storage", "Balanço e EARM"),
    charts(system),
    ...(names.length > 1 ? details : []),
  );
}

function demandOf(plan: Plan, { holds }: Area): number[] {
  return total(plan, ...(plan.case?.subsystems ?? []).filter(({ id }) => holds(id)).map(({ demand }) => demand));
}

function sourcesOf(plan: Plan, { holds }: Area): Curve[] {
  const generation = (list: "hydroPlants" | "thermalPlants") =>
    plan[list].filter((_, index) => holds(plan.case?.[list]?.[index].subsystem)).map((plant) => plant.generation);
  const fixed = (plan.case?.subsystems ?? []).filter(({ id }) => holds(id)).map((held) => held.fixedGeneration);
  return [
    pile(say("Not dispatched", "Não simuladas"), COLOURS.green, total(plan, ...fixed)),
    pile(say("Hydro", "Hidráulica"), COLOURS.blue, total(plan, ...generation("hydroPlants"))),
    pile(say("Thermal", "Térmica"), COLOURS.orange, total(plan, ...generation("thermalPlants"))),
  ].filter(isSeen);
}

function supply(plan: Plan, area: Area): HTMLElement {
  const subsystems = plan.subsystems.filter(({ id }) => area.holds(id));
  const arriving = (plan.case?.lines ?? []).map(({ from, to }, index) =>
    plan.lines[index].flow.map((flow) => flow * (Number(area.holds(to)) - Number(area.holds(from)))),
  );
  const surplus = total(plan, ...subsystems.map((subsystem) => subsystem.surplus)).map((power) => -power);
  const curves = [
    ...sourcesOf(plan, area),
    pile(say("Net import", "Intercâmbio líquido recebido"), COLOURS.sky, total(plan, ...arriving)),
    pile(say("Deficit", "Déficit"), COLOURS.vermilion, total(plan, ...subsystems.map(({ deficit }) => deficit))),
    pile(say("Surplus", "Excesso"), COLOURS.purple, surplus),
    { name: say("Demand", "Carga"), colour: COLOURS.black, values: demandOf(plan, area) },
  ];
  return chart({
    title: `${area.name}: ${say("supply and demand", "atendimento à carga")}`,
    unit: say("MW", "MWmed"),
    labels: monthNames(plan.horizon),
    curves: curves.filter(isSeen),
  });
}

function storage(plan: Plan, { name, holds }: Area): HTMLElement | false {
  const subsystems = plan.subsystems.filter(({ id }) => holds(id));
  const capacity = total(plan, ...subsystems.map(({ maxStoredEnergy }) => maxStoredEnergy));
  const stored = total(plan, ...subsystems.map(({ storedEnergy }) => storedEnergy));
  return (
    matters(capacity) &&
    chart({
      title: `${name}: ${say("stored energy", "energia armazenada (EARM)")}`,
      unit: say("MW-month", "MWmês"),
      labels: monthNames(plan.horizon),
      curves: [
        { name: say("At the month's end", "No fim do mês"), values: stored, colour: COLOURS.blue },
        { name: say("Maximum", "Máxima"), values: capacity, style: "limit" },
      ],
    })
  );
}

const pile = (name: string, colour: string, values: number[]): Curve => ({ name, colour, values, style: "stack" });
const isSeen = ({ values }: Curve) => matters(values.map(Number));
