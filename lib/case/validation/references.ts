import {
  didYouMean,
  entriesOf,
  type Fault,
  LISTS_WITH_IDS,
  type List,
  listOf,
  lookUp,
  type Path,
  quote,
  shorten,
} from "./fault.js";

const NOUNS: Record<List, string> = {
  subsystems: "subsystem",
  lines: "line",
  thermalPlants: "thermal plant",
  hydroPlants: "hydro plant",
  groupLimits: "group limit",
  loadLevels: "load level",
};

/** Each suggestion reads the whole list, which would take minutes for a file with very many unknown ids. */
const MOST_SUGGESTIONS = 100;

const REFERENCES: { list: List; field: string; target: List }[] = [
  { list: "lines", field: "from", target: "subsystems" },
  { list: "lines", field: "to", target: "subsystems" },
  { list: "thermalPlants", field: "subsystem", target: "subsystems" },
  { list: "hydroPlants", field: "subsystem", target: "subsystems" },
  { list: "hydroPlants", field: "downstream", target: "hydroPlants" },
];

/** Ids used twice, ids that name nothing, and lines or rivers that come back to where they began. */
export function* referenceFaults(input: unknown): Generator<Fault> {
  for (const list of LISTS_WITH_IDS) yield* duplicateIds(input, list);
  yield* unknownIds(input);
  yield* unknownPlantsInCuts(input);
  yield* closedLines(input);
  yield* cascadeLoops(input);
}

/** Each id's first position in its list. */
function positionsById(input: unknown, list: List): Map<string, number> {
  const positions = new Map<string, number>();
  for (const [index, id] of textsOf(input, list, "id")) if (!positions.has(id)) positions.set(id, index);
  return positions;
}

/** One field of a list's elements, by position, wherever it is text. */
function textsOf(input: unknown, list: List, field: string): Map<number, string> {
  const texts = new Map<number, string>();
  for (const [index, element] of listOf(input, list).entries()) {
    const text = lookUp(element, field);
    if (typeof text === "string") texts.set(index, text);
  }
  return texts;
}

function* duplicateIds(input: unknown, list: List): Generator<Fault> {
  const positions = positionsById(input, list);
  for (const [index, id] of textsOf(input, list, "id")) {
    const first = positions.get(id);
    if (first !== index) yield { path: [list, index, "id"], cause: `duplicate id: ${list}[${first}] has it too` };
  }
}

/** Gives the fault, if there is one, of naming an id of that list at some place. */
export function idChecker(input: unknown, list: List): (id: string, path: Path) => Fault[] {
  const known = positionsById(input, list);
  let suggestions = 0;
  return (id, path) => {
    if (known.has(id)) return [];
    const suggestion = suggestions++ < MOST_SUGGESTIONS ? didYouMean(id, [...known.keys()]) : "";
    return [{ path, cause: `unknown ${NOUNS[list]} ${quote(id)}${suggestion}` }];
  };
}

function* unknownIds(input: unknown): Generator<Fault> {
  for (const { list, field, target } of REFERENCES) {
    // A missing list is one fault, not one more for each mention of it.
    if (positionsById(input, target).size === 0) continue;
    const check = idChecker(input, target);
    for (const [index, id] of textsOf(input, list, field)) yield* check(id, [list, index, field]);
  }
}

function* unknownPlantsInCuts(input: unknown): Generator<Fault> {
  const check = idChecker(input, "hydroPlants");
  for (const [index, cut] of listOf(input, "futureCost").entries()) {
    for (const [id] of entriesOf(cut, "waterValues")) {
      const path = ["futureCost", index, "waterValues", id];
      // Parsing drops this key, and the plant's water would then be worth nothing.
      if (id === "__proto__") yield { path, cause: "this id is reserved; give the plant another" };
      else yield* check(id, path);
    }
  }
}

function* closedLines(input: unknown): Generator<Fault> {
  const origins = textsOf(input, "lines", "from");
  for (const [index, to] of textsOf(input, "lines", "to")) {
    if (to === origins.get(index))
      yield { path: ["lines", index, "to"], cause: `the line also starts at ${quote(to)}` };
  }
}

function* cascadeLoops(input: unknown): Generator<Fault> {
  const positions = positionsById(input, "hydroPlants");
  const downstream = textsOf(input, "hydroPlants", "downstream");
  const visited = new Set<string>();
  for (const source of positions.keys()) {
    const river: string[] = [];
    let id: string | undefined = source;
    while (id !== undefined && !visited.has(id)) {
      visited.add(id);
      river.push(id);
      id = downstream.get(positions.get(id) ?? -1);
    }
    if (id === undefined || !river.includes(id)) continue;
    const loop = [...river.slice(river.indexOf(id)), id].map(shorten).join(" → ");
    yield { path: ["hydroPlants", positions.get(id) ?? -1, "downstream"], cause: `the cascade loops: ${loop}` };
  }
}
