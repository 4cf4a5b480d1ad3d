import type { Study } from "../deck/study.js";
import { lossesOf } from "./limits.js";
import type { Site } from "./sites.js";

/** Water led past a plant's turbines, in m³/s in each month of the study. It rejoins the river at a plant, or at none. */
interface Bypass {
  readonly rejoins: Site | undefined;
  readonly flows: readonly number[];
}

/**
 * A bypass carries at most what the river has, but a case's withdrawals are the same in every year on record. So in
 * a month that is too dry, the shortfall is added to the flow from where the bypass leaves to where it rejoins. That
 * has the same effect as bypassing less.
 * @returns each plant's total flow in every month on record, and the plants whose bypass the river cannot always fill.
 */
export function limitBypasses(sites: readonly Site[], study: Study): { flows: number[][]; limited: Site[] } {
  const rivers = new Map(sites.map((site) => [site, riverFrom(site, sites)]));
  const riverOf = (site: Site) => rivers.get(site) ?? [];
  const flows = sites.map(({ naturalFlows }) => [...naturalFlows]);
  const losses = sites.map((site) => lossesOf(site, study));
  const unmatchedReturns = new Map(
    sites.map((site) => [site, study.map((index) => site.withdrawals?.[index].filter((flow) => flow < 0) ?? [])]),
  );
  const limited = new Set<Site>();

  for (const site of sites.toSorted((one, other) => riverOf(other).length - riverOf(one).length)) {
    const river = riverOf(site);
    const own = flows[sites.indexOf(site)];
    const above = losses.filter((_, position) => riverOf(sites[position]).includes(site));
    const taken = study.map((index) => above.reduce((sum, loss) => sum + loss[index], 0));
    for (const bypass of bypassesOf(river, unmatchedReturns, study)) {
      // A reservoir feeds its bypass from storage.
      if (site.record.stores) continue;
      const reach = river.slice(0, bypass.rejoins && river.indexOf(bypass.rejoins));
      const months = study.map((index, _, month) => ({ month, taken: taken[index], bypassed: bypass.flows[index] }));
      for (const [recorded, flow] of own.entries()) {
        let lacking = 0;
        for (const { month, taken, bypassed } of months) {
          if (month === (recorded % 12) + 1) lacking = Math.max(lacking, Math.min(taken - flow, bypassed));
        }
        if (lacking === 0) continue;
        limited.add(site);
        for (const passed of reach) flows[sites.indexOf(passed)][recorded] += Math.ceil(100 * lacking) / 100;
      }
    }
  }
  return { flows, limited: sites.filter((site) => limited.has(site)) };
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
function bypassesOf([site, ...below]: readonly Site[], returns: Map<Site, number[][]>, study: Study): Bypass[] {
  const unmatched = study.map((index) => site.withdrawals?.[index].filter((flow) => flow > 0) ?? []);
  const bypasses = (below.length > 0 ? below : [undefined]).map((rejoins) => ({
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
