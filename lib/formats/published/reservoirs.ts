// Tables with a row for each reservoir and day: ONS's DADOS_HIDROLOGICOS_RES, and ANA's.
import type { Case } from "../../case/case.js";
import { volumeAtPercentage } from "../../case/useful-volume.js";
import { identifyPlants, type PlantKey } from "../sector/plants.js";
import { fold } from "../tables/names.js";
import { type Cell, isFilled, quoted, refuse, type Sheet } from "../tables/sheet.js";
import { listed, monthEnds, monthlyMeans } from "../updates/daily-figures.js";
import { SURCHARGE } from "../updates/observed-volumes.js";
import type { InflowUpdate, ObservedVolume, Update } from "../updates/updates.js";
import { type Columns, findColumns, readDays } from "./columns.js";
import { inflowsFrom, type PublishedFile } from "./published-file.js";

const ONS = {
  id: /^id reservatorio$/,
  type: /^tip reservatorio$/,
  name: /^nom reservatorio$/,
  code: /^cod usina$/,
  day: /^din instante$/,
};
const ANA = { name: /^(nome|reservatorio|nome do reservatorio)$/, day: /^data (da )?medicao$/ };

/** A lake may stand this many points of % outside its useful volume. A figure further out is an error. */
const MOST_EXCESS = 25;

interface Reservoirs {
  readonly table: Columns;
  /** Of each row. */
  readonly labels: readonly string[];
  readonly days: readonly Cell[];
  /** By label. */
  readonly keys: ReadonlyMap<string, PlantKey>;
}

export function onsReservoirs(sheets: readonly Sheet[]): PublishedFile | undefined {
  const table = findColumns(sheets, [ONS.id, ONS.type, ONS.name, ONS.code, ONS.day]);
  if (!table) return undefined;
  const [ids, types] = [table.cells(ONS.id, "id_reservatorio"), table.cells(ONS.type, "tip_reservatorio")];
  const [names, codes] = [table.cells(ONS.name, "nom_reservatorio"), table.cells(ONS.code, "cod_usina")];
  const reservoirs = {
    table,
    days: table.cells(ONS.day, "din_instante"),
    ...labelled(
      ids.map(({ text, place }, row) => ({ onsId: text, code: codeOf(codes[row]), name: names[row].text, place })),
    ),
  };
  const runOfRiver = new Set(reservoirs.labels.filter((_, row) => /^fio/i.test(types[row].text)));
  return {
    title: "ONS's daily file of reservoirs",
    inflows: (input) =>
      inflowsOf(
        input,
        reservoirs,
        table.cells(/^val vazaonatural$/, "val_vazaonatural"),
        table.cells(/^val vazaoartificial$/, "val_vazaoartificial"),
      ),
    volumes: (input) =>
      volumesOf(input, reservoirs, table.cells(/^val volumeutilcon$/, "val_volumeutilcon"), runOfRiver),
  };
}

/** ANA's code is its own, so the name tells the plant. */
export function anaReservoirs(sheets: readonly Sheet[]): PublishedFile | undefined {
  const table = findColumns(sheets, [ANA.name, ANA.day, /^afluencia\b/, /^defluencia\b/]);
  if (!table) return undefined;
  const keys = table.cells(ANA.name, "Nome").map(({ text, place }) => ({ name: text, place }));
  const reservoirs = { table, days: table.cells(ANA.day, "of dates"), ...labelled(keys) };
  return {
    title: "ANA's daily table of reservoirs",
    inflows(input) {
      const heading = /^vazao natural m3 s$/;
      const natural = table.has(heading) ? table.cells(heading, "Vazão Natural (m³/s)") : [];
      if (!natural.some(isFilled))
        refuse(table, 'has no "Vazão Natural (m³/s)"; "Afluência" is regulated by the dams upstream, and is no inflow');
      const update = inflowsOf(input, reservoirs, natural, []);
      const note = `${table.place}: the flows are those of "Vazão Natural", as "Afluência" is the regulated flow.`;
      return { ...update, notes: [note, ...(update.notes ?? [])] };
    },
    volumes: (input) => volumesOf(input, reservoirs, table.cells(/^volume util percent$/, "Volume Útil (%)")),
  };
}

/** A reservoir keeps the label of its first row, however the later ones spell its name. */
function labelled(rows: readonly PlantKey[]): Pick<Reservoirs, "labels" | "keys"> {
  const first = new Map<string, string>();
  const keys = new Map<string, PlantKey>();
  const labels = rows.map((key) => {
    const { onsId, name = "" } = key;
    const identity = onsId || fold(name);
    const label = first.get(identity) ?? (onsId ? `${name} [${onsId}]` : name);
    first.set(identity, label);
    if (!keys.has(label)) keys.set(label, key);
    return label;
  });
  return { labels, keys };
}

