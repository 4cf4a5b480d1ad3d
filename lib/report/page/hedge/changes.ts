import type { HedgeView, Outcome } from "../../hedge-view.js";
import { chart } from "../charts.js";
import { pairRow, pairTable } from "../comparison/pairs.js";
import { type Child, grid, note, section } from "../elements.js";
import { NEGLIGIBLE } from "../plan/figures.js";
import { heading, statusName, systemTerms } from "../terms.js";
import { monthName, monthNames, say } from "../words.js";

type Changes = NonNullable<Outcome["changes"]>;

const sides = () => [say("Mean inflows", "Afluência média"), "Hedge"];
const pairs = (title: string, rows: Child[][]) => pairTable([title, ...sides()], rows);

export function changesSection(hedge: HedgeView, { changes, meanPlanStatus }: Outcome): Child {
  const title = say("What hedging changed", "O que o hedge mudou");
  if (meanPlanStatus !== undefined && meanPlanStatus !== "optimal") {
    const missing = say(
      `There is nothing to compare with: the plan on mean inflows is not optimal (${statusName(meanPlanStatus)}).`,
      `Não há com o que comparar: o plano com a afluência média não é ótimo (${statusName(meanPlanStatus)}).`,
    );
    return section("changes", title, note(missing));
  }
  if (!changes) return undefined;
  const month = monthName(hedge.horizon.start);
  const method = say(
    `The decision for ${month} beside that of a plan which takes the scenarios' mean inflows as certain.`,
    `A decisão para ${month} ao lado da de um plano que toma como certa a afluência média dos cenários.`,
  );
  return section(
    "changes",
    title,
    note(method),
    grid(...systemTables(changes), ...plantTables(changes), ...pathCharts(changes, monthNames(hedge.horizon))),
  );
}

function systemTables({ mean, hedged }: Changes): Child[] {
  const terms = systemTerms();
  const isShort = Math.max(mean.system.deficit, hedged.system.deficit) > NEGLIGIBLE;
  const totals = (["thermalGeneration", "hydroGeneration", "deficit", "storedEnergy"] as const)
    .filter((quantity) => quantity !== "deficit" || isShort)
    .map((quantity) => pairRow(heading(terms[quantity]), mean.system[quantity], hedged.system[quantity]));
  const prices = hedged.subsystems.map(({ name, marginalCost }, index) =>
    pairRow(name, mean.subsystems[index].marginalCost, marginalCost, 2),
  );
  return [pairs(heading(terms.marginalCost), prices), pairs(say("System", "Sistema"), totals)];
}

function plantTables({ thermalPlants, reservoirs }: Changes): Child[] {
  const generation = heading({ ...systemTerms().thermalGeneration, title: say("Thermal plant", "Térmica") });
  const thermal = thermalPlants.map(({ name, generation, change }) => pairRow(name, generation - change, generation));
  const targets = reservoirs.map(({ name, target, change }) => pairRow(name, target - change, target, 1));
  return [
    pairs(generation, thermal) ||
      note(say("No thermal plant runs differently.", "Nenhuma térmica opera de outro modo.")),
    pairs(say("Reservoir's target, %", "Meta do reservatório, %"), targets) ||
      note(say("No large reservoir has another target.", "Nenhum grande reservatório tem outra meta.")),
  ];
}

function pathCharts({ paths }: Changes, labels: string[]): HTMLElement[] {
  const names = [sides()[0], say("Hedge, mean of the scenarios", "Hedge, média dos cenários")];
  return (["thermalGeneration", "storedEnergy"] as const).map((quantity) =>
    chart({
      ...systemTerms()[quantity],
      labels,
      curves: paths.map((path, side) => ({ name: names[side], values: path[quantity] })),
    }),
  );
}
