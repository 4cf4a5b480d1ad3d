import { fold } from "./names.js";

/** Flows are kept in m³/s, volumes in hm³ and power in MW. No figure is read in a unit that measures anything else. */
export type Measure = "m³/s" | "hm³" | "MW" | "%" | "other";

export interface Unit {
  /** For messages. */
  readonly text: string;
  readonly measure: Measure;
  /** One of it, in its measure. */
  readonly factor: number;
}

/**
 * Where a text stands, which decides how much of it must be a unit: all of a cell among units, whatever a heading
 * puts in brackets, what a title seems to give as one, and none of a sheet's or a file's name.
 */
export type Setting = "cell" | "heading" | "title" | "name";

export const UNIT_HEADING = /^(units?|unidades?|unid|und|uom)( (of|de) \w+)?$/;

const CUBIC_FOOT = 0.3048 ** 3;
const PER = " ?(/|per |por |\\.|-)? ?";
const SECOND = `${PER}(s|se[cg]|second|segundo)(-1)?`;
const CUBIC_METRE = "(m3|cubic met(re|er)s?|metros? cubicos?)";
const MILLION = "(10\\^6|1e6|millions?|milhoes)( of| de)? ?";
const MEAN = "([ -]?(med|medios?|avg|average|mes|month)|m|a)?";

/** A unit comes before any other that its spelling contains. */
const UNITS = (
  [
    [`${CUBIC_METRE}${SECOND}|cumecs?|cms`, "m³/s", 1],
    [`(ft3|pes3|cubic f[eo]+t)${SECOND}|cfs|cusecs?`, "m³/s", CUBIC_FOOT],
    [`(l[ /]s|lps)|(lit(re|er|ro)s?)${SECOND}`, "m³/s", 1e-3],
    [`${CUBIC_METRE}${PER}(h|hour|hora)`, "m³/s", 1 / 3_600],
    [`${CUBIC_METRE}${PER}(d|day|dia)`, "m³/s", 1 / 86_400],
    [`hm3|mm3|mcm|${MILLION}${CUBIC_METRE}|cubic hectomet(re|er)s?|hectometros? cubicos?`, "hm³", 1],
    ["km3|bcm|cubic kilomet(re|er)s?|quilometros? cubicos?", "hm³", 1e3],
    ["dam3", "hm³", 1e-3],
    [CUBIC_METRE, "hm³", 1e-6],
    ["[kmgt]w[ .-]?h|(kilo|mega|giga|tera)watts?[ -]?ho\\w+|r\\$ ?/ ?mwh", "other", 1],
    [`(mw|megawatts?)${MEAN}`, "MW", 1],
    [`(gw|gigawatts?)${MEAN}`, "MW", 1e3],
    [`(kw|kilowatts?)${MEAN}`, "MW", 1e-3],
    ["percent\\w*|per cent|por cento|porcent\\w*|pct|perc", "%", 1],
    ["p\\.? ?u|per unit|por unidade|fraction|fracao|[kmg]va|tw|watts?|[mgtp]j|(mm)?btu|us\\$|usd|eur", "other", 1],
    ["kcfs|[kmt]af|tmc|acre[ -]?f\\w+|gp[md]|mgd|gallons?|lit(re|er|ro)s?|(ft|yd|[cd]m)3|km2", "other", 1],
  ] satisfies [string, Measure, number][]
).map(([spellings, measure, factor]) => ({
  pattern: new RegExp(`(?<![a-z])(${spellings})(?![a-z\\d])`, "g"),
  measure,
  factor,
}));

