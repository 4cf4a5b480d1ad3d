import type { Case } from "../../case/case.js";
import { refuse } from "../tables/sheet.js";
import { type KnownPlant, sharedName } from "./known-plants.js";
import { PlantFinder } from "./plant-finder.js";
import { REGISTER } from "./register.js";

/** What a file says of a plant. The first of post, code, ONS's id and name that is known decides. */
export interface PlantKey {
  readonly post?: number;
  readonly code?: number;
  readonly onsId?: string;
  readonly name?: string;
  readonly place: string;
}

/**
 * The id of the case's plant for each key, or undefined where it is no plant of the case. Several keys may give one
 * plant: its natural and its artificial post, or its parts.
 * @throws {InputError} if a key may mean two plants and the other keys do not settle which.
 */
export function identifyPlants(input: Case, keys: readonly PlantKey[]): (string | undefined)[] {
  const finder = new PlantFinder(input);
  const labels = keys.map(({ post, code, onsId, name }) => JSON.stringify([post, code, onsId, name]));
  const found = new Map<string, Candidates>();
  for (const [index, key] of keys.entries()) {
    if (!found.has(labels[index])) found.set(labels[index], candidatesOf(finder, key));
  }
  const certain = new Set([...found.values()].flatMap(({ plants, isOpen }) => (isOpen ? [] : plants)));
  const onsIds = new Set(keys.flatMap(({ onsId }) => onsId ?? []));
  const chosen = ({ key, plants, isOpen }: Candidates) => {
    // ONS gives a plant's code to a lesser reservoir of it too.
    const ownId = plants.at(0)?.entry?.onsId;
    if (ownId && key.onsId && key.onsId !== ownId && onsIds.has(ownId)) return undefined;
    if (plants.length > 1) return finder.settle(key.name ?? "", key.place, plants, certain);
    // The other plant of that name is not in the case.
    return isOpen && certain.has(plants[0]) ? undefined : plants.at(0);
  };
  const ids = new Map([...found].map(([label, candidates]) => [label, chosen(candidates)?.plant.id]));
  return labels.map((label) => ids.get(label));
}

interface Candidates {
  readonly key: PlantKey;
  readonly plants: KnownPlant[];
  /** Whether it takes the other keys to tell. */
  readonly isOpen: boolean;
}

function candidatesOf(finder: PlantFinder, key: PlantKey): Candidates {
  const { post, onsId, name = "" } = key;
  const code = key.code || REGISTER.find((entry) => onsId && entry.onsId === onsId)?.code;
  const numbered = post !== undefined ? finder.byPost(post) : code ? finder.byCode(code, key.name) : undefined;
  if (numbered && numbered.length > 1) {
    const ids = numbered.map(({ plant }) => plant.id).join(" and ");
    refuse(key, `${post === undefined ? `code ${code}` : `post ${post}`} is that of both ${ids} in the case`);
  }
  if (numbered) return { key, plants: numbered, isOpen: false };
  // ONS lists reservoirs that are no plant of NEWAVE's, so a registered plant with another id of ONS's is a namesake.
  const plants = finder.byName(name).filter(({ entry }) => !(onsId && entry?.onsId));
  return { key, plants, isOpen: plants.length > 1 || sharedName(name) !== undefined };
}
