import type { Case } from "../../case/case.js";
import { refuse } from "../tables/sheet.js";
import { hasNewaveCodes, type KnownPlant, knownPlants, ownNames, registeredAs, sharedName } from "./known-plants.js";
import { NATURAL_POSTS, PAULO_AFONSO, REGISTER } from "./register.js";
import { abbreviates, spellingOf } from "./spelling.js";

/** Plants this many dams apart on a river, or fewer, are neighbours. */
const NEIGHBOURHOOD = 3;

/** The plants of a case that each kind of identifier may mean. */
export class PlantFinder {
  readonly plants: readonly KnownPlant[];
  private readonly isDeck: boolean;
  private spellings?: Map<KnownPlant, string[]>;

  constructor(input: Case) {
    this.plants = knownPlants(input);
    this.isDeck = hasNewaveCodes(this.plants);
  }

  /** The case's own names come first, then the register's and ONS's ids, then abbreviations. */
  byName(name: string): KnownPlant[] {
    this.spellings ??= new Map(this.plants.map((known) => [known, ownNames(known.plant).map(spellingOf)]));
    const spelling = spellingOf(name);
    const own = this.plants.filter((known) => spelling && this.spellings?.get(known)?.includes(spelling));
    const shared = sharedName(name);
    if (shared) return [...new Set([...own, ...shared.codes.flatMap((code) => this.registered(code))])];
    const exact = own.filter(({ plant }) => plant.id === name);
    if (own.length > 0) return exact.length > 0 ? exact : own;
    const entry = registeredAs(name) ?? REGISTER.find(({ onsId }) => onsId === name.toUpperCase());
    if (entry) return this.registered(entry.code);
    return this.plants.filter(
      ({ plant, entry }) =>
        entry?.names.some((full) => abbreviates(name, full)) ||
        (this.isDeck && !entry && ownNames(plant).some((short) => abbreviates(short, name, true))),
    );
  }

  byPost(post: number): KnownPlant[] {
    const own = this.plants.filter((known) => known.post === post);
    if (own.length > 0) return own;
    if (PAULO_AFONSO.parts.includes(post)) return this.registered(post);
    return this.registered([...NATURAL_POSTS].find(([, natural]) => natural === post)?.[0]);
  }

  /** By NEWAVE's code. Where the case's codes may be its own, a name that comes with the code must bear it out. */
  byCode(code: number, name?: string): KnownPlant[] {
    const registered = this.registered(code);
    if (registered.length > 0) return registered;
    const numbered = this.plants.filter(({ plant, entry }) => plant.code === code && !entry);
    if (this.isDeck || name === undefined) return numbered;
    return this.byName(name).filter(
      (named) => numbered.includes(named) || (!named.entry && named.plant.code === undefined),
    );
  }

  /**
   * Which of several plants a name means: not one that the table names otherwise, and else the one whose neighbours
   * the table has.
   * @throws {InputError} if that leaves it open.
   */
  settle(name: string, place: string, candidates: KnownPlant[], certain: ReadonlySet<KnownPlant>): KnownPlant {
    const free = candidates.filter((known) => !certain.has(known));
    if (free.length === 1) return free[0];
    const exact = candidates.find(({ plant }) => plant.id === name);
    if (exact && !sharedName(name)?.isDisputed) return exact;
    const near = free.filter((known) =>
      [...certain].some((other) => this.feeds(known, other) || this.feeds(other, known)),
    );
    if (near.length === 1) return near[0];
    const choices = candidates.map(({ plant: { id, code } }) => (code === undefined ? id : `${code} for ${id}`));
    return refuse({ place }, `${JSON.stringify(name)} names more than one hydro plant; write ${choices.join(" or ")}`);
  }

  private feeds(upper: KnownPlant, { plant: lower }: KnownPlant): boolean {
    let below = upper.plant.downstream;
    for (let dams = 1; dams < NEIGHBOURHOOD && below !== lower.id; dams++) {
      below = this.plants.find(({ plant }) => plant.id === below)?.plant.downstream;
    }
    return below === lower.id;
  }

  private registered(code: number | undefined): KnownPlant[] {
    const whole = code !== undefined && PAULO_AFONSO.parts.includes(code) ? PAULO_AFONSO.code : code;
    return this.plants.filter(({ entry }) => entry && entry.code === whole);
  }
}
