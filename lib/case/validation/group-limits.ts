import { TERM_QUANTITIES } from "../group-limit.js";
import { entriesOf, type Fault, listOf, lookUp, numbersOf, type Path } from "./fault.js";
import { idChecker } from "./references.js";

/** Terms that name nothing, and terms or fields that their kind of limit cannot have. */
export function* groupLimitFaults(input: unknown): Generator<Fault> {
  const checkers = new Map<unknown, ReturnType<typeof idChecker>>(
    Object.entries(TERM_QUANTITIES).map(([quantity, { list }]) => [quantity, idChecker(input, list)]),
  );
  for (const [index, limit] of listOf(input, "groupLimits").entries()) {
    const path = ["groupLimits", index];
    const quantities: unknown[] = [];
    for (const [position, term] of listOf(limit, "terms").entries()) {
      const [quantity, id] = [lookUp(term, "quantity"), lookUp(term, "id")];
      const check = checkers.get(quantity);
      if (!check) continue;
      quantities.push(quantity);
      const termPath = [...path, "terms", position];
      if (typeof id === "string") yield* check(id, [...termPath, "id"]);
      if (quantity === "forwardFlow" || quantity === "backwardFlow") yield* oneWayFaults(limit, term, termPath);
    }
    if (quantities.length > 0) yield* volumeFaults(limit, quantities, path);
  }
}

/** max(flow, 0) is convex, so the solver can hold it down but cannot hold it up. */
function* oneWayFaults(limit: unknown, term: unknown, path: Path): Generator<Fault> {
  const quantity = lookUp(term, "quantity");
  const bounds = [limit, ...entriesOf(limit, "byLevel").map(([, level]) => level)];
  if (bounds.some((each) => numbersOf(lookUp(each, "min")).some(Number.isFinite)))
    yield { path: [...path, "quantity"], cause: `${quantity} cannot be in a limit that has a min; use flow` };

  const coefficients = numbersOf(lookUp(term, "coefficient"));
  const months = [...coefficients.keys()].filter((month) => coefficients[month] < 0);
  if (months.length === 0) return;
  const cause = `must be at least 0 for ${quantity}, not ${coefficients[months[0]]}`;
  yield { path: [...path, "coefficient"], months: coefficients.length > 1 ? months : [], cause };
}

function* volumeFaults(limit: unknown, quantities: readonly unknown[], path: Path): Generator<Fault> {
  const fault = (field: string, cause: string) => ({ path: [...path, field], cause });
  const hasVolumes = quantities.includes("volume");
  const other = quantities.find((quantity) => quantity !== "volume");
  if (hasVolumes && other)
    yield fault("terms", `mixes volume with ${other}; a limit on volumes has no other kind of term`);
  else if (hasVolumes && entriesOf(limit, "byLevel").length > 0)
    yield fault("byLevel", "a limit on volumes holds once a month, so it cannot differ by level");

  if (lookUp(limit, "chargedIn") === undefined) return;
  if (!hasVolumes) yield fault("chargedIn", "is only for a limit on volumes");
  else if (lookUp(limit, "penalty") === undefined)
    yield fault("chargedIn", "needs a penalty, as a hard limit is never paid for");
}
