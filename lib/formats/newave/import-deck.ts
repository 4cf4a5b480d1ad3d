import { CASE_FORMAT_VERSION, type Case } from "../../case/case.js";
import { withRecordedInflows } from "../../case/inflow-record.js";
import { withFinalStorage } from "../../case/useful-volume.js";
import { validateCase } from "../../case/validation/validation.js";
import { windowOf } from "../../case/window.js";
import type { FileSet } from "../files/file-set.js";
import type { LoadedCase, LoadOptions } from "../loading/options.js";
import { Deck } from "./deck/deck.js";
import { readHydro } from "./hydro/hydro.js";
import { leftOutOf } from "./left-out.js";
import { penaltiesOf } from "./penalties.js";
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
  const deck = new Deck(files, options.deck);
  const { study, settings, notes } = deck;
  const { subsystems, lines } = readSystem(deck);
  const thermalPlants = readThermalPlants(deck, subsystems);
  const hydro = readHydro(deck, readRegions(deck, subsystems));
  const whole: Case = {
    formatVersion: CASE_FORMAT_VERSION,
    name: settings.title || `NEWAVE ${study.label(0)}`,
    horizon: { start: study.label(0), months: study.months },
    annualDiscountRate: settings.annualDiscountRate,
    penalties: penaltiesOf([...subsystems.values()], hydro.hydroPlants),
    inflowRecordStart: hydro.inflowRecordStart,
    subsystems: [...subsystems.values()],
    lines,
    thermalPlants,
    hydroPlants: hydro.hydroPlants,
  };
  const { months = study.months, inflowYear = "mean", finalStorage = "initial" } = options;
  const imported = validateCase(
    withFinalStorage(withRecordedInflows(windowOf(whole, 0, months), inflowYear), finalStorage),
  );
  return {
    case: imported,
    notes: {
      summary: summaryOf(imported, hydro, inflowYear, finalStorage),
      leftOut: [...leftOutOf(deck), ...notes.leftOut],
      warnings: [...doubtsAbout(imported), ...notes.warnings],
    },
  };
}
