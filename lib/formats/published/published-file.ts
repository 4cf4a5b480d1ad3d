import type { Case } from "../../case/case.js";
import { type PublishedFlow, publishedInflows } from "../sector/flows.js";
import type { InflowUpdate, MonthlyFigure, Update, Updates } from "../updates/updates.js";

export type PublishedReaders = { readonly [Role in keyof Updates]?: (input: Case) => NonNullable<Updates[Role]> };

/** A file in a layout that ONS or ANA publishes, with a reader for each update that it can give. */
export interface PublishedFile extends PublishedReaders {
  /** What the file is, to follow "is" in a message. */
  readonly title: string;
}

/** The case's inflows from a file's flows, with all that there is to say of both. */
export function inflowsFrom(input: Case, flows: Update<PublishedFlow>): InflowUpdate {
  const update = publishedInflows(input, flows.source, flows.figures);
  return {
    ...update,
    skipped: [...flows.skipped, ...update.skipped],
    notes: [...(flows.notes ?? []), ...(update.notes ?? [])],
    warnings: [...(flows.warnings ?? []), ...(update.warnings ?? [])],
  };
}

/** Natural flows from figures whose ids are like "post 6". */
export function flowsAtPosts(update: Update<MonthlyFigure>): Update<PublishedFlow> {
  const figures = update.figures.map(({ id, month, value }) => ({
    key: { post: Number(id.slice("post ".length)), place: `${update.source}, ${id}` },
    month,
    natural: value,
  }));
  return { ...update, figures };
}
