import type { Deck } from "./deck/deck.js";
import { type Subsystems, subsystemAt } from "./system.js";

/** An equivalent energy reservoir (REE): the group of hydro plants through which a plant belongs to a subsystem. */
interface Region {
  readonly name: string;
  readonly subsystem: string;
}

/** By their number, in the order of ree.dat. */
export type Regions = ReadonlyMap<number, Region>;

/** In a deck that lists no ree.dat, the regions are the subsystems. */
export function readRegions(deck: Deck, subsystems: Subsystems): Regions {
  if (deck.nameOf("ree") === "") {
    const real = [...subsystems].filter(([, { deficitTiers }]) => deficitTiers);
    return new Map(real.map(([code, { id }]) => [code, { name: id, subsystem: id }]));
  }
  const regions = new Map<number, Region>();
  for (const line of deck.text("ree").skip(3).block("the list of REEs")) {
    const code = line.integer(1, 4, "the REE");
    if (regions.has(code)) throw line.error(`REE ${code} is given twice`);
    regions.set(code, { name: line.name(5, 15), subsystem: subsystemAt(line, 18, 21, subsystems).id });
  }
  return regions;
}
