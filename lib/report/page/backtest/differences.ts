import type { CompletedYear, PolicyComparison } from "../../../planning/backtest/result.js";
import { COLOURS, type Curve, chart } from "../charts.js";
import { type Child, chooser, grid, note, section, table } from "../elements.js";
import { costScale, heading } from "../terms.js";
import { figure, percent, say, signed } from "../words.js";
import { yearNoun } from "./caveats.js";
import { findingName, policyPhrase, policyTitle, type Rival, rivalsOf } from "./verdict.js";

const intervalTitle = () => say("95% interval", "Intervalo de 95%");
const meanTitle = () => say("Mean difference", "Diferença média");

/** In the unit of the costs, with the digits that a small difference needs. */
function differenceScale({ policies }: PolicyComparison) {
  const { divisor, unit } = costScale(policies);
  const decimals = divisor === 1 ? 0 : policies.some(({ cost }) => Math.abs(cost) < 1e9) ? 2 : 1;
  return { unit, show: (difference: number) => figure(difference / divisor, decimals) };
}

/** Each policy against the reference, over all the years. */
export function differenceTable(comparison: PolicyComparison, years: number): Child[] {
  const rivals = rivalsOf(comparison);
  if (rivals.length === 0) return [];
  const { unit, show } = differenceScale(comparison);
  const reference = policyPhrase(comparison.reference);
  const headers = [
    say(`Against ${reference}`, `Contra ${reference}`),
    say("Finding", "Conclusão"),
    heading({ title: meanTitle(), unit }),
    intervalTitle(),
    say("Years cheaper", "Anos mais baratos"),
    say("Gap closed", "Distância vencida"),
  ];
  const rows = rivals.map((rival) => {
    const { mean, interval, cheaperYears } = rival.difference;
    return [
      policyTitle(rival.policy),
      findingName(rival),
      signed(mean, show),
      interval ? `${signed(interval.low, show)} ${say("to", "a")} ${signed(interval.high, show)}` : "–",
      `${figure(cheaperYears)} ${say("of", "de")} ${figure(years)}`,
      rival.gapClosed === undefined ? "–" : signed(rival.gapClosed, percent),
    ];
  });
  return [
    table(headers, rows, { textColumns: 2 }),
    note(
      say(
        `An interval that includes 0 proves nothing either way. Each is for one policy against ${reference}: it does not rank the others, and among several one may miss 0 by chance. The gap is what ${reference} costs above the lower bound.`,
        `Um intervalo que inclui 0 nada prova, nem a favor nem contra. Cada um compara uma política com ${reference}: não ordena as demais, e entre vários um pode excluir 0 por acaso. A distância é o que ${reference} custa acima do limite inferior.`,
      ),
    ),
  ];
}

export function differencesSection(comparison: PolicyComparison, completed: readonly CompletedYear[]): Child {
  const rivals = rivalsOf(comparison);
  if (rivals.length === 0) return undefined;
  const { unit, show } = differenceScale(comparison);
  const reference = policyPhrase(comparison.reference);
  const labels = completed.map(({ year }) => String(year));
  const titles = rivals.map(({ policy }) => policyTitle(policy));
  const differences = rivals.map((rival) =>
    completed.map(
      ({ cost, policies }) => (policies?.find(({ policy }) => policy === rival.policy)?.cost ?? cost) - cost,
    ),
  );
  const byYear = (index: number) => [
    grid(
      differenceChart(
        `${titles[index]} ${say("less", "menos")} ${reference}`,
        rivals[index],
        labels,
        differences[index],
      ),
    ),
  ];
  return section(
    "differences",
    say("Differences by year", "Diferenças por ano"),
    note(
      say(
        `A policy's cost less that of ${reference} on the same inflows. Below 0, the policy is cheaper. The table is in ${unit}.`,
        `O que a política custa a mais que ${reference} com as mesmas vazões. Abaixo de 0, a política é mais barata. A tabela está em ${unit}.`,
      ),
    ),
    chooser(say("Policy", "Política"), titles, byYear),
    table(
      [yearNoun(), ...titles],
      labels.map((year, index) => [year, ...differences.map((years) => signed(years[index], show))]),
    ),
  );
}

function differenceChart(
  title: string,
  { difference: { mean, interval } }: Rival,
  labels: string[],
  byYear: number[],
): HTMLElement {
  const { divisor, unit } = costScale(byYear.map((cost) => ({ cost })));
  const level = (value: number) => labels.map(() => value / divisor);
  const curves: Curve[] = [
    {
      name: say("Difference", "Diferença"),
      style: "bar",
      values: byYear.map((each) => each / divisor),
      colour: COLOURS.blue,
    },
    { name: meanTitle(), values: level(mean), colour: COLOURS.vermilion },
  ];
  if (interval) {
    const [lower, values] = [level(interval.low), level(interval.high)];
    curves.push({ name: intervalTitle(), style: "band", lower, values, colour: COLOURS.sky });
  }
  return chart({ title, unit, labels, labelsName: yearNoun(), curves, isWide: true });
}
