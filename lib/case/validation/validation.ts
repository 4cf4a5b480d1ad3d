import { CASE_FORMAT_VERSION, type Case } from "../case.js";
import { InputError } from "../input-error.js";
import { describeFaults, type Fault, lookUp } from "./fault.js";
import { groupLimitFaults } from "./group-limits.js";
import { loadLevelFaults } from "./load-levels.js";
import { referenceFaults } from "./references.js";
import { recordFaults, seriesFaults } from "./series.js";
import { parseShape, shapeFaults } from "./shape.js";
import { sizeFaults } from "./size.js";

/**
 * Checks that a value is a case, and returns a copy of it. A valid case may still be infeasible.
 * @throws {InputError} with every problem found, each with its place and cause.
 */
export function validateCase(input: unknown): Case {
  const refusals = [...versionFaults(input, CASE_FORMAT_VERSION), ...sizeFaults(input)];
  if (refusals.length > 0) throw new InputError(describeFaults(input, refusals));

  // The later checks read the raw input and pass over what is malformed, so that no fault hides another.
  const shape = parseShape(input);
  const faults = [
    ...shapeFaults(input, shape.error?.issues ?? []),
    ...referenceFaults(input),
    ...seriesFaults(input),
    ...recordFaults(input),
    ...loadLevelFaults(input),
    ...groupLimitFaults(input),
  ];
  if (!shape.success || faults.length > 0) throw new InputError(describeFaults(input, faults));
  return shape.data;
}

/** A newer file is refused before its fields are read, since each new one would pass for a typo. */
export function versionFaults(input: unknown, known: number): Fault[] {
  const version = lookUp(input, "formatVersion");
  if (typeof version !== "number" || !Number.isInteger(version) || version <= known) return [];
  const cause = `${version} is newer than this Jusante, which reads version ${known}; upgrade Jusante`;
  return [{ path: ["formatVersion"], cause }];
}
