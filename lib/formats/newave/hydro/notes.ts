import type { Deck } from "../deck/deck.js";
import { standInFor } from "./limits.js";
import type { Description } from "./plant.js";
import type { Site } from "./sites.js";

/** Names the plants at which the case departs from the deck, or the deck cannot be right. */
export function noteDepartures(
  deck: Deck,
  sites: readonly Site[],
  descriptions: readonly Description[],
  copies: number,
  limitedBypasses: readonly Site[],
): void {
  const { notes, settings } = deck;
  const { leftOut, warnings } = notes;
  const note = (list: string[], what: string, test: (site: Site, description: Description) => unknown) => {
    const names = sites.filter((site, position) => test(site, descriptions[position])).map(({ name }) => name);
    if (names.length > 0) list.push(`${what}: ${names.join(", ")}`);
  };
  if (copies > 0)
    leftOut.push(`Fictitious hydro plants (${copies}), with their changes: the real rivers are linked instead`);
  for (const keyword of new Set(sites.flatMap(({ unusedChanges }) => unusedChanges.map((change) => change.keyword)))) {
    note(leftOut, `${keyword} in modif.dat`, (site) => site.unusedChanges.some((change) => change.keyword === keyword));
  }
  note(
    leftOut,
    "Monthly forebay levels (CMONT), replaced by their mean",
    ({ dated, record }) => dated.CMONT && !record.stores,
  );
  note(
    leftOut,
    "Monthly forebay levels (CMONT) of reservoirs, whose volume sets the level",
    ({ dated, record }) => dated.CMONT && record.stores,
  );
  note(leftOut, "Monthly tailrace levels (CFUGA), kept only for stored energy", ({ dated }) => dated.CFUGA);
  note(
    leftOut,
    "Volume limits (VMAXT, VMINT) of run-of-river plants",
    ({ dated, record }) => !record.stores && (dated.VMAXT ?? dated.VMINT),
  );
  note(leftOut, "Minimum turbined flows (TURBMINT), kept as minimum outflows", (site) =>
    standInFor("TURBMINT", site, deck)?.some(Boolean),
  );
  for (const keyword of ["TURBMINT", "TURBMAXT"] as const) {
    if (!settings.turbineLimits.includes(keyword))
      note(leftOut, `${keyword} in modif.dat, which dger.dat does not switch on`, ({ dated }) => dated[keyword]);
  }
  const usesFloors = settings.uses.curva && !deck.physicalOnly;
  note(leftOut, "VMINP in modif.dat", ({ dated, record }) => dated.VMINP && !(usesFloors && record.stores));
  note(
    leftOut,
    "The part of a floor (VMINT) that a dry year could not keep, or reach from the initial volume",
    (_, { isFloorEased }) => isFloorEased,
  );
  note(
    leftOut,
    "The part of a bypass (dsvagua.dat) that the river lacks in dry months, made up in the inflow record",
    (site) => limitedBypasses.includes(site),
  );
  note(
    leftOut,
    "All but one of a family of tailrace curves",
    ({ record, tailraceFamilies }) => (tailraceFamilies ?? record.tailraces).length > 1,
  );
  note(
    leftOut,
    "The height of tailrace curves that miss the registry's mean level, to which they are moved",
    (_, { isTailraceMoved }) => isTailraceMoved,
  );
  note(warnings, "Hydro plants whose lowest level is not above their tailrace", (_, { lacksHead }) => lacksHead);
  note(
    warnings,
    "Hydro plants whose post has no flow in the whole record",
    ({ naturalFlows }) => !naturalFlows.some(Boolean),
  );
  note(
    warnings,
    "Minimum outflows above the river's mean flow, which no plan can keep for long",
    (_, { asksTooMuch }) => asksTooMuch,
  );
}
