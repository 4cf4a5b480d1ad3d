import { nameOf } from "../../../plan/names.js";
import type { Plan } from "../../../plan/plan.js";
import { html, note, section } from "../elements.js";
import { plain, say } from "../words.js";
import { cascadeDrawings } from "./cascades.js";
import { plantCharts } from "./plant.js";

const MOST_MATCHES = 12;

/** Outlives a change of language. */
let chosen: number | undefined;

export function plantsSection(plan: Plan): HTMLElement {
  const view = html("div", { id: "plant" });
  const cascades = plan.case && cascadeDrawings(plan.case.hydroPlants, goTo);

  function show(index: number): void {
    chosen = index;
    view.replaceChildren(...plantCharts(plan, index));
    for (const mark of cascades?.querySelectorAll<SVGElement>(".plant") ?? []) {
      mark.setAttribute("aria-current", String(mark.dataset.index === String(index)));
    }
  }
  function goTo(index: number): void {
    show(index);
    view.scrollIntoView({ block: "nearest" });
  }

  const swings = plan.hydroPlants.map(({ volume }) => Math.max(...volume) - Math.min(...volume));
  show(chosen ?? swings.indexOf(Math.max(...swings)));
  const key = say(
    "Water flows from left to right. ◀ reservoir, ○ run of river. Choose a plant to see it below.",
    "A água corre da esquerda para a direita. ◀ reservatório, ○ fio d'água. Escolha uma usina para vê-la abaixo.",
  );
  return section(
    "plants",
    say("Hydro plants", "Usinas hidrelétricas"),
    cascades && note(key),
    cascades,
    search(plan, show),
    view,
  );
}

function search(plan: Plan, choose: (index: number) => void): HTMLElement {
  const plants = plan.hydroPlants.map(({ id }, index) => ({ id, index, name: nameOf(plan, "hydroPlants", id) }));
  const field = html("input", { type: "search" });
  const matches = html("div", { class: "matches", "aria-live": "polite" });
  field.addEventListener("input", () => {
    const found = plants.filter(({ id, name }) => plain(`${name} ${id}`).includes(plain(field.value.trim())));
    const buttons = found.slice(0, MOST_MATCHES).map(({ name, index }) => {
      const button = html("button", { type: "button" }, name);
      button.addEventListener("click", () => choose(index));
      return button;
    });
    matches.replaceChildren(...(found.length > 0 ? buttons : [say("No such plant.", "Nenhuma usina encontrada.")]));
    if (found.length > 0) choose(found[0].index);
  });
  const label = html("label", { class: "control" }, say("Find a plant", "Buscar usina"), field);
  return html("div", { class: "search" }, label, matches);
}
