import type { Deck, Role } from "./deck/deck.js";

/** What a line of dger.dat switches on, and the file that holds its data. */
const SWITCHED: [line: number, what: string, role?: Role][] = [
  [32, "Preventive rationing"],
  [34, "The hydrological trend of recent inflows", "vazpast"],
  [35, "Itaipu's own transmission constraints"],
  [36, "Demand-side bidding"],
  [37, "Transmission losses"],
  [38, "El Niño conditioning of inflows"],
  [43, "Risk aversion by minimum storage curves", "curva"],
  [47, "Limits on groups of exchanges", "agrint"],
  [55, "Advance dispatch of LNG plants", "adterm"],
  [57, "Minimum hydro generation", "ghmin"],
  [60, "Risk aversion by surface, SAR", "sar"],
  [61, "Risk aversion by CVaR", "cvar"],
  [64, "Electrical constraints on groups of plants", "re"],
  [82, "Limits on greenhouse gas emissions"],
  [84, "Limits on gas supply"],
  [86, "Uncertain wind generation"],
  [88, "Maximum outflows"],
  [91, "Piecewise-linear limits on turbined flow by REE"],
  [92, "Piecewise-linear limits on outflow by REE"],
  [93, "Piecewise-linear limits on turbined flow by plant"],
  [94, "Piecewise-linear limits on outflow by plant"],
  [95, "Special electrical constraints"],
  [97, "The future cost function after the study"],
  [98, "Pumping stations"],
  [99, "Diversion channels"],
  [100, "Hydraulic constraints on flows, RHQ"],
  [101, "Hydraulic constraints on volumes, RHV"],
];

/** Files that matter whenever they hold figures. */
const UNSWITCHED: [Role, string][] = [
  ["patamar", "Load levels: each month has one average load"],
  ["gtminpat", "Thermal must-run by load level"],
  ["penalid", "The deck's own penalties, replaced by prices per hm³ in a fixed order of priority"],
];

const EXTRA_FILES: Record<string, string> = {
  "polinjus.csv": "Tailrace curves by downstream level, replaced by those of the registry",
  "volref_saz.dat": "Seasonal reference volumes",
  "volumes-referencia.csv": "Reference volumes by period",
  "restricao-eletrica.csv": "Linear limits on generation and exchanges",
};

/** Names what the deck holds or asks for, and the model does not have. */
export function leftOutOf(deck: Deck): string[] {
  const { settings, folder } = deck;
  const switched = SWITCHED.filter(([line]) => settings.isOn(line)).map(
    ([line, what, role]) => `${what} (${(role && deck.nameOf(role)) || `${deck.nameOf("dger")}, line ${line}`})`,
  );
  const present = UNSWITCHED.filter(([role]) =>
    deck.optionalText(role)?.lines.some((line) => !line.isEnd && /(^|\s)\d[\d.]*(\s|$)/.test(line.content)),
  ).map(([role, what]) => `${what} (${deck.nameOf(role)})`);
  const extras = [...new Set([...Object.keys(EXTRA_FILES), ...indexedFiles(deck)])]
    .filter((name) => folder.find(name))
    .map((name) => `${Object.hasOwn(EXTRA_FILES, name) ? EXTRA_FILES[name] : "Further data"} (${name})`);
  return [
    "Uncertainty of inflows: a plan follows one sequence, known in advance",
    ...(settings.staticYears > 0 ? ["Static years before or after the study: the final storage rule stands in"] : []),
    ...present,
    ...switched,
    ...extras,
  ];
}

/** From version 29, indices.csv names further files in its third column. */
function indexedFiles({ folder }: Deck): string[] {
  const rows = new TextDecoder().decode(folder.find("indices.csv")?.bytes).split(/[\r\n]+/);
  return rows.filter((row) => !row.startsWith("&")).flatMap((row) => row.split(";")[2]?.trim().toLowerCase() ?? []);
}
