import { didYouMean, type Fault, LISTS, type List, listOf, lookUp, quote, shorten } from "./fault.js";

const REFERENCES: { list: List; field: string; target: List; noun: string }[] = [
  { list: "lines", field: "from", target: "subsystems", noun: "subsystem" },
  { list: "lines", field: "to", target: "subsystems", noun: "subsystem" },
  { list: "thermalPlants", field: "subsystem", target: "subsystems", noun: "subsystem" },
  { list: "hydroPlants", field: "subsystem", target: "subsystems", noun: "subsystem" },
  { list: "hydroPlants", field: "downstream", target: "hydroPlants", noun: "hydro plant" },
];

/** Ids used twice, ids that name nothing, and lines or rivers that come back to where they began. */
export function* referenceFaults(input: unknown): Generator<Fault> {
  for (const list of LISTS) yield* duplicateIds(input, list);
  yield* unknownIds(input);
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

function* unknownIds(input: unknown): Generator<Fault> {
  for (const { list, field, target, noun } of REFERENCES) {
    const known = positionsById(input, target);
    // A missing list is one fault, not one more for each mention of it.
    if (known.size === 0) continue;
    for (const [index, id] of textsOf(input, list, field)) {
      if (known.has(id)) continue;
      yield { path: [list, index, field], cause: `unknown ${noun} ${quote(id)}${didYouMean(id, [...known.keys()])}` };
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
