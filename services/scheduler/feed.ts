import { monthLabel } from "../../lib/case/calendar.js";
import type { InflowKind, MonthlyFigure, ObservedVolume, Updates } from "../../lib/formats/updates/updates.js";
import type { Blobs } from "../../lib/store/blobs.js";
import type { FeedDocument } from "../../lib/store/feeds.js";

/** The figures that stand for a case, the latest sent last. */
export interface Feed {
  readonly inflows: readonly (MonthlyFigure & { kind: InflowKind })[];
  readonly demand: readonly MonthlyFigure[];
  readonly volumes: readonly (ObservedVolume & { sentAt: string })[];
}

export async function readFeed(blobs: Blobs, { content }: FeedDocument): Promise<Feed> {
  return content ? blobs.read<Feed>(content) : { inflows: [], demand: [], volumes: [] };
}

/** Applies updates to a feed, figure by figure, and drops what a case that begins at `start` can no longer use. */
export function withUpdates(feed: Feed, { inflows, demand, volumes }: Updates, sentAt: Date, start: string): Feed {
  const overlay = <Figure extends { id: string; month?: string }>(
    old: readonly Figure[],
    sent: readonly Figure[] = [],
  ) => {
    const keyOf = ({ id, month }: Figure) => `${month} ${id}`;
    const replaced = new Set(sent.map(keyOf));
    const stands = (figure: Figure) => !replaced.has(keyOf(figure)) && (figure.month ?? start) >= monthLabel(start, -1);
    return [...old.filter(stands), ...sent];
  };
  // If two months could give a starting volume, the earlier one ends exactly at the start. It is sorted last, so it
  // wins.
  const observed =
    volumes && [...volumes.figures].sort((one, other) => (other.month ?? "").localeCompare(one.month ?? ""));
  return {
    inflows: overlay(
      feed.inflows,
      inflows?.figures.map((figure) => ({ ...figure, kind: inflows.kind })),
    ),
    demand: overlay(feed.demand, demand?.figures),
    volumes: overlay(
      feed.volumes,
      observed?.map((figure) => ({ ...figure, sentAt: sentAt.toISOString() })),
    ),
  };
}
