// Which plant or subsystem each row of a user's table is about.
import type { Case } from "../../case/case.js";
import { type KnownPlant, registeredAs, sharedName } from "../sector/known-plants.js";
import { PlantFinder } from "../sector/plant-finder.js";
import { BELO_MONTE, PAULO_AFONSO, XINGU_POST } from "../sector/register.js";
import { finder, matcher } from "../tables/names.js";
import { type Cell, isFilled, quoted, refuse } from "../tables/sheet.js";
import type { Table } from "./header.js";
import { POST_HEADING, type Topic, wordsOf } from "./vocabulary.js";

/** Gives the id that a row's cells name, or undefined for a post that is no plant's. */
export type SubjectReader = (cells: Cell[]) => string | undefined;

/** Stands for an id in a table of inflows, until the flows at posts have become those of plants. */
export const postLabel = (post: number): string => `post ${post}`;

/** `rows` are the naming cells of all rows, which settle a name that two plants share. */
export function subjectReader(topic: Topic, tables: readonly Table[], rows: readonly Cell[][]): SubjectReader {
  if (topic.plantsOf) return plantReader(topic, topic.plantsOf, tables, rows);
  const [match, find] = [matcher(topic.subjects), finder(topic.subjects, topic.noun)];
  return (cells) => {
    const agreed = agreedBy(cells, ({ text }) => match(text), topic.noun);
    return (agreed.length === 1 ? agreed[0] : find(cells.findLast(isFilled) ?? cells[0])).id;
  };
}

/** Where a row gives both code and name, one may be unknown or shared, but they may not disagree. */
function agreedBy<Item>(cells: Cell[], match: (cell: Cell) => Item[], noun: string): Item[] {
  const known = cells.filter((cell) => match(cell).length > 0);
  if (known.length === 0) return [];
  const agreed = match(known[0]).filter((item) => known.every((cell) => match(cell).includes(item)));
  if (agreed.length === 0) refuse(known[0], `${known.map(quoted).join(" and ")} are not the same ${noun}`);
  return agreed;
}

function plantReader(topic: Topic, input: Case, tables: readonly Table[], rows: readonly Cell[][]): SubjectReader {
  const plants = new PlantFinder(input);
  const postOf = postReader(tables);
  const named = nameReader(plants, input);
  const match = (cell: Cell) => {
    const post = postOf(cell);
    if (post === undefined) return named(cell.text);
    // The whole Xingu's post goes by either plant's name.
    return [...plants.byPost(post), ...(post === XINGU_POST ? plants.byCode(BELO_MONTE) : [])];
  };
  const certain = new Set(
    rows.flatMap((cells) => cells.map(match).flatMap((found) => (found.length === 1 ? found : []))),
  );
  const find = finder(topic.subjects, topic.noun);

  return (cells) => {
    const agreed = agreedBy(cells, match, topic.noun);
    const post = cells.map(postOf).find((number) => number !== undefined);
    const names = cells.filter((cell) => isFilled(cell) && postOf(cell) === undefined);
    if (post !== undefined) {
      const atPost = plants.byPost(post);
      if (names.length === 0 && plants.plants.every((known) => known.post === undefined)) {
        refuse(cells[0], `${quoted(cells[0])} is a post, but no plant of the case has one; give ids, codes or names`);
      }
      const isOwn = atPost.length > 0 && atPost[0].post === post && post !== XINGU_POST;
      if (!isOwn && (atPost.length > 0 || agreed.length === 0) && topic.keepsPosts) return postLabel(post);
      if (agreed.length === 0 && names.length === 0) return undefined;
      if (post === XINGU_POST && names.length === 0) return atPost.at(0)?.plant.id;
    }
    if (agreed.length === 1) return agreed[0].plant.id;
    const cell = names.find(({ text }) => named(text).length > 1) ?? names.at(-1) ?? cells[0];
    if (agreed.length > 1 && sharedName(cell.text))
      return plants.settle(cell.text, cell.place, agreed, certain).plant.id;
    if (agreed.length > 1) {
      const ids = agreed.map(({ plant }) => plant.id).join(", ");
      refuse(cell, `${quoted(cell)} names more than one ${topic.noun}; use an id: ${ids}`);
    }
    // A real plant's name is no slip of the pen, so it gets no hint.
    if (registeredAs(cell.text)) refuse(cell, `${quoted(cell)} is no ${topic.noun} of the case`);
    return find(cell).id;
  };
}

/** By the case's ids, codes and names, and failing those by the sector's. */
function nameReader(plants: PlantFinder, { hydroPlants }: Case): (text: string) => KnownPlant[] {
  const match = matcher(hydroPlants);
  const known = new Map<string, KnownPlant[]>();
  const lookUp = (text: string) => {
    const own = sharedName(text) ? [] : match(text);
    if (own.length > 0) return plants.plants.filter(({ plant }) => own.includes(plant));
    return PAULO_AFONSO.parts.includes(Number(text)) ? plants.byCode(Number(text)) : plants.byName(text);
  };
  return (text) => {
    const found = known.get(text) ?? lookUp(text);
    known.set(text, found);
    return found;
  };
}

/** A number is a post only where the table says so, since most posts are some other plant's code. */
function postReader(tables: readonly Table[]): (cell: Cell) => number | undefined {
  const places = new Set(tables.flatMap(postCells).map(({ place }) => place));
  return ({ place, text }) =>
    places.has(place) && /^\d+([.,]0+)?$/.test(text) ? Number.parseInt(text, 10) : undefined;
}

/** Those under a heading of posts, or the headings themselves if they are numbers and the corner or a title says so. */
export function postCells({ header, body, titles }: Table): Cell[] {
  const columns = [...header.keys()].filter((column) => POST_HEADING.test(wordsOf(header[column].text)));
  if (columns.length > 0) return columns.flatMap((column) => body.map((row) => row[column]));
  const words = wordsOf([header[0], ...titles].map(({ text }) => text).join(" "));
  const isSaid = /\bposto?s?\b/.test(words) && !/\b(codes?|codigos?)\b(?! (d[eo]s? )?post)/.test(words);
  return isSaid ? header.filter(({ text }) => /^\d{1,3}$/.test(text)) : [];
}
