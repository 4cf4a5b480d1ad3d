import type { PlanView } from "../../plan-view.js";
import { originSection } from "../origin.js";
import { showPage } from "../shell.js";
import { spanName } from "../terms.js";
import { say } from "../words.js";
import { answerSection } from "./answer.js";
import { balanceSection } from "./balance.js";
import { convergenceSection } from "./convergence.js";
import { groupsSection } from "./groups.js";
import { levelsSection } from "./levels.js";
import { networkSection } from "./network.js";
import { plantsSection } from "./plants.js";

showPage<PlanView>((plan) => {
  const plants = `${plan.hydroPlants.length} ${say("hydro", "UHE")}, ${plan.thermalPlants.length} ${say("thermal", "UTE")}`;
  return {
    title: plan.name,
    subtitle: `${spanName(plan.horizon)} · ${say("Plants", "Usinas")}: ${plants}`,
    sections: [
      answerSection(plan),
      levelsSection(plan),
      balanceSection(plan),
      plan.lines.length > 0 && networkSection(plan),
      groupsSection(plan),
      plan.hydroPlants.length > 0 && plantsSection(plan),
      plan.convergence.length > 0 && convergenceSection(plan),
      originSection(plan.origin),
    ],
  };
});
