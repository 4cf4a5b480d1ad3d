import type { Line, Subsystem } from "../../case/case.js";
import type { Deck } from "./deck/deck.js";
import type { DeckFile, DeckLine } from "./deck/file.js";
import { readMonthlyRows } from "./deck/monthly-rows.js";
import { compact } from "./deck/study.js";

/** Subsystems by their number in the deck. */
export type Subsystems = ReadonlyMap<number, Subsystem>;

/** A monthly series of load or of non-simulated generation. */
interface Block {
  readonly subsystem: Subsystem;
  /** As the deck numbers it, or else its place among its subsystem's. */
  readonly number: number;
  /** The rest of its header, such as "1  PCH" or "SUDESTE  ANDE". */
  readonly title: string;
  readonly values: number[];
}

export interface System {
  readonly subsystems: Subsystems;
  readonly lines: Line[];
  /** The parts of the subsystems' fixed generation. */
  readonly fixedBlocks: readonly Block[];
  /** The parts of their demand. */
  readonly loadBlocks: readonly Block[];
}

const HEADER_LINES = 3;
/** The deficit tiers must cover the whole load. This allows for the deck's rounding of their depths. */
const LEAST_TOTAL_DEPTH = 0.999;
/** The blocks of c_adic.dat for Paraguay and for Itaipu's own use. ONS's load counts the others, such as MMGD. */
const OUTSIDE_ONS_LOAD = /\bANDE\b|ITAIPU|PARAGUA[IY]/i;

/** Reads sistema.dat and c_adic.dat: deficit tiers, exchange limits, load and the generation that is not dispatched. */
export function readSystem(deck: Deck): System {
  const file = deck.text("sistema");
  const tiers = file.skip(HEADER_LINES).next("the deficit tiers").integer(1, 4, "the number of deficit tiers", 1, 4);
  const subsystems = readSubsystems(deck, file.skip(HEADER_LINES), tiers);
  const lines = readExchanges(deck, file.skip(HEADER_LINES), subsystems);

  const loads = readBlocks(deck, file.skip(HEADER_LINES), subsystems, "the load", false);
  for (const subsystem of subsystems.values()) {
    if (subsystem.deficitTiers && !loads.some((block) => block.subsystem === subsystem)) {
      throw file.skip(-1).next("the load").error(`the load ends with no block for ${subsystem.id}`);
    }
  }
  const fixedBlocks = readBlocks(deck, file.skip(HEADER_LINES), subsystems, "the non-simulated generation");
  if (deck.settings.usesAdditionalLoad) {
    const additional = deck.text("c_adic").skip(2);
    if (additional.peek()) loads.push(...readBlocks(deck, additional, subsystems, "the additional load"));
  }
  for (const [field, blocks] of [
    ["demand", loads],
    ["addedDemand", loads.filter(({ title }) => OUTSIDE_ONS_LOAD.test(title))],
    ["fixedGeneration", fixedBlocks],
  ] as const) {
    for (const subsystem of subsystems.values()) {
      const own = blocks.filter((block) => block.subsystem === subsystem);
      const totals = deck.study.map((month) => own.reduce((sum, { values }) => sum + values[month], 0));
      if (own.length > 0) subsystem[field] = compact(totals);
    }
  }
  return { subsystems, lines, fixedBlocks, loadBlocks: loads };
}

export function subsystemAt(line: DeckLine, from: number, to: number, subsystems: Subsystems): Subsystem {
  return subsystemOf(line, line.integer(from, to, "the subsystem"), subsystems);
}

export function subsystemOf(line: DeckLine, code: number, subsystems: Subsystems): Subsystem {
  const subsystem = subsystems.get(code);
  if (subsystem) return subsystem;
  throw line.error(`subsystem ${code} is not one of the deck's: ${[...subsystems.keys()].join(", ")}`);
}

function readSubsystems(deck: Deck, file: DeckFile, tiers: number): Subsystems {
  const subsystems = new Map<number, Subsystem>();
  for (const line of file.block("the deficit costs")) {
    const code = line.integer(1, 4, "the subsystem");
    const id = line.name(5, 15) || String(code);
    if (subsystems.has(code) || [...subsystems.values()].some((other) => other.id === id)) {
      throw line.error(`subsystem ${code} (${id}) repeats the number or the name of another`);
    }
    if (line.optionalInteger(17, 18, "the mark of a fictitious subsystem", 0, 1)) {
      subsystems.set(code, { id });
      continue;
    }
    const deficitTiers = Array.from({ length: tiers }, (_, tier) => ({
      depth: line.number(51 + 6 * tier, 56 + 6 * tier, "the depth of deficit", 0, 1),
      cost: line.number(19 + 8 * tier, 26 + 8 * tier, "the cost of deficit", 0),
    })).filter(({ depth }) => depth > 0);
    if (deficitTiers.reduce((sum, { depth }) => sum + depth, 0) < LEAST_TOTAL_DEPTH) {
      deck.notes.warnings.push(`${line.place}: the deficit tiers of ${id} do not cover its whole load`);
    }
    if (deficitTiers.some(({ cost }) => cost === 0)) {
      deck.notes.warnings.push(`${line.place}: deficit costs nothing in ${id}, so plans will leave its load unserved`);
    }
    subsystems.set(code, { id, deficitTiers });
  }
  return subsystems;
}

function readExchanges(deck: Deck, file: DeckFile, subsystems: Subsystems): Line[] {
  const lines = new Map<string, Line>();
  for (const header of file.block("the exchange limits")) {
    const [from, to] = [subsystemAt(header, 1, 4, subsystems).id, subsystemAt(header, 5, 8, subsystems).id];
    const forward = readMonthlyRows(file, deck.study, `the limit from ${from} to ${to}`);
    // The line between the directions is blank, or repeats the header with any flag.
    const backward = readMonthlyRows(file.skip(1), deck.study, `the limit from ${to} to ${from}`);
    if (header.optionalInteger(23, 24, "the kind of exchange", 0, 1)) {
      deck.notes.leftOut.push(`Forced minimum exchange between ${from} and ${to} (${header.place})`);
      continue;
    }
    const id = `${from}-${to}`;
    if (from === to) throw header.error(`the exchange joins ${from} to itself`);
    if (lines.has(id) || lines.has(`${to}-${from}`)) throw header.error(`${from} and ${to} already have limits`);
    lines.set(id, { id, from, to, minFlow: compact(backward.map((limit) => -limit)), maxFlow: compact(forward) });
  }
  return [...lines.values()];
}

function readBlocks({ study }: Deck, file: DeckFile, subsystems: Subsystems, what: string, mayRepeat = true): Block[] {
  const blocks: Block[] = [];
  for (const header of file.block(what)) {
    const subsystem = subsystemAt(header, 1, 4, subsystems);
    const earlier = blocks.filter((block) => block.subsystem === subsystem).length;
    if (earlier > 0 && !mayRepeat) throw header.error(`${what} of ${subsystem.id} is given twice`);
    const number = Number(/^\d+\b/.exec(header.packed(1, 10).figure(4, 10, "the block's number"))?.[0] ?? earlier + 1);
    blocks.push({
      subsystem,
      number,
      title: header.name(4),
      values: readMonthlyRows(file, study, `${what} of ${subsystem.id}`),
    });
  }
  return blocks;
}
