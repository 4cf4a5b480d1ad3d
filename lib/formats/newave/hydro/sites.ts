import { InputError, type InputProblem } from "../../../case/input-error.js";
import type { Deck } from "../deck/deck.js";
import type { Regions } from "../regions.js";
import { applyChanges, type Change, type DatedValues, readChanges } from "./changes.js";
import { type Configured, consideredPlants, readConfiguration, titleOf } from "./configuration.js";
import { type Expansion, firstWorkingMonth, readExpansions, unitsOf } from "./expansion.js";
import { FlowHistory, readWithdrawals } from "./flows.js";
import { type Registration, Registry, registrationFault, type UnitSet } from "./registry.js";
import type { TailraceFamily } from "./tailrace-families.js";

/** All that a deck says of one hydro plant, real or fictitious. Months are positions in the study. */
export interface Site extends Configured {
  /** After the changes of modif.dat. */
  readonly record: Registration;
  readonly dated: DatedValues;
  readonly changes: readonly Change[];
  readonly unusedChanges: readonly Change[];
  readonly units: readonly (UnitSet & { from: number })[];
  readonly filling: Expansion["filling"];
  /** Until this month the river passes through. */
  readonly worksFrom: number;
  readonly initialVolume: number;
  /** m³/s in every month on record. */
  readonly naturalFlows: readonly number[];
  /** m³/s in the months after those, which are not yet official. */
  readonly provisionalFlows: readonly number[];
  /** m³/s by month, a figure for each row of dsvagua.dat. */
  readonly withdrawals: readonly (readonly number[])[] | undefined;
  /** From polinjus.csv. They replace the record's curves. */
  readonly tailraceFamilies?: readonly TailraceFamily[];
}

/** @throws {InputError} naming every plant that the other files do not describe. */
export function readSites(deck: Deck, regions: Regions): Site[] {
  const { study, settings, notes } = deck;
  const listed = readConfiguration(deck.text("confhd"));
  const plants = consideredPlants(listed);
  const hidr = deck.binary("hidr");
  const registry = new Registry(hidr.name, hidr.bytes);
  const history = new FlowHistory(deck, plants);
  const changes = readChanges(
    plants.some(({ hasChanges }) => hasChanges) ? deck.text("modif") : deck.optionalText("modif"),
  );
  const isExpanding = plants.some(({ status }) => status !== "EX");
  const expansions = readExpansions(isExpanding ? deck.text("exph") : deck.optionalText("exph"), study);
  const withdrawals = readWithdrawals(settings.usesWithdrawals ? deck.text("dsvagua") : undefined, study);

  const problems: InputProblem[] = [];
  const sites = plants.flatMap((plant): Site[] => {
    const { code, status } = plant;
    const refuse = (cause: string) => {
      problems.push({ place: plant.line.place, cause: `${titleOf(plant)}: ${cause}` });
      return [];
    };
    if (!regions.has(plant.region)) return refuse(`the deck has no REE ${plant.region}`);
    const final = registry.find(code);
    if (typeof final === "string") return refuse(final);
    const naturalFlows = history.find(plant.post);
    if (typeof naturalFlows === "string") return refuse(naturalFlows);
    const own = plant.hasChanges ? (changes.get(code) ?? []) : [];
    const { record, dated, unused } = applyChanges(final, own, study);
    const fault = registrationFault(record);
    if (fault) return refuse(`its record in ${registry.name}, with its changes, has ${fault}`);

    const expansion = expansions.get(code);
    const worksFrom = status === "NE" ? firstWorkingMonth(expansion) : -Infinity;
    const share = worksFrom > 0 ? 0 : initialPercentageOf(plant, deck, regions) / 100;
    return [
      {
        ...plant,
        record,
        dated,
        changes: own,
        unusedChanges: unused,
        units: unitsOf(status, record, final, expansion),
        filling: status === "NE" ? expansion?.filling : undefined,
        worksFrom,
        initialVolume: record.minVolume + share * (record.maxVolume - record.minVolume),
        naturalFlows,
        provisionalFlows: history.provisional(plant.post),
        withdrawals: withdrawals.get(code),
      },
    ];
  });
  if (problems.length > 0) throw new InputError(problems);

  const note = (list: string[], what: string, names: readonly (string | number)[]) => {
    if (names.length > 0) list.push(`${what}: ${names.join(", ")}`);
  };
  const titles = (test: (plant: Configured) => boolean) => listed.filter(test).map(titleOf);
  const strangers = (byCode: ReadonlyMap<number, unknown>) =>
    [...byCode.keys()].filter((code) => !listed.some((plant) => plant.code === code));
  const { leftOut, warnings } = notes;
  note(
    leftOut,
    "Hydro plants marked NC in confhd.dat",
    titles(({ status }) => status === "NC"),
  );
  note(
    leftOut,
    "Changes in modif.dat to plants whose flag in confhd.dat is 0",
    titles(({ code, hasChanges }) => !hasChanges && Boolean(changes.get(code)?.length)),
  );
  note(
    leftOut,
    "Blocks of exph.dat for plants marked EX",
    titles(({ code, status }) => status === "EX" && expansions.has(code)),
  );
  note(leftOut, "Changes in modif.dat to plants that are not in confhd.dat", strangers(changes));
  note(leftOut, "Blocks of exph.dat for plants that are not in confhd.dat", strangers(expansions));
  note(leftOut, "Withdrawals in dsvagua.dat at plants that are not in confhd.dat", strangers(withdrawals));
  note(
    warnings,
    "Hydro plants marked NE that exph.dat never builds",
    titles(({ code, status }) => status === "NE" && !expansions.has(code)),
  );
  return sites;
}

/** Where dger.dat gives each REE's storage, in the order of ree.dat, all its reservoirs start at that percentage. */
function initialPercentageOf(plant: Configured, { settings }: Deck, regions: Regions): number {
  if (settings.initialStorageFromPlants) return plant.initialPercentage;
  const column = 21 + 7 * [...regions.keys()].indexOf(plant.region);
  return settings.initialStorageLine.number(column, column + 5, `the initial storage of REE ${plant.region}`, 0, 100);
}
