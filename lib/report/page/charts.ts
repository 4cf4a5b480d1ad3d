import { BarChart, LineChart } from "echarts/charts";
import { GridComponent, TooltipComponent } from "echarts/components";
import { type EChartsCoreOption, type EChartsType, init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { html } from "./elements.js";
import { amount, tick } from "./words.js";

use([BarChart, LineChart, GridComponent, TooltipComponent, SVGRenderer]);

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
export const COLOURS = {
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  purple: "#cc79a7",
  sky: "#56b4e9",
  vermilion: "#d55e00",
  black: "#1a1a1a",
  grey: "#8a939b",
};
const PALETTE = Object.values(COLOURS);
const dashOf = (index: number) => (index === 0 ? "solid" : index % 2 === 1 ? "dashed" : "dotted");
const SIZE = { width: 560, height: 250 };

export interface Curve {
  readonly name: string;
  readonly values: readonly (number | null)[];
  /** `stack` and `bar` are bars, piled or side by side. A `band` fills from `lower` up to the values. */
  readonly style?: "line" | "limit" | "stack" | "bar" | "band";
  readonly lower?: readonly number[];
  readonly colour?: string;
}

export interface Chart {
  readonly title: string;
  readonly unit: string;
  readonly labels: readonly string[];
  readonly curves: readonly Curve[];
  /** What the labels count, unless they are months. */
  readonly labelsName?: string;
  /** From zero by default. */
  readonly scale?: "fitted" | "logarithmic";
  readonly isWide?: boolean;
}

/** A titled figure with its legend. */
export function chart(spec: Chart): HTMLElement {
  const { title, unit, scale, labelsName } = spec;
  const curves = spec.curves.map((curve, index) => {
    const colour = curve.colour ?? (curve.style === "limit" ? COLOURS.grey : PALETTE[index % PALETTE.length]);
    // Curves often coincide, as prices do without congestion, and print may be grey.
    const dash = curve.style === "limit" ? "dashed" : curve.colour ? "solid" : dashOf(index);
    const values = scale === "logarithmic" ? curve.values : curve.values.map((value) => value && denoised(value));
    return { ...curve, values, lower: curve.lower?.map(denoised), colour, dash };
  });
  const isTiny = !scale && curves.every(({ values }) => values.every((value) => Math.abs(value ?? 0) < 1));
  const label = scale === "logarithmic" ? (value: number) => value.toExponential(0) : tick;
  const option = {
    animation: false,
    textStyle: { fontFamily: "system-ui, sans-serif" },
    grid: { left: 62, right: 28, top: 30, bottom: labelsName ? 44 : 26 },
    tooltip: {
      trigger: "axis",
      confine: true,
      formatter: ([{ dataIndex }]: { dataIndex: number }[]) => tooltip(spec, dataIndex),
    },
    xAxis: { type: "category", data: spec.labels, name: labelsName, nameLocation: "middle", nameGap: 28 },
    yAxis: {
      type: scale === "logarithmic" ? "log" : "value",
      name: unit,
      nameTextStyle: { align: "left", padding: [0, 0, 0, -56] },
      scale: scale === "fitted",
      // Rounding errors around zero are not worth an axis.
      max: isTiny ? 1 : undefined,
      minInterval: scale === "logarithmic" ? 0 : 0.01,
      axisLabel: { formatter: label },
    },
    series: curves.flatMap(seriesOf),
  };
  const keys = curves.map(({ name, style = "line", colour, dash }) => {
    const key = html("i", { class: style, style: `color: ${colour}; border-top-style: ${dash}` });
    return html("span", {}, key, name);
  });
  return html(
    "figure",
    spec.isWide ? { class: "wide" } : {},
    html("figcaption", {}, title),
    plot(option, `${title} (${unit})`, spec.isWide),
    curves.length > 1 && html("div", { class: "legend" }, ...keys),
  );
}

/** A figure a hair below zero would add a whole step to the axis. */
const denoised = (value: number) => (Math.abs(value) < 0.005 ? 0 : value);

/** A value with no neighbour has no line through it. */
const isAlone = (value: number | null, at: number, values: Curve["values"]) =>
  value !== null && (values[at - 1] ?? null) === null && (values[at + 1] ?? null) === null;

function seriesOf({ values, lower = [], style, colour, dash }: Curve & { dash: string }, index: number): object[] {
  const common = { data: values, color: colour, silent: true, emphasis: { disabled: true } };
  if (style === "stack" || style === "bar") {
    return [{ ...common, type: "bar", stack: style === "stack" ? "pile" : undefined, barCategoryGap: "18%" }];
  }
  const line = { ...common, type: "line", showSymbol: values.some(isAlone) };
  if (style !== "band")
    return [{ ...line, z: 3, lineStyle: { type: dash, dashOffset: 2 * index, width: style === "limit" ? 1.3 : 2 } }];
  const edge = { ...line, stack: `band ${index}`, stackStrategy: "all", lineStyle: { width: 0 }, symbol: "none" };
  const depths = values.map((value, position) => (value === null ? null : value - lower[position]));
  return [
    { ...edge, data: lower },
    { ...edge, data: depths, areaStyle: { opacity: 0.3 } },
  ];
}

/** Made of nodes, since the library would take a string for markup. */
function tooltip({ labels, curves, unit, scale }: Chart, position: number): HTMLElement {
  const show = scale === "logarithmic" ? (value: number) => value.toExponential(1) : amount;
  const rows = curves.map(({ name, values, lower }) => {
    const value = values[position];
    const from = lower ? `${show(lower[position])} – ` : "";
    return typeof value === "number" && html("div", {}, `${name}: `, html("b", {}, from + show(value)));
  });
  return html("div", { class: "tooltip" }, html("b", {}, `${labels[position]} · ${unit}`), ...rows);
}

const drawn = new Set<EChartsType>();
const waiting = new Map<Element, () => void>();
const nearby = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) if (isIntersecting) waiting.get(target)?.();
  },
  { rootMargin: "600px" },
);
addEventListener("beforeprint", () => {
  for (const draw of waiting.values()) draw();
});

addEventListener("resize", () => {
  for (const instance of drawn) fit(instance);
});

/** Drawn once it nears the screen or the printer. */
function plot(option: EChartsCoreOption, description: string, isWide = false): HTMLElement {
  const size = { ...SIZE, ...(isWide && { width: 2 * SIZE.width }) };
  const holder = html("div", { class: "plot", role: "img", "aria-label": description });
  holder.style.aspectRatio = `${size.width} / ${size.height}`;
  waiting.set(holder, () => {
    waiting.delete(holder);
    nearby.unobserve(holder);
    for (const old of drawn) if (!old.getDom().isConnected && drawn.delete(old)) old.dispose();
    const instance = init(holder, undefined, { renderer: "svg", ...size });
    fit(instance);
    instance.setOption(option);
    drawn.add(instance);
  });
  nearby.observe(holder);
  return holder;
}

/** At its size on the screen, so that the pointer finds the right month. On paper it scales like a picture. */
function fit(instance: EChartsType): void {
  const holder = instance.getDom();
  if (holder.clientWidth > 0) instance.resize({ width: holder.clientWidth, height: holder.clientHeight });
  const picture = holder.querySelector("svg");
  picture?.setAttribute("viewBox", `0 0 ${instance.getWidth()} ${instance.getHeight()}`);
  for (const box of [picture, picture?.parentElement]) {
    if (box) Object.assign(box.style, { position: "absolute", width: "100%", height: "100%" });
  }
}
