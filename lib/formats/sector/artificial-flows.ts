// ONS's rules for the flow at an artificial post: what a plant gets once pumps, tunnels and canals have moved water.

import { monthIndex } from "../../case/calendar.js";
import type { Case, HydroPlant } from "../../case/case.js";
import { mean } from "../../case/sums.js";
import type { KnownPlant } from "./known-plants.js";
import { BELO_MONTE, BILLINGS, PIMENTAL, TIETE_AND_BELOW, XINGU_POST } from "./register.js";

/** m³/s that the canal to Belo Monte can carry. */
const CANAL_CAPACITY = 13_900;

/** What the rules take from a case's record for one calendar month, in m³/s. NaN is unknown. */
export interface Usual {
  /** The mean flow at a plant, by its code. */
  meanAt(code: number): number;
  /** What must stay in the Xingu before any goes to Belo Monte. It differs between decks. */
  readonly xinguMinimum: number;
  readonly xinguMean: number;
}

export function usualFlows({ hydroPlants, inflowRecordStart }: Case, plants: readonly KnownPlant[]) {
  const totalRecord = ({ id, inflowRecord = [] }: HydroPlant): number[] =>
    hydroPlants
      .filter(({ downstream }) => downstream === id)
      .map(totalRecord)
      .reduce((sum, above) => sum.map((flow, position) => flow + above[position]), inflowRecord);
  const first = inflowRecordStart ? monthIndex(inflowRecordStart) : 0;
  const known = new Map<number, Usual>();
  const usualIn = (calendarMonth: number): Usual => {
    const flowsAt = (code: number) => {
      const found = plants.find(({ entry }) => entry?.code === code);
      return found ? totalRecord(found.plant).filter((_, position) => (first + position) % 12 === calendarMonth) : [];
    };
    const [kept, beloMonte] = [flowsAt(PIMENTAL), flowsAt(BELO_MONTE)];
    // Some decks put Belo Monte on the post of the whole river.
    const isWhole = plants.some(({ post }) => post === XINGU_POST);
    const whole = kept.map((flow, year) => beloMonte[year] + (isWhole ? 0 : flow));
    const whileDiverting = kept.filter((flow, year) => whole[year] > flow);
    return {
      meanAt: (code) => mean(flowsAt(code)),
      xinguMinimum: commonest(whileDiverting),
      xinguMean: mean(whole),
    };
  };
  return (monthOrDay: string): Usual => {
    const calendarMonth = monthIndex(monthOrDay.slice(0, 7)) % 12;
    const usual = known.get(calendarMonth) ?? usualIn(calendarMonth);
    known.set(calendarMonth, usual);
    return usual;
  };
}

/** Floods leave more than the minimum and droughts less, but seldom the same flow twice. Of equals, the least. */
function commonest(flows: readonly number[]): number {
  const count = (flow: number) => flows.filter((other) => other === flow).length;
  return flows.toSorted((one, other) => count(other) - count(one) || one - other).at(0) ?? Number.NaN;
}

/** The flow at any post in one month: as given, or else by its rule. NaN if the rule lacks a flow that it needs. */
export function flowFinder(given: ReadonlyMap<number, number>, usual: Usual): (post: number) => number {
  const at = (post: number): number => given.get(post) ?? rules[post]?.() ?? Number.NaN;
  const { min, max } = Math;
  const firstKnown = (...flows: number[]) => flows.find(Number.isFinite) ?? Number.NaN;
  const lessPumped = (post: number) => () => max(0, at(200 + post) - firstKnown(at(319), usual.meanAt(BILLINGS)));
  const rules: Record<number, (() => number) | undefined> = {
    // Billings gets its own flow, Guarapiranga's and a tenth of the rest of the upper Tietê. The river below loses that.
    319: () => at(117) + at(118) + 0.1 * (at(161) - at(117) - at(118)),
    318: () => at(319) + firstKnown(at(116), at(119) - at(118)),
    ...Object.fromEntries(TIETE_AND_BELOW.map((post) => [post, lessPumped(post)])),
    44: () => firstKnown(at(34) + at(43), lessPumped(44)()),
    // A tunnel takes the Jordão to Segredo.
    70: () => at(73) - max(0, min(at(73) - 10, 173.5)),
    75: () => at(76) + at(73) - at(70),
    // Santa Cecília pumps from the Paraíba do Sul (298) to the Piraí, whence Tocos and Vigário feed the Lajes plants.
    298: () => (at(125) <= 190 ? (at(125) * 119) / 190 : min(max(at(125) - 90, 119), 160)),
    316: () => at(298) + at(203) - min(at(201), 25) - at(304),
    304: () => max(0, at(298) + at(203) - min(at(201), 25) - 190),
    127: () => at(129) - at(298) - at(203) + at(304),
    126: () => min(max(at(127) - 90, 0), 340),
    299: () => at(130) - at(298) - at(203) + at(304),
    131: () => min(at(316), 144),
    132: () => at(202) + min(at(201), 25),
    303: () => min(at(132), 17) + min(at(316) - at(131), 34),
    306: () => at(303) + at(131),
    // The São Francisco's posts 168 and 171 are incremental.
    169: () => at(168) + at(156) + at(158),
    172: () => at(169) + at(171),
    292: () => min(max(at(XINGU_POST) - usual.xinguMinimum, 0), CANAL_CAPACITY),
    302: () => at(XINGU_POST) - at(292),
  };
  return at;
}
