import type { SpanLayout } from "./span-layout.js";

/** Figures by element and then by month. */
type Figures<Self> = Record<keyof Self, number[][]>;

/** The figures of consecutive spans, end to end. */
export function joinSpans<Part extends Figures<Part>>([first, ...later]: readonly Part[]): Part {
  if (later.length === 0) return first;
  const joined = { ...first };
  for (const field of Object.keys(first) as (keyof Part)[]) {
    const series = first[field].map((values, element) => values.concat(...later.map((part) => part[field][element])));
    joined[field] = series as Part[keyof Part];
  }
  return joined;
}

/** The figures of each load level over all the spans that have it, in the order of `periodsOf`. */
export function joinPeriods<Part extends Figures<Part>>(
  spans: readonly SpanLayout[],
  read: (layout: SpanLayout, period: number) => Part,
): Part[] {
  const byLevel = new Map<string | undefined, Part[]>();
  for (const layout of spans) {
    layout.span.periods.forEach(({ level }, period) => {
      byLevel.set(level, [...(byLevel.get(level) ?? []), read(layout, period)]);
    });
  }
  return [...byLevel.values()].map(joinSpans);
}
