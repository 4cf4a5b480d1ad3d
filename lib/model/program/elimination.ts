import type { SeriesList } from "../../sparse/pattern.js";
import type { Workspace } from "../../wasm/workspace.js";

/** When the factorisation eliminates a series. In this order each pivot is large enough when its turn comes, so none is swapped. */
export const Stage = {
  /** Slacks, shortfalls and the network's variables, which have no curvature but their own. */
  first: 0,
  /** The rows of inequalities, whose curvature the releases need when their turn comes. */
  inequality: 1,
  release: 2,
  /** The water balances of run-of-river plants. */
  runOfRiver: 3,
  storage: 4,
  /** Left to the general sparse factorisation. */
  core: 5,
} as const;
export type Stage = (typeof Stage)[keyof typeof Stage];

interface Span {
  readonly first: number;
  readonly length: number;
}

/** What a program tells the factorisation of its structure. */
export class Elimination {
  /** See `NonlinearProgram`. */
  readonly separators: number[] = [];
  readonly separatorRows: number[] = [];
  private readonly stages = Object.values(Stage).map((): Span[] => []);

  add(stage: Stage, series: Span): void {
    this.stages[stage].push(series);
  }

  leading(workspace: Workspace, variableCount: number): SeriesList {
    const starts: number[] = [];
    const lengths: number[] = [];
    for (let stage: number = Stage.first; stage < Stage.core; stage++) {
      const holdsRows = stage === Stage.inequality || stage === Stage.runOfRiver;
      for (const { first, length } of this.stages[stage]) {
        starts.push(holdsRows ? variableCount + first : first);
        lengths.push(length);
      }
    }
    return { starts: workspace.integersOf(starts), lengths: workspace.integersOf(lengths) };
  }
}
