import { nameOf } from "../../../plan/names.js";
import type { DecisionView } from "../../decision-view.js";
import type { HedgeView } from "../../hedge-view.js";
import { type Child, html, note, table } from "../elements.js";
import { heading, systemTerms } from "../terms.js";
import { figure, percent, say } from "../words.js";

/** The plants that run come dearest first, since those are the ones that the decision turns on. */
export function thermalTables(hedge: HedgeView, { running, idle }: DecisionView): Child[] {
  const power = (title: string) => heading({ ...systemTerms().thermalGeneration, title });
  const headers = [
    say("Plant", "Usina"),
    say("Subsystem", "Subsistema"),
    say("Cost, R$/MWh", "CVU, R$/MWh"),
    power(say("Generation", "Geração")),
    power(say("Available", "Disponível")),
  ];
  const dearestFirst = (state: string) => running.filter((plant) => plant.state === state).reverse();
  const groups: [string, DecisionView["running"]][] = [
    [say("Dispatched, dearest first", "Despachadas, da mais cara"), dearestFirst("dispatched")],
    [say("At their minimum only", "Só na inflexibilidade"), dearestFirst("inflexible")],
    [say("Off, cheapest first", "Desligadas, da mais barata"), idle],
  ];
  const lists = groups
    .filter(([, plants]) => plants.length > 0)
    .map(([title, plants], index) => {
      const rows = plants.map(({ name, subsystem, cost, generation, maxGeneration }) => [
        name,
        nameOf(hedge, "subsystems", subsystem),
        figure(cost, 2),
        figure(generation),
        figure(maxGeneration),
      ]);
      const total = figure(plants.reduce((sum, { generation }) => sum + generation, 0));
      const size = plants === idle ? "" : ` · ${total} ${systemTerms().thermalGeneration.unit}`;
      const summary = html("summary", {}, `${title} (${figure(plants.length)})${size}`);
      return html(
        "details",
        index === 0 ? { open: "" } : {},
        summary,
        table(headers, rows, { textColumns: 2, shown: 8 }),
      );
    });
  return lists.length > 0 ? [html("h3", {}, say("Thermal plants", "Usinas térmicas")), ...lists] : [];
}

export function reservoirTable(hedge: HedgeView, { reservoirs }: DecisionView): Child[] {
  if (reservoirs.length === 0) return [];
  const value = say("Water value", "Valor da água");
  const headers = [
    say("Reservoir", "Reservatório"),
    say("Subsystem", "Subsistema"),
    say("Start", "Início"),
    say("Target", "Meta"),
    `${value}, R$/MWh`,
    `${value}, R$/hm³`,
    say("Target, hm³", "Meta, hm³"),
  ];
  const rows = reservoirs.map(({ name, subsystem, initial, target, volume, waterValue, energyValue }) => [
    name,
    nameOf(hedge, "subsystems", subsystem),
    percent(initial / 100, 1),
    html("b", {}, percent(target / 100, 1)),
    energyValue === undefined ? "–" : figure(energyValue, 2),
    figure(waterValue),
    figure(volume),
  ]);
  const units = say(
    "The target is for the month's end, and percentages are of the useful volume. The value in R$/MWh spreads the value of a hm³ over the energy that it gives on its way to the sea. It counts the penalties that the water avoids, such as on a minimum outflow, so it may stand far above the marginal cost.",
    "A meta vale para o fim do mês, e os percentuais são do volume útil. O valor em R$/MWh divide o valor de um hm³ pela energia que ele gera até o mar. Inclui as penalidades que a água evita, como as de defluência mínima, e por isso pode ficar muito acima do CMO.",
  );
  return [
    html("h3", {}, say("Large reservoirs", "Grandes reservatórios")),
    table(headers, rows, { textColumns: 2, shown: 20 }),
    note(units),
  ];
}
