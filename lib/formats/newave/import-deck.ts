import { CASE_FORMAT_VERSION, type Case } from "../../case/case.js";
import { withRecordedInflows } from "../../case/inflow-record.js";
import { withFinalStorage } from "../../case/useful-volume.js";
import { validateCase } from "../../case/validation/validation.js";
import { windowOf } from "../../case/window.js";
import type { FileSet } from "../files/file-set.js";
import type { LoadedCase, LoadOptions } from "../loading/options.js";
import { briefOf } from "./brief.js";
import { Deck } from "./deck/deck.js";
import { readHydro } from "./hydro/hydro.js";
import { leftOutOf } from "./left-out.js";
import { withoutIdleLimits } from "./limits/limits.js";
import { withOperation } from "./operation.js";
import { deckPenalties, derivedPenalties } from "./prices/penalties.js";
import { readRegions } from "./regions.js";
import { doubtsAbout, summaryOf } from "./summary.js";
import { readSystem } from "./system.js";
import { readThermalPlants } from "./thermal/thermal.js";

type DeckOptions = Pick<LoadOptions, "months" | "inflowYear" | "finalStorage" | "deck"> & {
  /** Leaves out the load levels and the operating limits, and derives the penalties from the cost of deficit. */
  readonly physicalOnly?: boolean;
};

/**
 * Makes a valid case of a NEWAVE deck, and says what it holds, what was left out and what looks wrong.
 * @throws {InputError} with the file, line and cause if the deck is damaged or incomplete.
 */
export function importDeck(files: FileSet, options: DeckOptions): LoadedCase {
  const deck = new Deck(files, options.deck, options.physicalOnly);
  const { study, settings, notes } = deck;
  const system = readSystem(deck);
  const { subsystems, lines } = system;
  const thermalPlants = readThermalPlants(deck, subsystems);
  const regions = readRegions(deck, subsystems);
  const hydro = readHydro(deck, regions);
  const physical: Case = {
    formatVersion: CASE_FORMAT_VERSION,
    name: settings.title || `NEWAVE ${study.label(0)}`,
    horizon: { start: study.label(0), months: study.months },
    annualDiscountRate: settings.annualDiscountRate,
    inflowRecordStart: hydro.inflowRecordStart,
    subsystems: [...subsystems.values()],
    lines,
    thermalPlants,
    hydroPlants: hydro.hydroPlants,
  };
  const { months = study.months, inflowYear = "mean", finalStorage = "initial" } = options;
  const operated = deck.physicalOnly ? undefined : withOperation(physical, deck, system, regions, hydro);
  const window = withoutIdleLimits(windowOf(operated?.case ?? physical, 0, months));
  const penalties = operated ? deckPenalties(window, operated.prices, deck) : derivedPenalties(physical);
  const imported = validateCase(
    withFinalStorage(withRecordedInflows({ ...window, penalties }, inflowYear), finalStorage),
  );
  const omissions = leftOutOf(deck);
  return {
    case: imported,
    notes: {
      summary: summaryOf(imported, hydro, inflowYear, finalStorage),
      leftOut: [...omissions.map(({ line }) => line), ...notes.leftOut],
      warnings: [...doubtsAbout(imported), ...notes.warnings],
      brief: briefOf(omissions, notes.leftOut),
    },
  };
}
