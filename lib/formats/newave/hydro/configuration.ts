import type { DeckFile, DeckLine } from "../deck/file.js";

/** A row of confhd.dat, whose post (gauging station) and downstream plant overrule the registry's. */
export interface Configured {
  readonly line: DeckLine;
  readonly code: number;
  readonly name: string;
  readonly post: number;
  /** A plant's code, or 0 for none. */
  readonly downstream: number;
  readonly region: number;
  readonly initialPercentage: number;
  /** EX exists, EE gains units, NE is built during the study, NC is not considered. */
  readonly status: string;
  readonly hasChanges: boolean;
  readonly lastRecordYear: number | undefined;
}

const STATUSES = ["EX", "EE", "NE", "NC"];

export function titleOf({ code, name }: Configured): string {
  return `${name} (${code})`;
}

/** Every row of confhd.dat. Checks that each river reaches the sea. */
export function readConfiguration(file: DeckFile): Configured[] {
  const plants = new Map<number, Configured>();
  file.line(3, "its first plant");
  for (const line of file.skip(2).rest()) {
    const plant = readRow(line);
    const earlier = plants.get(plant.code);
    if (earlier) throw line.error(`plant ${plant.code} is already on line ${earlier.line.lineNumber}`);
    plants.set(plant.code, plant);
  }
  for (const plant of plants.values()) {
    if (plant.status !== "NC" && plant.downstream !== 0 && !plants.has(plant.downstream)) {
      throw plant.line.error(`${titleOf(plant)} flows into plant ${plant.downstream}, which is not in this file`);
    }
  }
  refuseLoops([...plants.values()]);
  return [...plants.values()];
}

function readRow(line: DeckLine): Configured {
  const code = line.integer(1, 5, "the plant's code", 1);
  const status = line.text(42, 46).toUpperCase();
  if (!STATUSES.includes(status)) {
    throw line.error(`the status (columns 43 to 46) must be EX, EE, NE or NC, not ${JSON.stringify(status)}`);
  }
  return {
    line,
    code,
    name: line.name(6, 18) || String(code),
    post: line.integer(19, 23, "the post", 1),
    downstream: line.integer(25, 29, "the downstream plant"),
    region: line.integer(30, 34, "the REE"),
    initialPercentage: line.number(35, 41, "the initial volume in %", 0, 100),
    status,
    hasChanges: line.optionalInteger(49, 53, "the modif flag", 0, 1) === 1,
    lastRecordYear: line.optionalInteger(67, 71, "the last year on record") || undefined,
  };
}

/** The plants of the study, with the rivers led past those that are not considered. */
export function consideredPlants(plants: readonly Configured[]): Configured[] {
  const byCode = new Map(plants.map((plant) => [plant.code, plant]));
  return plants
    .filter(({ status }) => status !== "NC")
    .map((plant) => {
      let below = byCode.get(plant.downstream);
      while (below?.status === "NC") below = byCode.get(below.downstream);
      return { ...plant, downstream: below?.code ?? 0 };
    });
}

/**
 * The real plants on their real rivers. NEWAVE ends a river where it leaves an REE, and starts it again in the next
 * with fictitious copies of the reservoirs upstream, each on the same post as the real one.
 */
export function collapseCopies<Plant extends Configured>(plants: readonly Plant[]): Plant[] {
  const isCopy = ({ name }: Plant) => /^FIC(T\b|[ .])/i.test(name);
  const real = plants.filter((plant) => !isCopy(plant));
  const twins = new Map<number, number>();
  const copies = plants.filter(isCopy);
  for (const copy of copies) {
    const candidates = real.filter(({ post }) => post === copy.post);
    if (candidates.length !== 1) {
      const found = `${candidates.length} real plants on its post, ${copy.post}`;
      throw copy.line.error(`the fictitious plant ${titleOf(copy)} has ${found}; it must copy exactly one`);
    }
    twins.set(copy.code, candidates[0].code);
  }
  const relinked = real.map((plant) => {
    const onward = copies.find((copy) => twins.get(copy.code) === plant.code && copy.downstream !== 0);
    const below = plant.downstream || (onward?.downstream ?? 0);
    return { ...plant, downstream: twins.get(below) ?? below };
  });
  refuseLoops(relinked);
  return relinked;
}

function refuseLoops(plants: readonly Configured[]): void {
  const downstream = new Map(plants.map((plant) => [plant.code, plant.downstream]));
  for (const plant of plants) {
    let below = plant.downstream;
    for (let steps = 0; below !== 0 && steps < plants.length; steps++) {
      if (below === plant.code) throw plant.line.error(`the river below ${titleOf(plant)} flows back into it`);
      below = downstream.get(below) ?? 0;
    }
  }
}
