import type { Deck, Role } from "./deck/deck.js";
import { tailraceFileName } from "./hydro/tailrace-families.js";

/** Something that the deck holds or asks for, and the case lacks. */
export interface Omission {
  /** `operation` is what only the physical system alone lacks. */
  readonly kind: "foresight" | "ending" | "uncertainty" | "operation" | "unmodelled";
  /** A few words for the short list. */
  readonly topic: string;
  readonly line: string;
}

type Entry<Key> = [key: Key, kind: Omission["kind"], topic: string, what: string, role?: Role];

/** What a line of dger.dat switches on, by the line's number or label, and the file that holds its data. */
const SWITCHED: Entry<number | RegExp>[] = [
  [32, "unmodelled", "rationing", "Preventive rationing"],
  [34, "uncertainty", "the recent trend", "The hydrological trend of recent inflows", "vazpast"],
  [35, "unmodelled", "Itaipu's transmission", "Itaipu's own transmission constraints"],
  [36, "unmodelled", "demand bids", "Demand-side bidding"],
  [37, "unmodelled", "transmission losses", "Transmission losses"],
  [38, "uncertainty", "El Niño", "El Niño conditioning of inflows"],
  [43, "operation", "storage floors", "Risk aversion by minimum storage curves", "curva"],
  [47, "operation", "group limits", "Limits on groups of exchanges", "agrint"],
  [55, "operation", "LNG dispatch", "Advance dispatch of LNG plants", "adterm"],
  [57, "operation", "minimum generation", "Minimum hydro generation", "ghmin"],
  [60, "uncertainty", "risk aversion", "Risk aversion by surface, SAR", "sar"],
  [61, "uncertainty", "risk aversion", "Risk aversion by CVaR", "cvar"],
  [64, "operation", "group limits", "Electrical constraints on groups of plants", "re"],
  [82, "unmodelled", "emission limits", "Limits on greenhouse gas emissions"],
  [84, "unmodelled", "gas limits", "Limits on gas supply"],
  [/EOLICA/, "uncertainty", "uncertain wind", "Uncertain wind generation"],
  [/DEFL.*MAXIMA/, "unmodelled", "maximum outflows", "Maximum outflows"],
  [/LPP TURB.*REE/, "unmodelled", "piecewise flow limits", "Piecewise-linear limits on turbined flow by REE"],
  [/LPP DEFL.*REE/, "unmodelled", "piecewise flow limits", "Piecewise-linear limits on outflow by REE"],
  [/LPP TURB.*UHE/, "unmodelled", "piecewise flow limits", "Piecewise-linear limits on turbined flow by plant"],
  [/LPP DEFL.*UHE/, "unmodelled", "piecewise flow limits", "Piecewise-linear limits on outflow by plant"],
  [/ELETRI.*ESPECIA/, "operation", "group limits", "Special electrical constraints"],
  [/FCF POS/, "unmodelled", "the future cost function", "The future cost function after the study"],
  [/BOMBEAMENTO/, "unmodelled", "pumping", "Pumping stations"],
  [/CANAL DE DESVIO/, "unmodelled", "diversion channels", "Diversion channels"],
  [/RHQ/, "unmodelled", "hydraulic constraints", "Hydraulic constraints on flows, RHQ"],
  [/RHV/, "unmodelled", "hydraulic constraints", "Hydraulic constraints on volumes, RHV"],
];

/** Files that matter whenever they hold figures. */
const UNSWITCHED: Entry<Role>[] = [
  ["patamar", "operation", "load levels", "Load levels: each month has one average load"],
  ["gtminpat", "unmodelled", "must-run by level", "Thermal must-run by load level"],
  [
    "penalid",
    "operation",
    "the deck's penalties",
    "The deck's own penalties, replaced by prices per hm³ in a fixed order of priority",
  ],
];

const EXTRA_FILES: Entry<string>[] = [
  ["volref_saz.dat", "unmodelled", "reference volumes", "Seasonal reference volumes"],
  ["volumes-referencia.csv", "unmodelled", "reference volumes", "Reference volumes by period"],
];

export function leftOutOf(deck: Deck): Omission[] {
  const { settings, folder, electricalName } = deck;
  const omit = ([, kind, topic, what]: Entry<unknown>, source?: string): Omission => ({
    kind,
    topic,
    line: source ? `${what} (${source})` : what,
  });
  const switched = SWITCHED.flatMap((entry) => {
    const [key, , , , role] = entry;
    const line = settings.lineIfOn(key);
    const isRead = (role === "vazpast" && settings.usesRecentFlows) || (role === "cvar" && settings.usesConstantRisk);
    if (isRead && !deck.physicalOnly) return [];
    return line ? [omit(entry, (role && deck.nameOf(role)) || line.place)] : [];
  });
  const present = UNSWITCHED.filter(([role]) =>
    deck.optionalText(role)?.lines.some((line) => !line.isEnd && /(^|\s)\d[\d.]*(\s|$)/.test(line.content)),
  ).map((entry) => omit(entry, deck.nameOf(entry[0])));
  const known: Entry<string>[] = [
    [
      tailraceFileName(deck),
      "operation",
      "newer tailrace curves",
      "Tailrace curves by downstream level, replaced by those of the registry",
    ],
    ...EXTRA_FILES,
    settings.usesElectricalFormulas
      ? [electricalName, "operation", "group limits", "Linear limits on generation and exchanges"]
      : [electricalName, "unmodelled", electricalName, "Linear limits that dger.dat does not switch on"],
  ];
  const extras = [...new Set([...known.map(([name]) => name), ...deck.indexedNames().values()])]
    .filter((name) => folder.find(name))
    .map((name) => omit(known.find(([key]) => key === name) ?? [name, "unmodelled", name, "Further data"], name));
  const always: Omission[] = [
    {
      kind: "foresight",
      topic: "a plan follows one sequence",
      line: `Uncertainty of inflows: a plan follows one sequence, known in advance${deck.physicalOnly ? "" : "; a hedge does not"}`,
    },
  ];
  if (settings.staticYears > 0) {
    const line = "Static years before or after the study: the final storage rule stands in";
    always.push({ kind: "ending", topic: "--final-storage stands in", line });
  }
  return [...always, ...present, ...switched, ...extras].filter(
    ({ kind }) => deck.physicalOnly || kind !== "operation",
  );
}
