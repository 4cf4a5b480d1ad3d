import { LineChart } from "echarts/charts";
import { GridComponent, LegendComponent } from "echarts/components";
import { type EChartsType, init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { useEffect, useRef } from "preact/hooks";
import type { Progress } from "../messages.js";
import { language, say } from "../words.js";

use([LineChart, GridComponent, LegendComponent, SVGRenderer]);

const CURVES = [
  ["primalInfeasibility", "#0072b2", "solid"],
  ["dualInfeasibility", "#d55e00", "dashed"],
  ["barrier", "#009e73", "dotted"],
] as const;

export function Convergence({ iterations }: { iterations: Progress[] }) {
  const holder = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType | undefined>(undefined);

  useEffect(() => {
    const instance = init(holder.current, undefined, { renderer: "svg" });
    const resize = () => instance.resize();
    chart.current = instance;
    addEventListener("resize", resize);
    return () => {
      removeEventListener("resize", resize);
      instance.dispose();
    };
  }, []);

  useEffect(() => {
    const option = {
      animation: false,
      textStyle: { fontFamily: "system-ui, sans-serif" },
      grid: { left: 60, right: 20, top: 35, bottom: 75 },
      legend: { bottom: 0, itemStyle: { opacity: 0 } },
      xAxis: {
        name: say("iteration"),
        nameLocation: "middle",
        nameGap: 26,
        minInterval: 1,
        axisLine: { onZero: false },
      },
      // Exponents on a plain axis: a logarithmic one rounds a wide range out to whole tens of decades.
      yAxis: { name: say("scaled"), minInterval: 1, axisLabel: { formatter: (exponent: number) => `1e${exponent}` } },
      series: CURVES.map(([name, color, type]) => ({
        type: "line",
        name: say(name),
        color,
        lineStyle: { type },
        showSymbol: false,
        data: iterations.map((step) => [step.iteration, step[name] ? Math.log10(step[name]) : null]),
      })),
    };
    chart.current?.setOption(option, { notMerge: true });
  }, [iterations, language()]);

  return (
    <section class="card">
      <h2>{say("convergence")}</h2>
      <div class="chart" ref={holder} role="img" aria-label={say("convergence")} />
    </section>
  );
}
