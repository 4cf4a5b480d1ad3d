import type { Fans } from "../../../planning/study/result.js";
import { COLOURS, type Curve, chart } from "../charts.js";
import { type Child, chooser, grid, note, section } from "../elements.js";
import { systemTerms } from "../terms.js";
import { say } from "../words.js";
import { riskTitle, type Statistics, shownSubsystems } from "./statistics.js";

type Quantity = keyof ReturnType<typeof systemTerms>;

export const percentileNote = () =>
  note(
    say(
      "Percentiles are taken month by month: the edge of a band need not be any one scenario.",
      "Os percentis são calculados mês a mês: a borda de uma faixa pode não corresponder a um único cenário.",
    ),
  );

export function fanSections(statistics: Statistics, labels: string[]): Child[] {
  const subsystems = shownSubsystems(statistics);
  const names = subsystems.map(({ id, name }) => name ?? id);
  return [
    section("system", say("System", "Sistema"), percentileNote(), fanCharts(statistics.system, labels)),
    subsystems.length > 1 &&
      section(
        "subsystems",
        say("Subsystems", "Subsistemas"),
        chooser(say("Subsystem", "Subsistema"), names, (index) => [fanCharts(subsystems[index], labels)]),
      ),
  ];
}

export function fanCharts(fans: Fans, labels: string[]): HTMLElement {
  const terms = systemTerms();
  const fan = (quantity: Quantity, ...more: Curve[]) => {
    const { p5, p25, p50, p75, p95, mean } = fans[quantity];
    const curves: Curve[] = [
      { name: "P5–P95", style: "band", lower: p5, values: p95, colour: COLOURS.sky },
      { name: "P25–P75", style: "band", lower: p25, values: p75, colour: COLOURS.blue },
      { name: say("Median", "Mediana"), values: p50, colour: COLOURS.blue },
      { name: say("Mean", "Média"), values: mean, colour: COLOURS.vermilion },
    ];
    return chart({ ...terms[quantity], labels, curves: [...curves, ...more] });
  };
  // A drought rarer than one in twenty lies outside the bands.
  const worst = (values: number[]): Curve => ({
    name: say("Worst", "Pior"),
    style: "limit",
    values,
    colour: COLOURS.black,
  });
  const risk = fans.monthlyDeficitRisk.map((share) => 100 * share);
  const riskCurve: Curve = { name: riskTitle(), style: "bar", values: risk, colour: COLOURS.vermilion };
  return grid(
    fan("marginalCost"),
    fan("storedEnergy", worst(fans.storedEnergy.min), {
      name: say("Maximum", "Máxima"),
      style: "limit",
      values: fans.maxStoredEnergy,
    }),
    fan("hydroGeneration"),
    fan("thermalGeneration"),
    ...(fans.deficitRisk > 0
      ? [fan("deficit", worst(fans.deficit.max)), chart({ title: riskTitle(), unit: "%", labels, curves: [riskCurve] })]
      : [note(say("No deficit in any month.", "Sem déficit em nenhum mês."))]),
  );
}
