import type { HedgeView } from "../../hedge-view.js";
import { section, warning } from "../elements.js";
import { originSection } from "../origin.js";
import { convergenceSection } from "../plan/convergence.js";
import { conflictTables } from "../plan/limits.js";
import { showPage } from "../shell.js";
import { spanName, statusName } from "../terms.js";
import { say } from "../words.js";
import { assumptionsSection, scenarioSource } from "./assumptions.js";
import { changesSection } from "./changes.js";
import { decisionSection } from "./decision.js";
import { outlookSections } from "./outlook.js";

showPage<HedgeView>((hedge) => {
  const { outcome } = hedge;
  const answer = outcome
    ? [decisionSection(hedge, outcome), ...outlookSections(hedge, outcome), changesSection(hedge, outcome)]
    : [diagnosis(hedge)];
  return {
    title: hedge.name,
    subtitle: ["Hedge", spanName(hedge.horizon), scenarioSource(hedge), statusName(hedge.status)].join(" · "),
    sections: [
      ...answer,
      assumptionsSection(hedge),
      hedge.convergence.length > 0 && convergenceSection(hedge),
      originSection(hedge.origin),
    ],
  };
});

function diagnosis(hedge: HedgeView): HTMLElement {
  const infeasible = say(
    "Infeasible: no decision was found that keeps every hard limit in every scenario, so there are no prices.",
    "Inviável: não se encontrou decisão que respeite todas as restrições rígidas em todos os cenários, por isso não há preços.",
  );
  const unfinished = say(
    `The solver stopped before the optimum (${statusName(hedge.status)}), so there is no decision and there are no prices.`,
    `O otimizador parou antes do ótimo (${statusName(hedge.status)}), por isso não há decisão nem preços.`,
  );
  return section(
    "diagnosis",
    say("Diagnosis", "Diagnóstico"),
    warning(hedge.status === "infeasible" ? infeasible : unfinished),
    ...conflictTables(hedge),
  );
}
