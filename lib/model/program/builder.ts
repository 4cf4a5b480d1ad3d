import type { NonlinearProgram, ProgramPart } from "../../ipm/program.js";
import { type Monthly, repeated, scaled } from "../../physics/monthly.js";
import { Aliases } from "../../sparse/aliases.js";
import { StripeList } from "../../sparse/stripe-list.js";
import type { Workspace } from "../../wasm/workspace.js";
import { Elimination, Stage } from "./elimination.js";
import { Objective } from "./objective.js";
import { type NonlinearTerms, type Square, scaledProgram } from "./scaled-program.js";
import type { Quantity, Row } from "./series.js";

/** The most that a program may hold of each, over all its months. */
export interface Capacity {
  readonly quantities: number;
  readonly rows: number;
  readonly terms: number;
}

/** How a part of the program's costs is counted. */
export interface Account {
  readonly probability: number;
  /** In the objective. */
  readonly weight: number;
  /** A `total` that they are subtracted from as well, in R$. */
  readonly row?: Row;
}

/** A range narrower than this, in the quantity's own unit, is a fixed value. */
const FIXED_RANGE = 1e-7;

/** Turns quantities and equations in physical units, a series at a time, into a scaled program. */
export class ProgramBuilder {
  readonly jacobian = new StripeList();
  readonly hessian = new StripeList();
  readonly objective: Objective;
  readonly elimination = new Elimination();
  /** A quantity equals offset + scale × x, with a scale of zero where it is fixed. Fixed series lie at the far end. */
  readonly offsets: Float64Array;
  readonly scales: Float64Array;
  /** The scaled equation is the physical one times this; zero where it is idle. */
  readonly rowFactors: Float64Array;
  readonly constants: Float64Array;
  /** The barrier weight of the quantities that come next. */
  barrierWeight = 1;
  /** A factor on that, for the size of their part of the objective. */
  barrierScale = 1;
  /** Where the costs that come next are counted. */
  account: Account = { probability: 1, weight: 1 };

  private variableCount = 0;
  private firstFixed: number;
  private rowCount = 0;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly start: Float64Array;
  private readonly startMultipliers: Float64Array;
  private readonly weights: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly variableAliases = new Aliases();
  private readonly constraintAliases = new Aliases();
  private readonly endedParts: ProgramPart[] = [];
  /** Where the part that is being written begins. */
  private partStart = { variable: 0, row: 0 };
  private readonly inequalities: { row: Row; slack: Quantity }[] = [];

  /** @param isScaled false keeps physical units, whatever scales are suggested. */
  constructor(
    readonly workspace: Workspace,
    capacity: Capacity,
    readonly costUnit: number,
    private readonly isScaled: boolean,
  ) {
    this.firstFixed = capacity.quantities;
    this.coefficients = workspace.floats(capacity.terms);
    this.offsets = workspace.floats(capacity.quantities);
    this.scales = workspace.floats(capacity.quantities);
    this.lower = workspace.floats(capacity.quantities);
    this.upper = workspace.floats(capacity.quantities);
    this.start = workspace.floats(capacity.quantities);
    this.objective = new Objective(workspace.floats(capacity.quantities), this.offsets, this.scales, costUnit);
    this.weights = workspace.floats(capacity.quantities);
    this.rowFactors = workspace.floats(capacity.rows);
    this.constants = workspace.floats(capacity.rows);
    this.startMultipliers = workspace.floats(capacity.rows);
  }

  /** Ends a part of the program. What comes next reaches the quantities so far only through aliases. */
  endPart(): void {
    do this.fix(this.reserve(1, false), 0);
    while (this.variableCount % 2 === 1);
    this.equation([Number.NaN, Number.NaN], 1);
    this.endedParts.push(this.currentPart);
    this.partStart = { variable: this.variableCount, row: this.rowCount };
  }

