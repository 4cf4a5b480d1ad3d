// A deck's flow at some plants is an artificial one. A user's table of natural flows may give either kind for them.
import type { Case } from "../../case/case.js";
import { usualFlows } from "../sector/artificial-flows.js";
import { inflowsAtPlants, type PublishedFlow } from "../sector/flows.js";
import { isDiverted, type KnownPlant } from "../sector/known-plants.js";
import { PlantFinder } from "../sector/plant-finder.js";
import { BELO_MONTE, PIMENTAL } from "../sector/register.js";
import { refuse } from "../tables/sheet.js";
import type { InflowUpdate, MonthlyFigure } from "./updates.js";

/** By code, m³/s that a plant's natural flow never reaches and its artificial flow always passes. */
const TELLTALES = new Map([
  [119, 1],
  [131, 25],
  [133, 25],
]);

/** What the table says of its figures, beside their being natural or incremental. */
export interface Stated {
  readonly isArtificial: boolean;
  readonly isByPost: boolean;
}

/** The update with each figure at a plant of the case, and of the kind that the plant's post has. */
export function withDiversions(input: Case, update: InflowUpdate, stated: Stated): InflowUpdate {
  const { source, figures } = update;
  const finder = new PlantFinder(input);
  const byId = new Map(finder.plants.map((known) => [known.plant.id, known]));
  const postOf = ({ id }: MonthlyFigure) => (byId.has(id) ? undefined : Number(/\d+/.exec(id)?.[0]));
  const plantOf = (figure: MonthlyFigure) => byId.get(figure.id) ?? finder.byPost(postOf(figure) ?? 0).at(0);
  if (update.kind === "incremental") {
    const other = figures.find((figure) => postOf(figure) !== undefined);
    if (other)
      refuse({ place: source }, `has incremental flows at ${other.id}, which is no plant's own; name the plant`);
    return update;
  }
  const diverted = new Set(finder.plants.filter((known) => isDiverted(known, finder.plants)));
  const given = [...diverted].filter(({ plant }) => figures.some(({ id }) => id === plant.id));
  if (given.length === 0 && figures.every(({ id }) => byId.has(id))) return update;

  const flowsAt = (code: number) => figures.filter(({ id }) => byId.get(id)?.entry?.code === code);
  const isStated = stated.isArtificial || stated.isByPost;
  const isXinguWhole = !isStated && isWholeXingu(input, finder.plants, flowsAt(PIMENTAL), flowsAt(BELO_MONTE));
  const signs = [...TELLTALES].flatMap(([code, limit]) => flowsAt(code).map(({ value }) => value < limit));
  const areNatural =
    !isStated && (signs.length > 0 ? signs.every(Boolean) : isXinguWhole && flowsAt(PIMENTAL).length > 0);
  const isOnXingu = ({ entry }: KnownPlant) => entry?.code === PIMENTAL || entry?.code === BELO_MONTE;
  const isNatural = (known: KnownPlant) => diverted.has(known) && (isOnXingu(known) ? isXinguWhole : areNatural);

  const flows = figures.map((figure): PublishedFlow => {
    const [known, post] = [byId.get(figure.id), postOf(figure)];
    const kind = known && !isNatural(known) ? "artificial" : "natural";
    return { key: { post, place: source }, month: figure.month, [kind]: figure.value };
  });
  const ids = figures.map((figure) => plantOf(figure)?.plant.id);
  const converted = inflowsAtPlants(input, finder.plants, source, flows, ids, { reckonsUnnamed: stated.isByPost });
  const notes = [...(update.notes ?? []), ...(converted.notes ?? [])];
  const hasBoth = flowsAt(BELO_MONTE).length > 0 && flowsAt(PIMENTAL).length > 0;
  const untold = given.filter((known) => !isNatural(known) && (isOnXingu(known) ? !hasBoth : signs.length === 0));
  if (!isStated && untold.length > 0) {
    const names = untold.map(({ plant }) => plant.id).join(", ");
    const advice = 'If they are natural flows, list them by their natural posts, in a column headed "post"';
    notes.push(`${source}: the flows of ${names} are taken as artificial ones, net of diversions. ${advice}.`);
  }
  const skipped = [...update.skipped, ...converted.skipped];
  return { ...update, figures: converted.figures, skipped, ...(notes.length > 0 && { notes }) };
}

/** Whether Pimental's figures are the whole river's: Belo Monte has none of it, or is absent and they are too large. */
function isWholeXingu(input: Case, plants: readonly KnownPlant[], kept: MonthlyFigure[], diverted: MonthlyFigure[]) {
  const usualIn = usualFlows(input, plants);
  if (diverted.some(({ value }) => value > 0)) return false;
  // With no more than the minimum in the river, the two kinds of flow are the same.
  if (kept.length > 0 && kept.every(({ month, value }) => value <= usualIn(month).xinguMinimum)) return false;
  if (diverted.length > 0) return true;
  const excess = ({ month, value }: MonthlyFigure) =>
    value - Math.sqrt(usualIn(month).xinguMean * usualIn(month).meanAt(PIMENTAL));
  return kept.reduce((sum, figure) => sum + excess(figure), 0) > 0;
}
