import { totalmem } from "node:os";
import { type Case, levelMonthsOf } from "../case/case.js";
import { InputError } from "../case/input-error.js";

// What the solver needs for each element in each month and load level, measured on the decks under CVaR.
const BYTES_PER_HYDRO_PLANT = 4_800;
const BYTES_PER_OTHER_ELEMENT = 500;
/** Of the 4 GB that WebAssembly can address, since the estimate is rough. */
const MOST_BYTES = 3.6e9;
/** Of the machine's memory: the plans and their JSON need the rest. */
const MOST_SHARE_OF_MEMORY = 0.7;

/** This machine's, or its container's. */
export const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** How much of a machine's memory the solves that run at once may need between them. */
export const memoryForSolves = (memoryBytes: number): number => MOST_SHARE_OF_MEMORY * memoryBytes;

/** Roughly the solver's memory for a fan of scenarios over a case's first months. */
export function treeBytes(input: Case, scenarios: number, sharedMonths: number, months = input.horizon.months): number {
  const { hydroPlants, thermalPlants = [], lines = [], subsystems, groupLimits = [], loadLevels = [] } = input;
  const others = thermalPlants.length + lines.length + 2 * subsystems.length + 3 * groupLimits.length;
  const periodsBefore = (month: number): number =>
    month + Math.min(month, levelMonthsOf(input)) * (loadLevels.length - 1);
  const shared = periodsBefore(Math.min(sharedMonths, months));
  const periods = shared + scenarios * (periodsBefore(months) - shared);
  return periods * (BYTES_PER_HYDRO_PLANT * hydroPlants.length + BYTES_PER_OTHER_ELEMENT * others);
}

/**
 * @returns the bytes that it needs, roughly.
 * @throws {InputError} with the sizes that would fit, if this one would not.
 */
export function checkTreeSize(
  input: Case,
  scenarios: number,
  sharedMonths: number,
  memoryBytes = machineMemory(),
): number {
  const available = Math.min(MOST_BYTES, memoryForSolves(memoryBytes));
  const { months } = input.horizon;
  const needed = treeBytes(input, scenarios, sharedMonths);
  if (needed <= available) return needed;

  const most = (from: number, bytes: (count: number) => number): number => {
    let count = from;
    while (count > 0 && bytes(count) > available) count--;
    return count;
  };
  const fewerScenarios = most(scenarios, (count) => treeBytes(input, count, sharedMonths));
  const fewerMonths = most(months, (count) => treeBytes(input, scenarios, sharedMonths, count));
  const fewerLevels = treeBytes({ ...input, loadLevelMonths: sharedMonths }, scenarios, sharedMonths) <= available;
  const remedies = [
    fewerScenarios > 1 && `${fewerScenarios} scenarios of ${months} months`,
    fewerMonths > 1 && `${scenarios} scenarios of ${fewerMonths} months`,
    fewerLevels && `load levels in the first ${sharedMonths === 1 ? "month" : `${sharedMonths} months`} alone`,
  ].filter(Boolean);
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  const need = `${scenarios} of ${months} months need about ${gigabytes(needed)}, and the solver has ${gigabytes(available)}`;
  const cause =
    remedies.length > 0 ? `${need}; these would fit: ${remedies.join(", or ")}` : `${need}; plan fewer plants`;
  throw new InputError([{ place: "scenarios", cause }]);
}
