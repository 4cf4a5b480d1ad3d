import type { Study } from "../deck/study.js";
import { lossesOf } from "./limits.js";
import type { Site } from "./sites.js";

/** Water led past a plant's turbines. */
export interface Bypass {
  /** The positions of the plants that it passes, from the one where it leaves the river. */
  readonly reach: readonly number[];
  /** By calendar month from January, for each such month of the study: its m³/s, and those lost down to where it leaves. */
  readonly months: readonly (readonly { bypassed: number; taken: number }[])[];
}

/** The bypasses that depend on the river's flow, upstream first. A reservoir feeds its own from storage. */
export function findBypasses(sites: readonly Site[], study: Study): Bypass[] {
  const rivers = sites.map((site) => riverFrom(site, sites));
  const returning = sites.filter(({ withdrawals }) => withdrawals?.some((flows) => flows.some((flow) => flow < 0)));
  const unmatchedReturns = new Map(
    returning.map((site) => [site, study.map((index) => site.withdrawals?.[index].filter((flow) => flow < 0) ?? [])]),
  );
  const losses: number[][] = [];
  const lossesAt = (position: number) => (losses[position] ??= lossesOf(sites[position], study));

  return rivers
    .toSorted((one, other) => other.length - one.length)
    .flatMap((river) => {
      const [site] = river;
      const matched = matchReturns(river, unmatchedReturns, study);
      if (site.record.stores || matched.length === 0) return [];
      const above = rivers.flatMap((other, position) => (other.includes(site) ? [lossesAt(position)] : []));
      return matched.map(({ rejoins, flows }) => {
        const months = study.map((index, _, month) => {
          return { month, bypassed: flows[index], taken: above.reduce((sum, loss) => sum + loss[index], 0) };
        });
        return {
          reach: river.slice(0, rejoins && river.indexOf(rejoins)).map((passed) => sites.indexOf(passed)),
          months: Array.from({ length: 12 }, (_, index) => months.filter(({ month }) => month === index + 1)),
        };
      });
    });
}

/**
 * A bypass carries at most what the river has, but a case's withdrawals are the same in every year on record. So in
 * a month that is too dry, the shortfall is added to the flow from where the bypass leaves to where it rejoins. That
 * has the same effect as bypassing less.
 * @param natural each plant's total flow in every month from a January.
 * @returns those flows with the shortfalls, and the positions of the plants whose bypass the river cannot always fill.
 */
export function limitBypasses(
  bypasses: readonly Bypass[],
  natural: readonly (readonly number[])[],
): { flows: number[][]; limited: Set<number> } {
  const flows = natural.map((own) => own.slice());
  const limited = new Set<number>();
  for (const { reach, months } of bypasses) {
    const own = flows[reach[0]];
    for (let recorded = 0; recorded < own.length; recorded++) {
      const lacking = months[recorded % 12].reduce(
        (most, { taken, bypassed }) => Math.max(most, Math.min(taken - own[recorded], bypassed)),
        0,
      );
      if (lacking === 0) continue;
      limited.add(reach[0]);
      for (const passed of reach) flows[passed][recorded] += Math.ceil(100 * lacking) / 100;
    }
  }
  return { flows, limited };
}

/** A plant and those below it, in order. */
function riverFrom(site: Site, sites: readonly Site[]): Site[] {
  const below = sites.find(({ code }) => code === site.downstream);
  return below ? [site, ...riverFrom(below, sites)] : [site];
}

/**
 * A withdrawal is a bypass if a plant below has a return of the same figure. Each return matches once. A river's last
 * plant has nowhere to list a return, so all of its withdrawals count.
 */
function matchReturns([site, ...below]: readonly Site[], returns: Map<Site, number[][]>, study: Study) {
  const ends = below.length > 0 ? below.filter((plant) => returns.has(plant)) : [undefined];
  if (ends.length === 0) return [];
  const unmatched = study.map((index) => site.withdrawals?.[index].filter((flow) => flow > 0) ?? []);
  const bypasses = ends.map((rejoins) => ({
    rejoins,
    flows: unmatched.map((figures, index) => {
      let bypassed = 0;
      for (const flow of [...figures]) {
        if (rejoins && !removeOne(returns.get(rejoins)?.[index] ?? [], -flow)) continue;
        removeOne(figures, flow);
        bypassed += flow;
      }
      return bypassed;
    }),
  }));
  return bypasses.filter(({ flows }) => flows.some(Boolean));
}

function removeOne(figures: number[], figure: number): boolean {
  const position = figures.indexOf(figure);
  if (position >= 0) figures.splice(position, 1);
  return position >= 0;
}
