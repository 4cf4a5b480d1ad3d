// Every kind of limit, defined once. The pages bundle this file, so it imports no code.

/** In English, and in Portuguese. */
export type Words = readonly [english: string, portuguese: string];

export const UNITS = ["hm³", "m³/s", "MW", "m", "MW-month"] as const;

/** What a hydro plant does in a month. `spareHead` is the head less what the turbined flow needs. */
export type PlantFigure = "volume" | "turbined" | "spilled" | "outflow" | "generation" | "spareHead" | "waterShortfall";

/** The fields of a case's `penalties`, each of which makes one kind of limit soft. */
export const PENALTIES = {
  surplus: { per: "hours", title: ["surplus", "excesso de geração"] },
  water: { per: "volumePerFlow", title: ["withdrawals", "usos consuntivos"] },
  outflow: { per: "volumePerFlow", title: ["minimum outflow", "defluência mínima"] },
  finalVolume: { per: undefined, title: ["final volume", "volume final"] },
} as const satisfies Record<string, PenaltyKind>;

interface PenaltyKind {
  /** The figure of the month that turns the limit's unit into the penalty's, as hours turn MW into MWh. */
  readonly per: "hours" | "volumePerFlow" | undefined;
  readonly title: Words;
}

export type Penalty = keyof typeof PENALTIES;

export interface LimitKind {
  /** The list of the case whose elements have it. */
  readonly list: "hydroPlants" | "subsystems" | "lines" | "groupLimits";
  /** What it bounds. */
  readonly figure: PlantFigure | "supply" | "flow" | "sum";
  /** +1 for a floor, and −1 for a ceiling. */
  readonly side: 1 | -1;
  /** A group limit has its own unit, and its own price. */
  readonly unit?: (typeof UNITS)[number];
  /** The price that makes it soft. Without one it is always hard. */
  readonly penalty?: Penalty;
  /** In a diagnosis, the cost of missing it by its whole size. What a planner would give up first weighs least. */
  readonly weight: number;
  /** Within a message. */
  readonly name: string;
  /** How a message says that it is missed, if not "short by" for a floor and "exceeded by" for a ceiling. */
  readonly missed?: string;
  /** On a page. */
  readonly title: Words;
}

// biome-ignore format: what each bounds and its price, then its words
const KINDS = {
  finalVolume: {
    list: "hydroPlants", figure: "volume", side: 1, unit: "hm³", penalty: "finalVolume", weight: 1,
    name: "final volume", title: ["Final volume", "Volume final"],
  },
  minOutflow: {
    list: "hydroPlants", figure: "outflow", side: 1, unit: "m³/s", penalty: "outflow", weight: 1,
    name: "minimum outflow", title: ["Minimum outflow", "Defluência mínima"],
  },
  water: {
    list: "hydroPlants", figure: "waterShortfall", side: -1, unit: "m³/s", penalty: "water", weight: 30,
    name: "water for withdrawals and losses", missed: "short by",
    title: ["Water for withdrawals and losses", "Água para usos consuntivos e perdas"],
  },
  demand: {
    list: "subsystems", figure: "supply", side: 1, unit: "MW", weight: 10,
    name: "supply", missed: "short of demand by", title: ["Demand not met", "Carga não atendida"],
  },
  surplus: {
    list: "subsystems", figure: "supply", side: -1, unit: "MW", penalty: "surplus", weight: 10,
    name: "supply", missed: "above demand by", title: ["Supply above demand", "Excesso de geração"],
  },
  minVolume: {
    list: "hydroPlants", figure: "volume", side: 1, unit: "hm³", weight: 1,
    name: "minimum volume", title: ["Minimum volume", "Volume mínimo"],
  },
  maxVolume: {
    list: "hydroPlants", figure: "volume", side: -1, unit: "hm³", weight: 1,
    name: "maximum volume", title: ["Maximum volume", "Volume máximo"],
  },
  minTurbined: {
    list: "hydroPlants", figure: "turbined", side: 1, unit: "m³/s", weight: 1,
    name: "minimum turbined flow", title: ["Minimum turbined flow", "Turbinamento mínimo"],
  },
  maxTurbined: {
    list: "hydroPlants", figure: "turbined", side: -1, unit: "m³/s", weight: 100,
    name: "maximum turbined flow", title: ["Maximum turbined flow", "Turbinamento máximo"],
  },
  maxSpilled: {
    list: "hydroPlants", figure: "spilled", side: -1, unit: "m³/s", weight: 1,
    name: "maximum spill", title: ["Maximum spill", "Vertimento máximo"],
  },
  maxGeneration: {
    list: "hydroPlants", figure: "generation", side: -1, unit: "MW", weight: 100,
    name: "maximum generation", title: ["Maximum generation", "Geração máxima"],
  },
  turbineLimit: {
    list: "hydroPlants", figure: "spareHead", side: 1, unit: "m", weight: 100,
    name: "head that the turbines need", title: ["Head that the turbines need", "Queda exigida pelas turbinas"],
  },
  minFlow: {
    list: "lines", figure: "flow", side: 1, unit: "MW", weight: 1,
    name: "minimum flow", title: ["Minimum exchange", "Intercâmbio mínimo"],
  },
  maxFlow: {
    list: "lines", figure: "flow", side: -1, unit: "MW", weight: 1,
    name: "maximum flow", title: ["Maximum exchange", "Intercâmbio máximo"],
  },
  groupMin: {
    list: "groupLimits", figure: "sum", side: 1, weight: 0.5,
    name: "group minimum", title: ["Group minimum", "Mínimo do conjunto"],
  },
  groupMax: {
    list: "groupLimits", figure: "sum", side: -1, weight: 0.5,
    name: "group maximum", title: ["Group maximum", "Máximo do conjunto"],
  },
} as const satisfies Record<string, LimitKind>;

export type Limit = keyof typeof KINDS;

export const LIMITS: Readonly<Record<Limit, LimitKind>> = KINDS;
export const LIMIT_NAMES = Object.keys(KINDS) as [Limit, ...Limit[]];
export const PENALTY_NAMES = Object.keys(PENALTIES) as Penalty[];

/** A limit of one plant, line, subsystem or group in one month. */
export interface Place {
  readonly limit: Limit;
  readonly id: string;
  readonly month: number;
  /** In a month with load levels, unless the limit holds once a month. */
  readonly level?: string;
  /** In a hedge: the first of the scenarios that share the month. */
  readonly scenario?: string;
}

/** The limits that hold the same figure from the other side. */
export function counterpartsOf(limit: Limit): Limit[] {
  const { figure, side } = LIMITS[limit];
  return LIMIT_NAMES.filter((other) => LIMITS[other].figure === figure && LIMITS[other].side !== side);
}
