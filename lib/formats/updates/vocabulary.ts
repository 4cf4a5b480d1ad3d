import type { Case } from "../../case/case.js";
import { aliasesOf, knownPlants } from "../sector/known-plants.js";
import { fold, type Named } from "../tables/names.js";

/** What a table is about, and the words that head its columns, normalised by `fold`. */
export interface Topic {
  readonly noun: string;
  readonly subjects: readonly Named[];
  readonly subjectHeading: RegExp;
  readonly quantity: RegExp;
  /** Whether every figure needs a month. */
  readonly isMonthly: boolean;
  /** The case, if the subjects are its hydro plants. */
  readonly plantsOf?: Case;
  /** Whether a post that is no plant's own is kept, for the rules that make artificial flows. */
  readonly keepsPosts?: boolean;
}

export const MONTH_HEADING = /^(month|mes|date|data|period|periodo|mes ano|ano mes|(mes|data) (de |da )?\w+)$/;
export const POST_HEADING =
  /^((n|no|num|numero|number|id|cod|code|codigo|d[aeo]) )*(posto?s?)( (number|code|id|ons|newave))?$/;
export const YEAR_HEADING = /^(year|ano)$/;
export const VALUE_HEADING = /^(value|valor)\b/;
export const TOTAL = /^(total|soma|sum|sin|mean|average|media)$/;

const PLANT_WORDS = "plants?|hydro|usinas?|uhe|reservoir|reservatorio|aproveitamento|hidreletrica";
const SUBSYSTEM_WORDS = "subsystems?|subsistemas?|submercado|region|regiao|area";

const SUBSYSTEM_NAMES = [
  ["sudeste", "se", "seco", "se co", "sudeste centro oeste", "southeast"],
  ["sul", "s", "south"],
  ["nordeste", "ne", "northeast"],
  ["norte", "n", "north"],
];

export function topicsOf(input: Case): Record<"inflows" | "volumes" | "demand", Topic> {
  const subjects = knownPlants(input).map(({ plant: { id, name, code }, entry }) => ({
    id,
    name,
    code,
    aliases: aliasesOf(entry),
  }));
  const subjectHeading = new RegExp(`${headingOf(PLANT_WORDS).source}|${POST_HEADING.source}`);
  const plants = { noun: "hydro plant", subjects, subjectHeading, plantsOf: input };
  return {
    inflows: { ...plants, keepsPosts: true, quantity: /flow|vaz|afluen|natura|increment|m3 s/, isMonthly: true },
    volumes: { ...plants, quantity: /vol|storage|armazen|hm3|percent|\bvu\b/, isMonthly: false },
    demand: {
      noun: "subsystem",
      subjects: input.subsystems.map(({ id, name }) => ({
        id,
        name,
        aliases: SUBSYSTEM_NAMES.find((names) => names.includes(fold(id)) || names.includes(fold(name ?? ""))),
      })),
      subjectHeading: headingOf(SUBSYSTEM_WORDS),
      quantity: /demand|load|carga|mercado/,
      isMonthly: true,
    },
  };
}

/** Like `fold`, but keeps the percent sign as a word. */
export function wordsOf(text: string): string {
  return fold(text.replaceAll("%", " percent "));
}

function headingOf(words: string): RegExp {
  return new RegExp(`^((${words}|id|name|nome?|code|cod|codigo|newave|d[aeo])( |$))+$`);
}