function codeOf(cell: Cell): number | undefined {
  if (!isFilled(cell)) return undefined;
  return /^\d+([.,]0+)?$/.test(cell.text) ? Number.parseInt(cell.text, 10) : refuse(cell, `${quoted(cell)} is no code`);
}

function daysOf({ labels, days }: Reservoirs, cells: readonly Cell[]) {
  return readDays(cells.map((value, row) => ({ id: labels[row], day: days[row], value })));
}

function inflowsOf(input: Case, reservoirs: Reservoirs, natural: Cell[], artificial: Cell[]): InflowUpdate {
  const { table, keys } = reservoirs;
  const [naturalDays, artificialDays] = [daysOf(reservoirs, natural), daysOf(reservoirs, artificial)];
  // A reservoir with an artificial flow needs it on every day: the natural one is another quantity.
  const diverted = new Set(artificialDays.map(({ id }) => id));
  const figures = [...naturalDays, ...artificialDays.map((one) => ({ ...one, id: `${one.id}, artificial` }))];
  const means = monthlyMeans({ source: table.place, skipped: [], warnings: table.warnings, figures });
  const meanOf = new Map(means.figures.map(({ id, month, value }) => [`${month} ${id}`, value]));
  const flows = [...new Set(means.figures.map(({ month }) => month))].flatMap((month) =>
    [...keys].flatMap(([id, key]) => {
      const flow = { natural: meanOf.get(`${month} ${id}`), artificial: meanOf.get(`${month} ${id}, artificial`) };
      return (diverted.has(id) ? flow.artificial : flow.natural) === undefined ? [] : [{ key, month, ...flow }];
    }),
  );
  return { ...inflowsFrom(input, { ...means, figures: flows }), isObserved: true };
}

function volumesOf(
  input: Case,
  reservoirs: Reservoirs,
  cells: Cell[],
  runOfRiver = new Set<string>(),
): Update<ObservedVolume> {
  const { table, keys } = reservoirs;
  const source = table.place;
  const ids = identifyPlants(input, [...keys.values()]);
  const plants = new Map(
    [...keys.keys()].map((label, at) => [label, input.hydroPlants.find(({ id }) => id === ids[at])]),
  );
  const [unknown, withoutStorage, wild, outside] = [0, 1, 2, 3].map((): string[] => []);
  const figures = new Map<string, ObservedVolume>();
  const ends = monthEnds({ source, skipped: [], figures: daysOf(reservoirs, cells) });
  for (const { id: label, month, value, cell, isMonthEnd } of ends.figures) {
    const plant = plants.get(label);
    const nearest = Math.min(Math.max(value, 0), 100);
    const described = `${label} in ${month} (${value.toFixed(1)} %)`;
    if (!plant) unknown.push(label);
    else if (runOfRiver.has(label) || volumeAtPercentage(plant, 0, 0) === volumeAtPercentage(plant, 100, 0))
      withoutStorage.push(label);
    else if (Math.abs(value - nearest) > MOST_EXCESS) wild.push(described);
    else {
      const isPossible = value >= 0 && value <= 100 * SURCHARGE;
      if (!isPossible) outside.push(described);
      const { id } = plant;
      if (figures.has(`${month} ${id}`)) refuse(cell, `is a second volume for ${id} at the end of ${month}`);
      figures.set(`${month} ${id}`, {
        id,
        month,
        value: isPossible ? value : nearest,
        unit: "usefulPercent",
        isMonthEnd,
      });
    }
  }
  const said = (items: string[], text: string) => (items.length > 0 ? [`${text} (${listed(items)})`] : []);
  const skipped = [
    ...said(withoutStorage, "run-of-river plants"),
    ...said(unknown, "reservoirs that are no plant of the case"),
    ...said(wild, "impossible volumes"),
  ];
  if (figures.size === 0) refuse(table, `has no starting volume for the case, only ${skipped.join(", ")}`);
  const warnings = [
    ...said(outside, "volumes a little beyond empty or full are taken as empty or full"),
    ...said(wild, "volumes far beyond empty or full are not used"),
  ].map((warning) => `${source}: ${warning}.`);
  return { source, figures: [...figures.values()], skipped, warnings: [...table.warnings, ...warnings] };
}
