import type { Move } from "../../../planning/comparison.js";
import type { ComparisonView } from "../../comparison.js";
import { chart } from "../charts.js";
import { type Child, chooser, grid, note, table } from "../elements.js";
import { levelName, systemTerms, type Term, unitName } from "../terms.js";
import { figure, monthName, say, signed } from "../words.js";

const CHARTED = 4;

export function pairChart(term: Term, labels: string[], [before, after]: (readonly number[])[]): HTMLElement {
  return chart({
    ...term,
    labels,
    curves: [
      { name: "A", values: before },
      { name: "B", values: after },
    ],
  });
}

function termOf({ quantity, unit }: Move): Term {
  const system = systemTerms();
  const terms: Record<string, Term | undefined> = {
    ...system,
    generation: { ...system.deficit, title: say("Generation", "Geração") },
    flow: { ...system.deficit, title: say("Exchange", "Intercâmbio") },
    spilled: { title: say("Spill", "Vertimento"), unit },
    volume: { title: "Volume", unit },
    value: { title: say("Sum", "Soma"), unit: unitName(unit) },
    price: { title: say("Price", "Preço"), unit: unitName(unit) },
  };
  return terms[quantity] ?? { title: quantity, unit };
}

/** The moves as a table, largest first, and the curves behind the first few, for everything or one kind of element. */
export function moveViews({ moves, sides }: ComparisonView, labels: string[]): Child[] {
  if (moves.length === 0)
    return [
      note(
        say(
          "No moves among the elements that both plans have.",
          "Nenhuma variação nos elementos comuns aos dois planos.",
        ),
      ),
    ];
  const kinds = {
    subsystems: say("Subsystem", "Subsistema"),
    hydroPlants: say("Hydro plant", "Hidrelétrica"),
    thermalPlants: say("Thermal plant", "Térmica"),
    lines: say("Line", "Interligação"),
    groupLimits: say("Group limit", "Restrição de conjunto"),
  };
  const all = moves.map((move, index) => ({
    ...move,
    name: move.level ? `${move.name}, ${levelName(move.level)}` : move.name,
    series: sides.map(({ moved }) => moved[index]),
  }));
  const groups = [
    { title: say("Everything", "Tudo"), members: all },
    ...Object.entries(kinds).map(([kind, title]) => ({ title, members: all.filter(({ list }) => list === kind) })),
  ].filter(({ members }) => members.length > 0);

  const view = (index: number) => {
    const { members } = groups[index];
    const titleOf = (move: (typeof members)[number]) => `${move.name}: ${termOf(move).title}`;
    const rows = members.map((move) => [
      move.name,
      kinds[move.list],
      [termOf(move).title, termOf(move).unit].filter(Boolean).join(", "),
      monthName(move.month),
      figure(move.before, 2),
      figure(move.after, 2),
      signed(move.after - move.before, (size) => figure(size, 2)),
    ]);
    const headers = [say("Name", "Nome"), say("Kind", "Tipo"), say("Quantity", "Grandeza"), say("Month", "Mês")];
    // A load level may last a single month, which makes no curve.
    const charts = members
      .filter(({ series }) => labels.length === 1 || series.some((values) => values.length > 1))
      .slice(0, CHARTED)
      .map((move) => pairChart({ ...termOf(move), title: titleOf(move) }, labels, move.series));
    return [table([...headers, "A", "B", "B − A"], rows, { textColumns: headers.length }), grid(...charts)];
  };
  return [
    note(
      say(
        "Each series at the month in which it moved most, ranked by the move's share of the largest figure in its unit.",
        "Cada série no mês em que mais variou, em ordem da variação relativa ao maior valor na mesma unidade.",
      ),
    ),
    chooser(
      say("Show", "Mostrar"),
      groups.map(({ title, members }) => `${title} (${figure(members.length)})`),
      view,
    ),
  ];
}
