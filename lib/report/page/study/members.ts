import type { OptimalMember } from "../../../planning/study/result.js";
import { COLOURS, chart } from "../charts.js";
import { type Child, grid, table } from "../elements.js";
import { heading, systemTerms } from "../terms.js";
import { figure, say } from "../words.js";
import { mean } from "./statistics.js";

export type Member = Omit<OptimalMember, "status">;

/** Each member's cost in the order given, and its figures, dearest first. */
export function memberCosts(noun: string, members: readonly Member[]): Child[] {
  const { thermalGeneration, deficit, storedEnergy } = systemTerms();
  const isLarge = members.some(({ cost }) => cost >= 1e7);
  const [divisor, unit] = isLarge ? [1e6, say("R$ million", "R$ milhões")] : [1, "R$"];
  const pile = (name: string, colour: string, part: (member: Member) => number) =>
    ({ name, colour, style: "stack", values: members.map((member) => part(member) / divisor) }) as const;
  const rows = members
    .toSorted((one, other) => other.cost - one.cost)
    .map(({ scenario, cost, penalties, subsystems }) => {
      const total = (of: (subsystem: Member["subsystems"][number]) => number) =>
        figure(subsystems.reduce((sum, subsystem) => sum + of(subsystem), 0));
      return [
        scenario,
        ...[cost - penalties, penalties, cost].map((value) => figure(value / divisor, isLarge ? 1 : 0)),
        total((subsystem) => mean(subsystem.thermalGeneration)),
        total((subsystem) => mean(subsystem.deficit)),
        total((subsystem) => subsystem.storedEnergy.at(-1) ?? 0),
      ];
    });
  const title = say("Cost", "Custo");
  const curves = [
    pile(
      say("Cost without penalties", "Custo sem penalidades"),
      COLOURS.blue,
      ({ cost, penalties }) => cost - penalties,
    ),
    pile(say("Penalties", "Penalidades"), COLOURS.orange, ({ penalties }) => penalties),
  ];
  const labels = members.map(({ scenario }) => scenario);
  const columns = [
    ...curves.map(({ name }) => ({ title: name, unit })),
    { title: say("Total cost", "Custo total"), unit },
    thermalGeneration,
    deficit,
    { ...storedEnergy, title: say("Final storage", "EARM final") },
  ];
  return [
    grid(chart({ title, unit, labels, labelsName: noun, curves, isWide: true })),
    table([`${noun} (${say("dearest first", "do mais caro")})`, ...columns.map(heading)], rows),
  ];
}
