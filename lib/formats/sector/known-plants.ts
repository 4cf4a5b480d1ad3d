import type { Case, HydroPlant } from "../../case/case.js";
import {
  BELO_MONTE,
  BILLINGS,
  NATURAL_POSTS,
  ON_DIVERTED_WATER,
  PIMENTAL,
  REGISTER,
  type Registered,
  SHARED_NAMES,
} from "./register.js";
import { abbreviates, spellingOf } from "./spelling.js";

/** A plant of a case, with what the sector knows of it. */
export interface KnownPlant {
  readonly plant: HydroPlant;
  readonly entry?: Registered;
  /** Its own, or else the register's. */
  readonly post?: number;
}

const BY_SPELLING = new Map(REGISTER.flatMap((entry) => entry.names.map((name) => [spellingOf(name), entry] as const)));

export const registeredAs = (name: string): Registered | undefined => BY_SPELLING.get(spellingOf(name));

export function sharedName(name: string): (typeof SHARED_NAMES)[number] | undefined {
  const spelling = spellingOf(name);
  return SHARED_NAMES.find((shared) => spellingOf(shared.name) === spelling);
}

/** All that a registered plant goes by. */
export function aliasesOf(entry: Registered | undefined): string[] {
  if (!entry) return [];
  const shared = SHARED_NAMES.filter(({ codes }) => codes.includes(entry.code)).map(({ name }) => name);
  return [...entry.names, ...shared, ...(entry.onsId ? [entry.onsId] : [])];
}

export const ownNames = ({ id, name }: HydroPlant): string[] => (name ? [id, name] : [id]);

/** A case may number its plants as it likes, so a code counts as NEWAVE's only if the name or the post bears it out. */
export function knownPlants({ hydroPlants }: Case): KnownPlant[] {
  const byCode = hydroPlants.map((plant) => {
    const entry = REGISTER.find(({ code }) => code === plant.code);
    const isNamed = (name: string) =>
      registeredAs(name) === entry ||
      sharedName(name)?.codes.some((code) => code === entry?.code) ||
      entry?.names.some((full) => abbreviates(name, full, true));
    return entry && (entry.post === plant.post || ownNames(plant).some(isNamed)) ? entry : undefined;
  });
  const entries = hydroPlants.map((plant, index) => {
    if (byCode[index]) return byCode[index];
    const byName = ownNames(plant).map(registeredAs).find(Boolean);
    return byCode.includes(byName) ? undefined : byName;
  });
  return hydroPlants.map((plant, index) => {
    const isAlone = entries.indexOf(entries[index]) === entries.lastIndexOf(entries[index]);
    const entry = isAlone ? entries[index] : undefined;
    return { plant, entry, post: plant.post ?? entry?.post };
  });
}

/** Whether most of a case's plants are the sector's under their own codes, as in any deck. */
export function hasNewaveCodes(plants: readonly KnownPlant[]): boolean {
  return 2 * plants.filter(({ plant, entry }) => entry && entry.code === plant.code).length > plants.length;
}

/** Whether a plant's flow in the case is an artificial one. Without posts, it is if the case has the diversions. */
export function isDiverted({ plant, entry }: KnownPlant, plants: readonly KnownPlant[]): boolean {
  if (!entry) return false;
  if (ON_DIVERTED_WATER.includes(entry.code)) return true;
  if (!NATURAL_POSTS.has(entry.code)) return false;
  if (plant.post !== undefined) return plant.post === entry.post;
  return plants.some((other) => other.entry?.code === (entry.code === PIMENTAL ? BELO_MONTE : BILLINGS));
}
