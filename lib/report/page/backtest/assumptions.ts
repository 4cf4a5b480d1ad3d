import type { Backtest, PolicyComparison, PolicyName } from "../../../planning/backtest/result.js";
import { section, table } from "../elements.js";
import { aversion, scenarioWords } from "../hedge/assumptions.js";
import { say } from "../words.js";
import { monthsName } from "./caveats.js";
import { boundTitle, policyTitle } from "./verdict.js";

export function assumptionsSection({ lookAheadMonths }: Backtest, comparison: PolicyComparison): HTMLElement {
  const { scenarioCount, scenarioModel, seed, policies } = comparison;
  const months = monthsName(lookAheadMonths);
  const rows = [
    [
      say("Operation", "Operação"),
      say(
        "Each month is planned anew with its real inflow, and only that month of the plan is applied.",
        "Cada mês é replanejado com sua afluência real, e só esse mês do plano é aplicado.",
      ),
    ],
    [
      say("Look-ahead", "Horizonte"),
      say(
        `At least ${months} and on to the end of a dry season, but never past the test's end.`,
        `Ao menos ${months} e até o fim de um período seco, mas nunca além do fim do teste.`,
      ),
    ],
    [
      say("What a policy knows", "O que a política conhece"),
      say(
        "The months gone by, and the record's years outside the test, later ones included. Only perfect foresight sees the months to come.",
        "Os meses passados e os anos do histórico fora do teste, inclusive os posteriores. Só a previsão perfeita vê os meses seguintes.",
      ),
    ],
    [
      say("Water left at the end", "Água que resta no fim"),
      say(
        "Valued by one future cost for all the policies, with no least final volumes.",
        "Valorada por um mesmo custo futuro para todas as políticas, sem volumes finais mínimos.",
      ),
    ],
    [say("Scenarios", "Cenários"), scenarioWords(scenarioCount, { scenarios: scenarioModel, seed })],
    ...policies.map(({ policy }) => [policyTitle(policy), method(policy, comparison)]),
    [
      boundTitle(),
      say(
        "One plan of all the months, which knows their inflows.",
        "Um só plano de todos os meses, que conhece suas afluências.",
      ),
    ],
    [
      say("Intervals", "Intervalos"),
      say("Student's t on the differences, paired by year.", "t de Student sobre as diferenças, pareadas por ano."),
    ],
  ];
  return section(
    "assumptions",
    say("Assumptions", "Premissas"),
    table([], rows, { textColumns: 2, shown: rows.length }),
  );
}

function method(policy: PolicyName, { risk }: PolicyComparison): string {
  return {
    mean: say("Plans on each calendar month's mean inflow.", "Planeja com a média de longo termo de cada mês."),
    conditioned: say(
      "Plans on the mean inflows, given the recent past.",
      "Planeja com a média das afluências, condicionada ao passado recente.",
    ),
    hedge: say(
      "Takes one decision for all the scenarios, at the least mean cost.",
      "Toma uma só decisão para todos os cenários, com o menor custo médio.",
    ),
    "hedge-cvar": aversion({ risk }),
    perfect: say(
      "Plans on the inflows that really came, which no operator can do.",
      "Planeja com as afluências que de fato vieram, o que nenhum operador pode fazer.",
    ),
    grfr: say(
      "Plans on the long-term mean, with one bus and a quadratic cost.",
      "Planeja com a MLT, em barra única e com custo quadrático.",
    ),
    "grfr-hcbi": say(
      "GRFR, with monthly corrections of balance and exchanges.",
      "O GRFR, com correções mensais de balanço e intercâmbios.",
    ),
  }[policy];
}
