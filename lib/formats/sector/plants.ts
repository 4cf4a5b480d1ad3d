import type { Case } from "../../case/case.js";
import { refuse } from "../tables/sheet.js";
import { hasNewaveCodes, type KnownPlant, knownPlants, ownNames, registeredAs, sharedName } from "./known-plants.js";
import { NATURAL_POSTS, PAULO_AFONSO, REGISTER } from "./register.js";
import { abbreviates, spellingOf } from "./spelling.js";

/** What a file says of a plant. The first of post, code, ONS's id and name that is given decides. */
export interface PlantKey {
  readonly post?: number;
  readonly code?: number;
  readonly onsId?: string;
  readonly name?: string;
  readonly place: string;
}

/** Plants this many dams apart on a river, or fewer, are neighbours. */
const NEIGHBOURHOOD = 3;

/**
 * The id of the case's plant for each key, or undefined where it is no plant of the case. Several keys may give one
 * plant: its natural and its artificial post, or its parts.
 * @throws {InputError} if a name may mean two plants and the other keys do not settle which.
 */
export function identifyPlants(input: Case, keys: readonly PlantKey[]): (string | undefined)[] {
  const plants = knownPlants(input);
  const labels = keys.map(({ post, code, onsId, name }) => JSON.stringify([post, code, onsId, name]));
  const found = new Map<string, { key: PlantKey; candidates: KnownPlant[]; isShared: boolean }>();
  const candidatesOf = candidateFinder(plants);
  for (const [index, key] of keys.entries()) {
    if (!found.has(labels[index])) found.set(labels[index], { key, ...candidatesOf(key) });
  }
  const certain = new Set([...found.values()].flatMap(({ candidates, isShared }) => (isShared ? [] : candidates)));
  const ids = new Map(
    [...found].map(([label, { key, candidates, isShared }]) => {
      const known = isShared ? settle(key, candidates, certain, plants) : candidates[0];
      return [label, known?.plant.id];
    }),
  );
  return labels.map((label) => ids.get(label));
}

function candidateFinder(plants: readonly KnownPlant[]) {
  const isDeck = hasNewaveCodes(plants);
  const spellings = new Map(plants.map((known) => [known, ownNames(known.plant).map(spellingOf)]));
  const registered = (code: number | undefined) => {
    const whole = code !== undefined && PAULO_AFONSO.parts.includes(code) ? PAULO_AFONSO.code : code;
    return plants.filter(({ entry }) => entry && entry.code === whole);
  };
  const byName = (name: string): KnownPlant[] => {
    const spelling = spellingOf(name);
    const own = plants.filter((known) => spelling && spellings.get(known)?.includes(spelling));
    const shared = sharedName(name);
    if (shared) return [...new Set([...own, ...shared.codes.flatMap(registered)])];
    const exact = plants.filter(({ plant }) => plant.id === name);
    if (own.length > 0) return exact.length > 0 ? exact : own;
    const entry = registeredAs(name) ?? REGISTER.find(({ onsId }) => onsId === name.toUpperCase());
    if (entry) return registered(entry.code);
    return plants.filter(
      ({ plant, entry }) =>
        entry?.names.some((full) => abbreviates(name, full)) ||
        (isDeck && ownNames(plant).some((short) => abbreviates(short, name, true))),
    );
  };
  const byPost = (post: number): KnownPlant[] => {
    const own = plants.filter((known) => known.post === post);
    if (own.length > 0) return own;
    if (PAULO_AFONSO.parts.includes(post)) return registered(post);
    return registered([...NATURAL_POSTS].find(([, natural]) => natural === post)?.[0]);
  };
  const byCode = (code: number, name?: string): KnownPlant[] => {
    const known = registered(code);
    if (known.length > 0) return known;
    const numbered = plants.filter(({ plant, entry }) => plant.code === code && !entry);
    if (isDeck || name === undefined) return numbered;
    // The case's codes may be its own, so the name must bear one out. A name alone serves a plant without a code.
    return byName(name).filter((named) => numbered.includes(named) || (!named.entry && named.plant.code === undefined));
  };
  return ({ post, code, onsId, name }: PlantKey) => {
    const number = code || REGISTER.find((entry) => onsId && entry.onsId === onsId)?.code;
    const isNamed = post === undefined && !number;
    const candidates = post !== undefined ? byPost(post) : number ? byCode(number, name) : byName(name ?? "");
    return { candidates, isShared: candidates.length > 1 || (isNamed && sharedName(name ?? "") !== undefined) };
  };
}

/** A shared name is not that of a plant that the list names otherwise. Failing that, it goes with its neighbours. */
function settle(key: PlantKey, candidates: KnownPlant[], certain: Set<KnownPlant>, plants: readonly KnownPlant[]) {
  const free = candidates.filter((known) => !certain.has(known));
  if (free.length === 1 || candidates.length < 2) return free.at(0);
  const exact = free.find(({ plant }) => plant.id === key.name);
  if (exact && !sharedName(exact.plant.id)?.isDisputed) return exact;

  const below = new Map(plants.map(({ plant }) => [plant.id, plant.downstream]));
  const feeds = (upper: KnownPlant, lower: KnownPlant) => {
    let id = below.get(upper.plant.id);
    for (let dams = 1; dams < NEIGHBOURHOOD && id && id !== lower.plant.id; dams++) id = below.get(id);
    return id === lower.plant.id;
  };
  const near = free.filter((known) => [...certain].some((other) => feeds(known, other) || feeds(other, known)));
  if (near.length === 1 && key.post === undefined) return near[0];

  const choices = candidates.map(({ plant: { id, code } }) => (code === undefined ? id : `${code} for ${id}`));
  const given = key.post === undefined ? JSON.stringify(key.name ?? key.code) : `post ${key.post}`;
  const means = candidates.some(({ plant }) => plant.code !== undefined) ? "a code" : "an id";
  return refuse(key, `${given} names more than one hydro plant; use ${means}: ${choices.join(", ")}`);
}
