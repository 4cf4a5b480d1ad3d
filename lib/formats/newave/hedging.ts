// What a deck holds for hedges alone. A plan needs none of it, so a damaged file costs a warning and not the import.
import type { Risk } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import type { Deck, Role } from "./deck/deck.js";
import type { DeckFile, DeckLine } from "./deck/file.js";
import { IMPOSSIBLE_FLOW } from "./hydro/flows.js";

/** vazpast.dat: by post, the latest total flow in m³/s of each calendar month, January's first. */
export function readRecentFlows(deck: Deck): Map<number, number[]> | undefined {
  if (!deck.settings.usesRecentFlows) return undefined;
  return readOrWarn(deck, "vazpast", "drawn scenarios start from the long-term mean", (file) => {
    const heading = file.line(3, "the study's month");
    const study = studyMonthOf(heading);
    if (study && deck.study.indexOf(study.year, study.month) !== 0)
      throw heading.error(
        `is for a study from ${study.year}-${String(study.month).padStart(2, "0")}, not ${deck.study.label(0)}`,
      );
    return flowsByPost(file);
  });
}

/** The month that vazpast.dat's third line names, if it names one. */
export function studyMonthOf({ content }: DeckLine): { year: number; month: number } | undefined {
  const [, month, year] = /MESPLAN\D*(\d+)\D+(\d+)/i.exec(content) ?? [];
  return month ? { year: Number(year), month: Number(month) } : undefined;
}

/** The rows of vazpast.dat. */
export function flowsByPost(file: DeckFile): Map<number, number[]> {
  const flows = new Map<number, number[]>();
  for (const line of file.skip(3).rest()) {
    const post = line.integer(0, 5, "the post", 1);
    const flowIn = (_: unknown, month: number) =>
      line
        .packed(6, 138)
        .number(18 + 10 * month, 28 + 10 * month, `the flow of month ${month + 1}`, -IMPOSSIBLE_FLOW, IMPOSSIBLE_FLOW);
    const row = Array.from({ length: 12 }, flowIn);
    if (flows.get(post)?.some((flow, month) => flow !== row[month]))
      throw line.error(`post ${post} is given twice, with different flows`);
    flows.set(post, row);
  }
  if (flows.size === 0) throw file.line(3, "the study's month").error("no flows follow");
  return flows;
}

/** cvar.dat: alpha and lambda, in %. */
export function readRisk(deck: Deck): Risk | undefined {
  if (!deck.settings.usesConstantRisk) return undefined;
  return readOrWarn(deck, "cvar", "a hedge weighs the mean cost alone", (file) => {
    const line = file.line(3, "alpha and lambda").packed(6, 20);
    const [alpha, lambda] = [line.number(6, 13, "alpha", 0, 100), line.number(13, 20, "lambda", 0, 100)];
    if (lambda === 0) return undefined;
    if (alpha === 0 || lambda === 100) throw line.error("alpha must be above 0, and lambda below 100");
    return { alpha: alpha / 100, lambda: lambda / 100 };
  });
}

function readOrWarn<Value>(deck: Deck, role: Role, loss: string, read: (file: DeckFile) => Value): Value | undefined {
  if (deck.physicalOnly) return undefined;
  try {
    const file = deck.optionalText(role);
    if (file) return read(file);
    const name = deck.nameOf(role) || `${role}.dat`;
    deck.notes.warnings.push(`${deck.nameOf("dger")} switches on ${name}, which is absent or blank, so ${loss}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ place, cause }] = error.problems;
    deck.notes.warnings.push(`${place}: ${cause}. The file is not used, so ${loss}`);
  }
  return undefined;
}
