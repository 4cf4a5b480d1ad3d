// Two plans' elements are matched by id. Only their cases show whether an id means the same in both.
import type { Case } from "../case/case.js";
import type { Plan } from "../plan/plan.js";

/** The ids of the lines that join the same subsystems in both plans, but the other way round. */
export function reversedLines(one: Plan, other: Plan): string[] {
  const lines = new Map(one.case?.lines?.map((line) => [line.id, line]));
  return (other.case?.lines ?? [])
    .filter(({ id, from, to }) => lines.get(id)?.from === to && lines.get(id)?.to === from)
    .map(({ id }) => id);
}

/** `plan`, with the monthly flow of each line counted in the direction that the line has in `reference`. */
export function inDirectionsOf(reference: Plan, plan: Plan): Plan {
  const reversed = new Set(reversedLines(reference, plan));
  const lines = plan.lines.map((line) =>
    reversed.has(line.id) ? { ...line, flow: line.flow.map((flow) => 0 - flow) } : line,
  );
  return { ...plan, lines };
}

/** The ids that name a plant of another code, a line between other subsystems, or a sum of other terms. */
export function redefinedIds(one: Case, other: Case): string[] {
  const meaningsOf = ({ hydroPlants, thermalPlants = [], lines = [], groupLimits = [] }: Case) =>
    [
      hydroPlants.map(({ id, code }) => [id, code] as const),
      thermalPlants.map(({ id, code }) => [id, code] as const),
      lines.map(({ id, from, to }) => [id, [from, to].sort().join("\n")] as const),
      groupLimits.map(({ id, terms }) => {
        const summed = terms.map((term) => `${term.quantity} ${term.id}`);
        return [id, summed.sort().join("\n")] as const;
      }),
    ].map((meanings) => new Map<string, string | number | undefined>(meanings));
  const known = meaningsOf(one);
  return meaningsOf(other).flatMap((meanings, list) =>
    [...meanings].flatMap(([id, meaning]) => {
      const earlier = known[list].get(id);
      return meaning === undefined || earlier === undefined || meaning === earlier ? [] : [id];
    }),
  );
}
