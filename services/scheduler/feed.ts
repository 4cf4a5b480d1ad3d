import { monthLabel } from "../../lib/case/calendar.js";
import type { InflowKind, MonthlyFigure, ObservedVolume, Updates } from "../../lib/formats/updates/updates.js";
import type { Origin } from "../../lib/plan/origin.js";
import type { Blobs } from "../../lib/store/blobs.js";
import type { FeedDocument } from "../../lib/store/feeds.js";

type Table = Origin["tables"][number];
/** Numbers the sendings, to tell which table a figure came from. Feeds that list no tables do not have it. */
type Sent = { sending?: number };

/** The figures that stand for a case, the latest sent last. */
export interface Feed {
  readonly inflows: readonly (MonthlyFigure & Sent & { kind: InflowKind; sentAt?: string })[];
  readonly demand: readonly (MonthlyFigure & Sent & { leavesOutAdditions?: true })[];
  readonly volumes: readonly (ObservedVolume & Sent & { sentAt: string })[];
  /** Those that still have a figure here. */
  readonly tables?: readonly (Table & Required<Sent>)[];
}

export async function readFeed(blobs: Blobs, { content }: FeedDocument): Promise<Feed> {
  return content ? blobs.read<Feed>(content) : { inflows: [], demand: [], volumes: [] };
}

/** Applies updates to a feed, figure by figure, and drops what a case that begins at `start` can no longer use. */
export function withUpdates(
  feed: Feed,
  { inflows, demand, volumes }: Updates,
  sentAt: Date,
  start: string,
  sentTables: readonly Table[] = [],
): Feed {
  const { tables = [] } = feed;
  const sending = (tables.at(-1)?.sending ?? 0) + 1;
  const overlay = <Figure extends { id: string; month?: string }>(
    old: readonly Figure[],
    sent: readonly Figure[] = [],
    monthsBefore = 1,
  ) => {
    const keyOf = ({ id, month }: Figure) => `${month} ${id}`;
    const replaced = new Set(sent.map(keyOf));
    const stands = (figure: Figure) =>
      !replaced.has(keyOf(figure)) && (figure.month ?? start) >= monthLabel(start, -monthsBefore);
    return [...old.filter(stands), ...sent.map((figure) => ({ ...figure, sending }))];
  };
  // If two months could give a starting volume, the earlier one ends exactly at the start. It is sorted last, so it
  // wins.
  const observed =
    volumes && [...volumes.figures].sort((one, other) => (other.month ?? "").localeCompare(one.month ?? ""));
  const figures: Omit<Feed, "tables"> = {
    inflows: overlay(
      feed.inflows,
      inflows?.figures.map((figure) => ({ ...figure, kind: inflows.kind, sentAt: sentAt.toISOString() })),
      12,
    ),
    demand: overlay(
      feed.demand,
      demand?.figures.map((figure) => ({
        ...figure,
        ...(demand.leavesOutAdditions && { leavesOutAdditions: true as const }),
      })),
    ),
    volumes: overlay(
      feed.volumes,
      observed?.map((figure) => ({ ...figure, sentAt: sentAt.toISOString() })),
    ),
  };
  const inUse = new Set(Object.entries(figures).flatMap(([role, all]) => all.map((one) => `${role} ${one.sending}`)));
  const listed = [...tables, ...sentTables.map((table) => ({ ...table, sending }))];
  return { ...figures, tables: listed.filter((table) => inUse.has(`${table.role} ${table.sending}`)) };
}
