import { monthLabel } from "../../lib/case/calendar.js";
import type { Case } from "../../lib/case/case.js";
import { withRecentInflows } from "../../lib/formats/updates/known-inflows.js";
import type { InflowUpdate, MonthlyFigure, Remarks, Updates } from "../../lib/formats/updates/updates.js";
import type { Feed } from "./feed.js";
import { monthAt } from "./times.js";

/**
 * Each plant's latest observation that is dated the month before the first, or the first but not its last day, or was
 * sent undated in the first.
 */
export function observedAtStart({ horizon: { start }, hydroPlants }: Case, { volumes }: Feed, timeZone: string) {
  const fitting = volumes.filter(({ month, sentAt, isMonthEnd }) =>
    month
      ? (month === start && !isMonthEnd) || month === monthLabel(start, -1)
      : monthAt(new Date(sentAt), timeZone) === start,
  );
  const latest = new Map(fitting.map(({ id, value, unit }) => [id, { id, value, unit }]));
  return hydroPlants.flatMap(({ id }) => latest.get(id) ?? []);
}

export function forecastsFor({ horizon, hydroPlants, subsystems }: Case, feed: Feed): Updates[] {
  const end = monthLabel(horizon.start, horizon.months);
  const isAhead = ({ month }: MonthlyFigure) => month >= horizon.start && month < end;
  return [
    ...byKind("the forecast", feed.inflows.filter(isAhead), hydroPlants).map((inflows) => ({ inflows })),
    ...([undefined, true] as const).flatMap((leavesOutAdditions) => {
      const figures = feed.demand.filter(
        (figure) => isAhead(figure) && figure.leavesOutAdditions === leavesOutAdditions,
      );
      return updateOf("the forecast", figures, subsystems).map((demand) => ({
        demand: { ...demand, leavesOutAdditions },
      }));
    }),
  ];
}

/** The case with the last twelve months' inflows. A figure that was sent before its month began is an old forecast. */
export function withObservedInflows(input: Case, { inflows }: Feed, timeZone: string, remarks: Remarks): Case {
  const sendings = new Set(inflows.flatMap(({ sentAt }) => sentAt ?? []));
  const sentIn = new Map([...sendings].map((sentAt) => [sentAt, monthAt(new Date(sentAt), timeZone)]));
  const observed = inflows.filter(({ month, sentAt = "" }) => month <= (sentIn.get(sentAt) ?? ""));
  const updated = byKind("the observations", observed, input.hydroPlants).reduce(
    (known, update) => withRecentInflows(known, update, remarks),
    input,
  );
  const { hydroPlants, horizon } = updated;
  const unknown = hydroPlants.filter(({ recentInflows }) => typeof recentInflows?.at(-1) !== "number").length;
  if (unknown > 0) {
    const where = `${unknown} of the ${hydroPlants.length} plants`;
    remarks.warnings.push(
      `The inflows of ${monthLabel(horizon.start, -1)} are unknown at ${where}: send observed ones.`,
    );
  }
  return updated;
}

/** Natural inflows come after incremental ones, since they are reckoned from all that arrives from upstream. */
function byKind(source: string, inflows: Feed["inflows"], plants: Case["hydroPlants"]): InflowUpdate[] {
  return (["incremental", "natural"] as const).flatMap((kind) => {
    const ofKind = inflows.filter((figure) => figure.kind === kind);
    return updateOf(source, ofKind, plants).map((update): InflowUpdate => ({ ...update, kind, kindFrom: "option" }));
  });
}

/** None if no figure is of these elements. */
function updateOf(source: string, all: readonly MonthlyFigure[], elements: readonly { id: string }[]) {
  const ids = new Set(elements.map(({ id }) => id));
  const figures = all.filter(({ id }) => ids.has(id));
  return figures.length > 0 ? [{ source, figures, skipped: [] }] : [];
}