  /** @param initial The month before the first, which then lies at `first − 1`: a value, or one month of a quantity. */
  quantity(
    least: Monthly,
    most: Monthly,
    typicalSize: number,
    guess: Monthly,
    stage: Stage,
    initial?: number | Quantity,
  ): Quantity {
    const { offsets, scales, lower, upper, start, isScaled } = this;
    const { length } = least;
    let isFixed = typeof initial !== "object" || scales[initial.first] === 0;
    for (let month = 0; month < length && isFixed; month++) isFixed = most[month] - least[month] <= FIXED_RANGE;
    const first = initial === undefined ? this.reserve(length, isFixed) : this.reserve(length + 1, isFixed) + 1;
    if (typeof initial === "number") this.fix(first - 1, initial);
    else if (initial) this.alias(first - 1, initial.first);
    for (let month = 0, at = first; month < length; month++, at++) {
      const range = most[month] - least[month];
      if (range <= FIXED_RANGE) {
        this.fix(at, least[month]);
        continue;
      }
      const scale = isScaled ? Math.min(typicalSize, range) : 1;
      const offset = isScaled ? Math.min(Math.max(0, least[month]), most[month]) : 0;
      offsets[at] = offset;
      scales[at] = scale;
      lower[at] = (least[month] - offset) / scale;
      upper[at] = (most[month] - offset) / scale;
      start[at] = (guess[month] - offset) / scale;
    }
    const quantity = { first, length, isFixed };
    if (!isFixed) this.elimination.add(stage, quantity);
    return quantity;
  }

  /** Adds price × quantity to the cost, in R$. */
  cost(quantity: Quantity, prices: Monthly): void {
    const { weight, row } = this.account;
    this.objective.add(quantity, prices, weight);
    if (row) this.term(row, quantity, scaled(prices, -1));
  }

  /** Adds curvature × quantity² / 2 to the cost, in R$. */
  quadraticCost(quantity: Quantity, curvatures: Monthly): void {
    const { weight, row } = this.account;
    if (!quantity.isFixed) this.hessian.add(quantity.first, quantity.first, quantity.length);
    this.objective.addSquare(quantity, curvatures, weight, row && this.subtractSquare(row, quantity, curvatures));
  }

  /** Writes the constant and linear parts of that term into a row, and returns each month's curved part. */
  private subtractSquare(row: Row, quantity: Quantity, curvatures: Monthly): (month: number) => Square["inRow"] {
    const { offsets, scales, rowFactors, constants } = this;
    const firstEntry = this.jacobian.entryCount;
    const slopes = curvatures.map((curvature, month) => -curvature * offsets[quantity.first + month]);
    this.term(row, quantity, slopes);
    // That term counts the slope over the offset too, which is twice the offset's own cost.
    for (const [month, slope] of slopes.entries())
      constants[row.first + month] -= (rowFactors[row.first + month] * slope * offsets[quantity.first + month]) / 2;
    return (month) => ({
      row: row.first + month,
      entry: firstEntry + month,
      curvature: -curvatures[month] * rowFactors[row.first + month] * scales[quantity.first + month] ** 2,
    });
  }

  /** Starts the one equation Σ terms = 0, which sums its terms over this many months. */
  total(months: number, typicalSize: number): Row {
    const row = this.equation(repeated(0, months), typicalSize);
    for (let month = 1; month < months; month++) this.constraintAliases.add(row.first + month, row.first);
    return row;
  }

  /** Starts the equations Σ terms = value. A month whose value is not finite has none. */
  equation(values: Monthly, typicalSize: number | Monthly): Row {
    const { rowFactors, constants } = this;
    const row = { first: this.rowCount, length: values.length };
    for (let month = 0, at = row.first; month < row.length; month++, at++) {
      if (!Number.isFinite(values[month])) continue;
      const factor = !this.isScaled ? 1 : 1 / (typeof typicalSize === "number" ? typicalSize : typicalSize[month]);
      rowFactors[at] = factor;
      constants[at] = -values[month] * factor;
    }
    this.rowCount += row.length;
    return row;
  }

  /** Guesses that one more unit of an equation's value would cost factor × price, in R$. */
  guessPrice({ first, length }: Row, prices: Monthly, factor: number): void {
    const { startMultipliers, rowFactors, costUnit } = this;
    for (let month = 0, at = first; month < length; month++, at++) {
      startMultipliers[at] = (-factor * prices[month] * this.account.probability) / (rowFactors[at] * costUnit);
    }
  }

  term(row: Row, quantity: Quantity, coefficient: number | Monthly): void {
    const { rowFactors, constants, offsets, scales, coefficients } = this;
    const { length, isFixed } = quantity;
    const first = quantity.first < this.partStart.variable ? this.aliasOf(quantity) : quantity.first;
    const entry = this.jacobian.entryCount;
    for (let month = 0, at = row.first; month < length; month++, at++) {
      const slope = rowFactors[at] * (typeof coefficient === "number" ? coefficient : coefficient[month]);
      constants[at] += slope * offsets[first + month];
      if (!isFixed) coefficients[entry + month] = slope * scales[first + month];
    }
    if (!isFixed) this.jacobian.add(row.first, first, length);
  }