/** Stands for a known unit in the text that is left. */
const KNOWN = "¤";
const SCALE =
  /\b(thousands?|[mb]illions?|hundreds|mil|milhar(es)?|[mb]ilh(ao|oes))\b|(\bx|[×*÷]) ?10+\b|\b10\^-?\d|\b1e-?\d|(?<![\d.,/-])1[0., ]*0 ?¤|['(]0{3}s?\b/;
/** A known unit that is divided or multiplied by something, or any word that is divided by a time. */
const COMPOUND =
  /¤ ?(\/|per |por ) ?[a-z][a-z\d]*|¤[ .·*-]*(h|days?|dias?|years?|anos?)\b|\b[a-z]+\d? ?\/ ?(s|se[cg]|min|h|d|day)\b/;
const BRACKETS = /[([{]([^()[\]{}]*)/g;
const DECLARED =
  /\b(?:(?:units?|unidades?) ?[:=]|(?:values|figures|valores|expressed|express[ao]s?) (?:in|em)\b)([^,;(]*)/g;
/** A title that ends as "Inflows in cusecs" does. */
const QUANTITY_IN = /(?:flows?|vaz\w+|demand\w*|load|carga|volumes?|storage) (?:in|em) ([^\s,;(]+) ?$/g;
const AFTER_IN = /\b(?:in|em) ([^,;(]*)/g;
/** Words that say what a figure is, or whence, and leave its unit alone. */
const DESCRIPTION = new RegExp(
  `^(${[
    "of|the|in|em|at|by|and|e|d[aeo]s?|n[ao]|units?|unidades?|values?|valor(es)?|v|u|\\d+",
    "natura\\w+|increment\\w+|(in|out)?flows?|vaz\\w+|afluen\\w+|turbin\\w+|spil\\w+|verti\\w+|demand\\w*|load|carga",
    "vol\\w*|storage|armazen\\w+|util|uteis|useful|usable|live|active|vu|total|absolut[eo]|gross|brut[ao]|net|liquid[ao]",
    "mean|average|avg|medi[ao]s?|month(ly)?|mes|mensa\\w+|start|end|inicio|fim|ini[ct]ial|final",
    "forecasts?|previs\\w+|observ\\w+|verifi\\w+|estima\\w+|actual|measured|medid[ao]s?|planned|expected|historic\\w*",
    "(jan|fe[vb]|mar|a[bp]r|ma[iy]|ju[nl]|ago|aug|se[pt]|out|oct|nov|de[cz])(eiro|ereiro|co|il|o|ho|sto|embro|ubro)?",
    "plants?|hydro|usinas?|uhe|subs[iy]stem\\w*|id|names?|nome?|code|cod|codigo",
    "re?v\\d*|revis\\w+|v\\d+|vers\\w+|draft|prelimin\\w+|provis\\w+|updated|base|ons|ana|ccee|epe|pmo|newave|sin",
  ].join("|")})$`,
);

/** The units that a text states. What stands where a unit would, and is none that we know, measures "other". */
export function unitsIn(text: string, setting: Setting): Unit[] {
  const { known, rest } = split(setting === "title" ? withoutAsides(text) : text);
  if (setting === "name") return known;

  const partsAt = (pattern: RegExp) => [...rest.matchAll(pattern)].map(([, part]) => part);
  const places = {
    cell: [rest],
    heading: [...partsAt(BRACKETS), ...partsAt(AFTER_IN)],
    title: [
      ...partsAt(BRACKETS),
      ...partsAt(DECLARED),
      ...(/ \p{Lu}\p{Ll}+\W*$/u.test(text) ? [] : partsAt(QUANTITY_IN)),
    ],
  }[setting];
  const isUnknown = (part: string) => !fold(part).split(" ").every(isDescription);
  // Beside a known unit, other words only describe; but a percentage is nothing without what it is of.
  const isSettled = known.length > 0 && known.every(({ measure }) => measure !== "%");
  const isAltered = SCALE.test(rest) || COMPOUND.test(rest);
  if (!isAltered && (isSettled || !places.some(isUnknown))) return known;
  return [unknown(text)];
}

/** A title such as "In thousands", which changes whatever unit the header gives. */
export function scalesIn(title: string): Unit[] {
  return SCALE.test(split(withoutAmounts(title)).rest) ? [unknown(title)] : [];
}

/** Whether a text is a unit and nothing more, such as "(m³/s)" or "% VU". */
export function isUnit(text: string): boolean {
  if (text.length > 30) return false;
  const { rest } = split(text);
  return fold(rest) === "vu" || (rest.includes(KNOWN) && fold(rest) === "") || /^\W*¤ *v\.?u\W*$/.test(rest);
}

/** Whether two texts spell the same unit, as "MW" and "MWmed" do. */
export function isSameUnit(one: string, other: string): boolean {
  const spelling = (text: string) => {
    const { known, rest } = split(text);
    const units = known.map(({ text, measure, factor }) =>
      measure === "other" ? fold(text).replaceAll(" ", "") : factor + measure,
    );
    return [...units, rest.replace(/[\s()[\].]/g, "")].join();
  };
  return spelling(one) === spelling(other);
}

/** A title less its amounts, such as "14 GW", which say nothing of the figures below. A year is no amount. */
export function withoutAmounts(title: string): string {
  return title
    .slice(-2_000)
    .replace(/(?<![\p{L}\d/^.,-])(?!(19|20)\d\d\b|1[0.,]*0\b(?! ?%))\d[\d.,]* ?(%|[\p{L}\d³/]+)/gu, " ");
}

function split(text: string): { known: Unit[]; rest: string } {
  const known: Unit[] = [];
  let rest = plain(text);
  for (const { pattern, measure, factor } of UNITS) {
    rest = rest.replace(pattern, (spelling) => {
      known.push({ text: spelling, measure, factor });
      return KNOWN;
    });
  }
  return { known, rest };
}

function unknown(text: string): Unit {
  return { text: text.trim().slice(0, 80), measure: "other", factor: 1 };
}

function isDescription(word: string): boolean {
  return word === "" || (DESCRIPTION.test(word) && !/^10+$/.test(word));
}

/** In a title, brackets around a proper name, a date or a phrase hold no unknown unit. */
function withoutAsides(title: string): string {
  return title
    .slice(-2_000)
    .replace(
      /[([](\p{Lu}\p{Ll}{2}[^()[\]%]*|[^()[\]%]*\d\d[^()[\]%]*|(?:[^\s()[\]%]+ ){2}[^()[\]%]*)[)\]]/gu,
      (all, aside) => (/^[1'0., ]+$/.test(aside) ? all : ` ${aside} `),
    );
}

function plain(text: string): string {
  return text
    .slice(-2_000)
    .replace(/10(?=[²³⁴-⁹])/g, "10^")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/(?<=[a-z])(\^|\*\*)/g, "")
    .replace(/[−–]/g, "-")
    .replace(/[∕⁄]/g, "/")
    .replaceAll("%", " percent ")
    .replace(/[\s_]+/g, " ");
}
