import type { Plan } from "../../../plan/plan.js";
import { chart } from "../charts.js";
import { grid, note, section } from "../elements.js";
import { say } from "../words.js";

type Solved = Pick<Plan, "convergence"> & { residuals: Pick<Plan["residuals"], "waterBalance" | "powerBalance"> };

export function convergenceSection({ convergence, residuals }: Solved): HTMLElement {
  const axis = {
    labels: convergence.map(({ iteration }) => String(iteration)),
    labelsName: say("Iteration", "Iteração"),
  };
  const logged = (field: "primalInfeasibility" | "dualInfeasibility" | "barrier") =>
    convergence.map((step) => (step[field] > 0 ? step[field] : null));
  // The other phases minimise a violation, not a cost.
  const costs = convergence.map(({ phase, objective }) =>
    phase === "adaptive" || phase === "monotone" ? objective : null,
  );
  const [water, power] = [residuals.waterBalance, residuals.powerBalance].map((error) => error.toExponential(0));
  return section(
    "convergence",
    say("Convergence", "Convergência"),
    grid(
      chart({
        ...axis,
        title: say("Distance from optimality", "Distância da otimalidade"),
        unit: say("scaled units", "unidades normalizadas"),
        scale: "logarithmic",
        curves: [
          { name: say("Primal infeasibility", "Inviabilidade primal"), values: logged("primalInfeasibility") },
          { name: say("Dual infeasibility", "Inviabilidade dual"), values: logged("dualInfeasibility") },
          { name: say("Barrier", "Barreira"), values: logged("barrier") },
        ],
      }),
      chart({
        ...axis,
        title: say("Objective", "Função objetivo"),
        unit: "R$",
        curves: [{ name: say("Cost", "Custo"), values: costs }],
      }),
    ),
    note(
      say(
        `Largest errors, recomputed from the plan: ${water} m³/s in a water balance and ${power} MW in a power balance.`,
        `Maiores erros, recalculados a partir do plano: ${water} m³/s no balanço hídrico e ${power} MW no de energia.`,
      ),
    ),
  );
}
