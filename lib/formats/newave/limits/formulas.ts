import type { GroupLimit } from "../../../case/group-limit.js";
import type { DeckFile, DeckLine } from "../deck/file.js";
import { checkedPeriod, type Period } from "../deck/period.js";
import type { Study } from "../deck/study.js";
import { type BoundRow, limitOf, strictestOf } from "./bounds.js";
import { type Context, type DeckTerm, flowTerm, hydroTerm, sumOf, thermalTerm } from "./terms.js";

interface Formula {
  readonly line: DeckLine;
  readonly text: string;
  readonly inForce: Period[];
  readonly min: BoundRow[];
  readonly max: BoundRow[];
}

/** The file writes "no bound" as ±1.1e30. */
const UNBOUNDED = 1e20;
/** A sign, a coefficient, and a function of one or two numbers. */
const TERM = /(^[-+]?|[-+])(?:(\d+(?:\.\d*)?|\.\d+)\*?)?(?:(ger_usi[ht])\((\d+)\)|ener_interc\((\d+),(\d+)\))/gy;

/** The soft limits of restricao-eletrica.csv, on sums of generation and flows. */
export function electricalLimits(context: Context): GroupLimit[] {
  const { deck, levels, prices } = context;
  const file = deck.electricalText();
  if (!file) return [];
  return [...readFormulas(file, context)].flatMap(([number, formula]) => {
    const title = `electrical constraint ${number} (${formula.line.place})`;
    const given = termsOf(formula, context);
    if (!given) {
      deck.notes.warnings.push(
        `The plan ignores ${title}, whose formula is not understood: ${formula.text.slice(0, 200)}`,
      );
      return [];
    }
    const { terms, words } = sumOf(context, title, given);
    const [min, max] = (["min", "max"] as const).map((side) => {
      const rows = formula[side].flatMap((row) => whileInForce(row, formula.inForce));
      const isIdle = ({ value }: BoundRow) =>
        side === "min" && value <= 0 && given.every((term) => term.coefficient >= 0);
      return rows.every(isIdle) ? undefined : strictestOf(side, rows, levels);
    });
    // A flow in one direction is convex, so a case can cap it but cannot ask for more of it.
    const flows = terms.filter(({ quantity }) => quantity.endsWith("Flow"));
    if (flows.some(({ coefficient }) => Number(coefficient) < 0)) {
      deck.notes.warnings.push(`The plan ignores ${title}, which subtracts a flow in one direction`);
      return [];
    }
    const dropsMin = min && flows.length > 0;
    if (dropsMin) deck.notes.warnings.push(`The plan ignores the lower limit of ${title}, on a flow in one direction`);
    if (min?.some((series, level) => series.some((least, month) => least > (max?.[level][month] ?? Infinity))))
      throw formula.line.error(`constraint ${number} has a lower limit above its upper limit`);
    const fields = { id: `electrical-${number}`, name: words, terms, penalty: prices.ofEnergy("ELETRI") };
    return [limitOf(fields, { min: dropsMin ? undefined : min, max }, levels)];
  });
}

function whileInForce(row: BoundRow, inForce: readonly Period[]): BoundRow[] {
  if (inForce.length === 0) return [row];
  return inForce.map(([first, last]) => ({
    ...row,
    period: [Math.max(first, row.period[0]), Math.min(last, row.period[1])],
  }));
}

/** Nothing if the formula is more than a weighted sum of plants and flows. */
function termsOf({ line, text }: Formula, context: Context): DeckTerm[] | undefined {
  const formula = text.replace(/\s/g, "").toLowerCase();
  const matches = [...formula.matchAll(TERM)];
  if (formula === "" || matches.map(([term]) => term).join("") !== formula) return undefined;
  return matches.map(([, sign, size = "1", generation, plant, from, to]) => {
    const coefficient = line.parse(sign + size, "a coefficient");
    if (!generation) return flowTerm(context, line, [Number(from), Number(to)], coefficient);
    return (generation === "ger_usih" ? hydroTerm : thermalTerm)(context, Number(plant), coefficient);
  });
}

function readFormulas(file: DeckFile, { deck, levels }: Context): Map<number, Formula> {
  const records = file.records();
  const formulas = new Map<number, Formula>();
  for (const { line, fields } of records.filter(({ keyword }) => keyword === "RE")) {
    const number = line.parse(fields[0], "the constraint's number");
    if (formulas.has(number)) throw line.error(`constraint ${number} is given twice`);
    formulas.set(number, { line, text: fields[1] ?? "", inForce: [], min: [], max: [] });
  }
  const unknown = new Set<string>();
  for (const { line, keyword, fields } of records.filter(({ keyword }) => keyword !== "RE")) {
    if (fields.length === 0) throw line.error("a record needs its fields, with semicolons between them");
    if (keyword !== "RE-HORIZ-PER" && keyword !== "RE-LIM-FORM-PER-PAT") {
      unknown.add(keyword.slice(0, 40));
      continue;
    }
    const formula = formulas.get(line.parse(fields[0], "the constraint's number"));
    if (!formula) throw line.error(`constraint ${fields[0]} has no RE record with its formula`);
    const period = checkedPeriod(line, monthOf(line, fields[1], deck.study), monthOf(line, fields[2], deck.study));
    if (keyword === "RE-HORIZ-PER") {
      formula.inForce.push(period);
      continue;
    }
    const level = line.parse(fields[3], "the load level");
    if (!Number.isInteger(level) || level < 0 || level > levels.count)
      throw line.error(`the load level must be a whole number from 0 to ${levels.count}, not ${level}`);
    const bounds = { min: line.parse(fields[4], "the lower limit"), max: line.parse(fields[5], "the upper limit") };
    for (const side of ["min", "max"] as const) {
      const value = bounds[side];
      if (Math.abs(value) < UNBOUNDED) formula[side].push({ period, value, ...(level > 0 && { level: level - 1 }) });
    }
  }
  if (unknown.size > 0)
    deck.notes.warnings.push(`The plan ignores these records of ${file.name}: ${[...unknown].join(", ")}`);
  return formulas;
}

function monthOf(line: DeckLine, field = "", study: Study): number {
  const [, year, month] = /^(\d{4})\/(0?[1-9]|1[0-2])$/.exec(field) ?? [];
  if (year) return study.indexOf(Number(year), Number(month));
  throw line.error(`a month must be written as 2025/02, not ${JSON.stringify(field.slice(0, 40))}`);
}
