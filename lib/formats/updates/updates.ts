import type { NamedBytes } from "../tables/sheet.js";

export type InflowKind = "natural" | "incremental";

/** Tables as a planner saved them, or files as ONS and ANA publish them. */
export interface UpdateTables {
  readonly inflows?: NamedBytes;
  readonly volumes?: NamedBytes;
  readonly demand?: NamedBytes;
  /** Overrules what the table of inflows says of itself. */
  readonly inflowKind?: InflowKind;
}

export interface MonthlyFigure {
  /** Of a hydro plant or a subsystem. */
  readonly id: string;
  /** YYYY-MM. */
  readonly month: string;
  readonly value: number;
}

export type VolumeUnit = "hm3" | "usefulHm3" | "usefulPercent";

export interface ObservedVolume {
  readonly id: string;
  readonly month?: string;
  readonly value: number;
  readonly unit: VolumeUnit;
  /** Observed on the month's last day, so that only the month after can start from it. */
  readonly isMonthEnd?: true;
}

export interface Update<Figure> {
  /** Where the figures came from, for messages. */
  readonly source: string;
  readonly figures: readonly Figure[];
  /** What the table held besides. */
  readonly skipped: readonly string[];
  /** Of demand: it is ONS's load, to which each subsystem's `addedDemand` is still to be added. */
  readonly leavesOutAdditions?: true;
  /** How its figures were arrived at. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
}

export interface InflowUpdate extends Update<MonthlyFigure> {
  readonly kind: InflowKind;
  readonly kindFrom: "option" | "table" | "default";
  /** The flows happened, so those of past months are no old forecast. */
  readonly isObserved?: true;
}

/** Plain data, tied to no horizon: it can be stored, and applied to the case as that moves on. */
export interface Updates {
  /** m³/s. */
  readonly inflows?: InflowUpdate;
  readonly volumes?: Update<ObservedVolume>;
  /** MW. */
  readonly demand?: Update<MonthlyFigure>;
}

/** What applying an update has to tell the user. */
export interface Remarks {
  readonly notes: string[];
  readonly warnings: string[];
}
