import type { Line, Series, Subsystem } from "../../../case/case.js";
import { valueAt } from "../../../case/series.js";
import type { Deck } from "../deck/deck.js";
import { compact } from "../deck/study.js";
import type { System } from "../system.js";
import { Levels } from "./levels.js";
import { type Factors, readPatamar } from "./patamar.js";

/** The deck's load levels, and its subsystems and lines with their figures in each. */
export function readLevels(deck: Deck, system: System): { levels: Levels; subsystems: Subsystem[]; lines: Line[] } {
  const patamar = readPatamar(deck);
  const levels = new Levels(deck.study, patamar?.durations);
  if (!patamar) return { levels, subsystems: [...system.subsystems.values()], lines: system.lines };

  // Older decks have one block of non-simulated generation for each subsystem, and no factors for it.
  const isOlderDeck = patamar.fixed.size === 0 && system.fixedBlocks.every(({ number }) => number === 1);
  const lacking: string[] = [];
  const scaled = (series: Series | undefined, factors: Factors, key: string, what: string) => {
    if (series === undefined) return undefined;
    const found = factors.get(key);
    const isExpected = factors !== patamar.fixed || !isOlderDeck;
    if (!found && isExpected && [series].flat().some(Boolean)) lacking.push(what);
    return levels.map((level, month) => valueAt(series, month) * (found?.[level][month] ?? 1));
  };
  const subsystems = [...system.subsystems].map(([code, subsystem]) => {
    const { id } = subsystem;
    const blocks = system.fixedBlocks
      .filter((block) => block.subsystem === subsystem)
      .map(({ number, values }) => scaled(values, patamar.fixed, `${code} ${number}`, `block ${number} of ${id}`));
    const fields = {
      demand: scaled(subsystem.demand, patamar.load, `${code}`, `the load of ${id}`),
      fixedGeneration: levels.map((level, month) =>
        blocks.reduce((sum, block) => sum + (block?.[level][month] ?? 0), 0),
      ),
    };
    return { ...subsystem, ...levels.byLevel(fields, compact) };
  });
  const codes = new Map([...system.subsystems].map(([code, { id }]) => [id, code]));
  const lines = system.lines.map((line) => {
    const limit = (series: Series | undefined, from: string, to: string) =>
      scaled(series, patamar.exchange, `${codes.get(from)} ${codes.get(to)}`, `the flow from ${from} to ${to}`);
    const fields = {
      minFlow: limit(line.minFlow, line.to, line.from),
      maxFlow: limit(line.maxFlow, line.from, line.to),
    };
    return { ...line, ...levels.byLevel(fields, compact) };
  });
  if (lacking.length > 0) {
    deck.notes.warnings.push(
      `${deck.nameOf("patamar")} has no factors for these, which are the same in every level: ${lacking.join(", ")}`,
    );
  }
  return { levels, subsystems, lines };
}
