import { mean } from "../../../case/sums.js";
import type { MemberView } from "../../hedge-view.js";
import { COLOURS, chart } from "../charts.js";
import { type Child, grid, table } from "../elements.js";
import { costScale, heading, systemTerms } from "../terms.js";
import { figure, percent, say } from "../words.js";

interface Part {
  readonly name: string;
  readonly colour: string;
  readonly of: (member: MemberView) => number;
}

/** Each member's cost in the order given, and its figures, dearest first. */
export function memberCosts(noun: string, members: readonly MemberView[]): Child[] {
  const { thermalGeneration, deficit, storedEnergy } = systemTerms();
  const { divisor, unit, show } = costScale(members);
  const parts = costParts(members);
  const shares = (
    [
      ["probability", say("Probability", "Probabilidade")],
      ["riskWeight", say("Weight under CVaR", "Peso com CVaR")],
    ] as const
  ).filter(([field]) => members.some((member) => member[field] !== undefined));
  const rows = members
    .toSorted((one, other) => other.cost - one.cost)
    .map((member) => {
      const total = (of: (subsystem: MemberView["subsystems"][number]) => number) =>
        figure(member.subsystems.reduce((sum, subsystem) => sum + of(subsystem), 0));
      return [
        member.scenario,
        ...shares.map(([field]) => percent(member[field] ?? 0, 1)),
        ...[...parts.map(({ of }) => of(member)), member.cost].map(show),
        total((subsystem) => mean(subsystem.thermalGeneration)),
        total((subsystem) => mean(subsystem.deficit)),
        total((subsystem) => subsystem.storedEnergy.at(-1) ?? 0),
      ];
    });
  const curves = parts.map(
    ({ name, colour, of }) =>
      ({ name, colour, style: "stack", values: members.map((member) => of(member) / divisor) }) as const,
  );
  const labels = members.map(({ scenario }) => scenario);
  const columns = [
    ...curves.map(({ name }) => ({ title: name, unit })),
    { title: say("Total cost", "Custo total"), unit },
    thermalGeneration,
    deficit,
    { ...storedEnergy, title: say("Final storage", "EARM final") },
  ];
  const headers = [
    `${noun} (${say("dearest first", "do mais caro")})`,
    ...shares.map(([, title]) => title),
    ...columns.map(heading),
  ];
  return [
    grid(chart({ title: say("Cost", "Custo"), unit, labels, labelsName: noun, curves, isWide: true })),
    table(headers, rows),
  ];
}

function costParts(members: readonly MemberView[]): Part[] {
  const hasFuture = members.some(({ futureCost }) => futureCost !== undefined);
  const future: Part = {
    name: say("Future cost", "Custo futuro"),
    colour: COLOURS.sky,
    of: ({ futureCost = 0 }) => futureCost,
  };
  return [
    {
      name: hasFuture
        ? say("Operating cost", "Custo de operação")
        : say("Cost without penalties", "Custo sem penalidades"),
      colour: COLOURS.blue,
      of: ({ cost, penalties, futureCost = 0 }) => cost - penalties - futureCost,
    },
    ...(hasFuture ? [future] : []),
    { name: say("Penalties", "Penalidades"), colour: COLOURS.orange, of: ({ penalties }) => penalties },
  ];
}
