import { readFile } from "node:fs/promises";
import type { Case } from "../../lib/case/case.js";
import type { TreeScenario } from "../../lib/optimise/tree.js";

/** What both solvers are given: a valid case, under its own inflows or under a tree of scenarios. */
export interface Problem {
  readonly input: Case;
  readonly scenarios?: readonly TreeScenario[];
}

export const readProblem = async (file: string): Promise<Problem> => JSON.parse(await readFile(file, "utf8"));
