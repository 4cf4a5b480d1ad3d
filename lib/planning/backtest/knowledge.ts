import type { Case, Cut } from "../../case/case.js";
import { withProvisionalRecord, withRecordedInflows } from "../../case/inflow-record.js";
import { windowOf } from "../../case/window.js";
import { computeEnding } from "../hedge/ending.js";
import { monthsToDrySeasonEnd, toFarEnd, withoutFinalVolumes } from "../hedge/far-end.js";
import { endingScenarios } from "../hedge/scenarios.js";
import { testedPositions } from "../inflows/forecasters.js";
import { type DrawnScenarios, scenarioSource } from "../inflows/scenarios.js";
import type { BacktestSettings } from "./options.js";

/** A quarter of a hedge's sample, since a test draws anew in every month. */
const LEAST_DRAWS = 250;

/** The case with a record of only those whole years that hold no month under test, which may be none. */
export function withOtherYears(input: Case, year: number): Case {
  const { positions } = testedPositions(withProvisionalRecord(input), year);
  const length = input.hydroPlants[0].inflowRecord?.length ?? 0;
  const years = Array.from({ length: Math.floor(length / 12) }, (_, index) =>
    Array.from({ length: 12 }, (_, month) => 12 * index + month),
  );
  const kept = years.filter((months) => !months.some((position) => positions.has(position))).flat();
  const hydroPlants = input.hydroPlants.map(({ inflowRecord = [], recentInflows, provisionalInflows, ...plant }) => ({
    ...plant,
    inflowRecord: kept.map((position) => inflowRecord[position]),
  }));
  return { ...input, hydroPlants };
}

/**
 * All that the policies of one test may know when a month begins: the record's other years, and the months gone by.
 * None of it depends on what a policy did, so they share it.
 */
export class Knowledge {
  /** The case on the other years' mean inflows. */
  readonly usual: Case;
  /** By hydro plant: the twelve months before the test, and then its own. */
  private readonly history: (number | null)[][];
  private readonly drySeasonEnd: number;
  private source?: ReturnType<typeof scenarioSource>;
  private readonly draws = new Map<number, DrawnScenarios>();
  private readonly endings = new Map<number, Cut[]>();

  constructor(
    input: Case,
    year: number,
    private readonly settings: BacktestSettings,
  ) {
    this.usual = withRecordedInflows(withoutFinalVolumes(withOtherYears(input, year)), "mean");
    this.drySeasonEnd = monthsToDrySeasonEnd(this.usual, 1);
    const recorded = withProvisionalRecord(input);
    const { first, positions } = testedPositions(recorded, year);
    this.history = withRecordedInflows(recorded, year).hydroPlants.map(({ inflow, inflowRecord = [] }) => {
      const before = Array.from({ length: 12 }, (_, month) => first - 12 + month);
      const known = before.map((position) => (position < 0 || positions.has(position) ? null : inflowRecord[position]));
      return [...known, ...[inflow].flat()];
    });
    if (input.futureCost?.length) this.endings.set(input.horizon.months, input.futureCost);
  }

  /** How many months the plans of this month have: up to the end of a dry season, or of the test. */
  windowLength(month: number): number {
    const years = Math.ceil((month + this.settings.lookAheadMonths - this.drySeasonEnd) / 12);
    const end = this.drySeasonEnd + 12 * years;
    return Math.min(end, this.usual.horizon.months) - month;
  }

  /** The scenarios that a hedge would draw for this month's window, and their mean. */
  drawnAt(month: number): DrawnScenarios {
    const { scenarioModel: model, scenarioCount: count, seed } = this.settings.draw;
    this.source ??= scenarioSource(this.usual, { model, count, seed, leastDraws: LEAST_DRAWS });
    const drawn = this.draws.get(month) ?? this.source(this.seenAt(month), this.windowLength(month));
    this.draws.set(month, drawn);
    return drawn;
  }

  /**
   * The value of the water left after the test's first months, as a hedge of those months works it out at their start.
   * It has no CVaR, since a test measures the cost itself.
   * @throws InputError if it cannot be computed, or the signal's reason.
   */
  async futureCostAfter(months: number): Promise<Cut[]> {
    const known = this.endings.get(months);
    if (known) return known;
    const { draw, solveOptions } = this.settings;
    const far = toFarEnd({ ...this.seenAt(0), risk: undefined }, months);
    const { futureCost } = await computeEnding(far, months, endingScenarios(far, draw), solveOptions);
    this.endings.set(months, futureCost);
    return futureCost;
  }

  private seenAt(month: number): Case {
    const rest = windowOf(this.usual, month, this.usual.horizon.months - month);
    const hydroPlants = rest.hydroPlants.map((plant, index) => ({
      ...plant,
      recentInflows: this.history[index].slice(month, month + 12),
    }));
    return { ...rest, hydroPlants };
  }
}