  /** Adds an elastic variable to a row, with this sign: a new quantity that is never negative, and stands in no other. */
  elastic(row: Row, sign: number): Quantity {
    const { rowFactors, scales, upper, coefficients } = this;
    const quantity = { first: this.reserve(row.length, false), length: row.length, isFixed: false };
    const entry = this.jacobian.entryCount;
    for (let month = 0, at = quantity.first; month < row.length; month++, at++) {
      if (rowFactors[row.first + month] === 0) {
        this.fix(at, 0);
        continue;
      }
      scales[at] = 1 / rowFactors[row.first + month];
      upper[at] = Infinity;
      coefficients[entry + month] = sign;
    }
    this.jacobian.add(row.first, quantity.first, row.length);
    this.elimination.add(Stage.first, quantity);
    return quantity;
  }

  /** Turns an equation into Σ terms ≥ value, and returns the quantity by which the terms exceed the value. */
  slack(row: Row, stage: Stage): Quantity {
    const slack = this.elastic(row, -1);
    this.elimination.add(stage, row);
    this.inequalities.push({ row, slack });
    return slack;
  }

  finish(nonlinear: NonlinearTerms): NonlinearProgram {
    const { workspace, variableCount, rowCount, start } = this;
    const termCount = nonlinear.firstJacobianEntry;
    if (variableCount > this.firstFixed || rowCount > this.constants.length || termCount > this.coefficients.length)
      throw new RangeError("the program outgrew the capacity set aside for it");
    const program = scaledProgram(
      {
        workspace,
        lower: this.lower.subarray(0, variableCount),
        upper: this.upper.subarray(0, variableCount),
        start: start.subarray(0, variableCount),
        startMultipliers: this.startMultipliers.subarray(0, rowCount),
        barrierWeights: this.isScaled ? this.weights : undefined,
        constraintCount: rowCount,
        jacobian: this.jacobian.finish(workspace),
        hessian: this.hessian.finish(workspace),
        parts: this.endedParts.length > 0 ? [...this.endedParts, this.currentPart] : undefined,
        leading: this.elimination.leading(workspace, variableCount),
        separators: [
          ...this.elimination.separators,
          ...this.elimination.separatorRows.map((row) => variableCount + row),
        ],
        variableAliases: this.variableAliases,
        constraintAliases: this.constraintAliases,
      },
      {
        fixedCost: this.objective.constant,
        costs: this.objective.slopes.subarray(0, variableCount),
        squares: this.objective.squares,
        constants: this.constants.subarray(0, rowCount),
        coefficients: this.coefficients.subarray(0, termCount),
      },
      nonlinear,
    );
    const excess = workspace.floats(rowCount);
    program.evaluate(program.start, excess);
    this.constraintAliases.gather(excess);
    for (const { row, slack } of this.inequalities) {
      for (let month = 0; month < row.length; month++) start[slack.first + month] = excess[row.first + month];
    }
    return program;
  }

  private get currentPart(): ProgramPart {
    const { variable, row } = this.partStart;
    return { variables: { first: variable, end: this.variableCount }, constraints: { first: row, end: this.rowCount } };
  }

  private aliasOf({ first, length }: Quantity): number {
    const alias = this.reserve(length, false);
    for (let month = 0; month < length; month++) this.alias(alias + month, first + month);
    return alias;
  }

  private reserve(length: number, isFixed: boolean): number {
    if (isFixed) {
      this.firstFixed -= length;
      return this.firstFixed;
    }
    const { weights, variableCount: first } = this;
    const barrierWeight = this.barrierScale * this.barrierWeight;
    for (let at = first; at < first + length; at++) weights[at] = barrierWeight;
    this.variableCount += length;
    return first;
  }

  /** Makes a variable stand for an earlier one. */
  private alias(at: number, original: number): void {
    this.fix(at, this.offsets[original]);
    if (this.scales[original] === 0) return;
    this.scales[at] = this.scales[original];
    this.start[at] = this.start[original];
    this.variableAliases.add(at, original);
  }

  private fix(at: number, value: number): void {
    this.offsets[at] = value;
    this.lower[at] = -Infinity;
    this.upper[at] = Infinity;
  }
}
