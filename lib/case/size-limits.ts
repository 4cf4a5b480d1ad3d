/** The largest case that is accepted: each figure is several times what the Brazilian grid needs. */
export const SIZE_LIMITS = {
  months: 600,
  hydroPlants: 2_000,
  thermalPlants: 5_000,
  subsystems: 1_000,
  lines: 5_000,
  /** Plants, lines, subsystems, tiers, group limits and terms, times the months and levels, plus the cuts' water values. */
  elementMonths: 1_000_000,
  /** Hydro plants alone, times the months and levels: each takes about 4 kB of the solver's 4 GB. */
  hydroPlantMonths: 500_000,
  loadLevels: 24,
  groupLimits: 5_000,
  /** In one group limit. */
  terms: 2_000,
  /** Of the future cost. */
  cuts: 1_000,
  recordMonths: 2_400,
  coefficients: 20,
  textLength: 500,
} as const;
