import type { Case, Line } from "../../../case/case.js";
import { valueAt } from "../../../case/series.js";
import type { Plan } from "../../../plan/plan.js";
import { COLOURS } from "../charts.js";
import { svg } from "../elements.js";
import { figure, say } from "../words.js";
import { hasPrices, NEGLIGIBLE, UNLIMITED } from "./figures.js";

type Point = readonly [x: number, y: number];

const [WIDTH, HEIGHT] = [900, 440];
const NODE = { width: 136, height: 46, letters: 17 };
/** Between the middles of lines that join the same two subsystems. */
const BOW = 44;

export function networkDrawing(plan: Plan, { subsystems, lines = [] }: Case, month: number): SVGElement {
  const places = ring(
    subsystems.map(({ id }) => id),
    lines,
  );
  const at = (id: string): Point => places.get(id) ?? [0, 0];
  const largest = plan.lines.reduce((most, { flow }) => Math.max(most, ...flow.map(Math.abs)), 1);
  const ends = ({ from, to }: Line) => JSON.stringify([from, to].sort());

  const arrows = lines.map((line, index) => {
    const flow = plan.lines[index].flow[month];
    const limit = flow >= 0 ? valueAt(line.maxFlow, month, Infinity) : -valueAt(line.minFlow, month, -Infinity);
    const [source, target] = flow >= 0 ? [line.from, line.to] : [line.to, line.from];
    const parallel = lines.filter((other) => ends(other) === ends(line));
    const bow = BOW * (parallel.indexOf(line) - (parallel.length - 1) / 2) * (source < target ? 1 : -1);
    return arrow(at(source), at(target), bow, Math.abs(flow), limit, 1.5 + (7 * Math.abs(flow)) / largest);
  });
  const nodes = subsystems.map(({ id, name, demand }, index) => {
    const price = `${figure(plan.subsystems[index].marginalCost[month], 2)} R$/MWh`;
    return node(
      at(id),
      name || id,
      demand === undefined ? say("transit", "nó fictício") : hasPrices(plan) ? price : "",
    );
  });
  const attributes = {
    class: "network",
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: "img",
    "aria-label": say("Network", "Rede"),
  };
  return svg("svg", attributes, ...arrows.map(({ path }) => path), ...arrows.map(({ label }) => label), ...nodes);
}

/** On an ellipse, in the order of a walk that takes the least connected neighbour first, so that few lines cross. */
function ring(ids: string[], lines: Line[]): Map<string, Point> {
  const neighbours = new Map(ids.map((id) => [id, [] as string[]]));
  for (const { from, to } of lines) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const byDegree = (a: string, b: string) => (neighbours.get(a)?.length ?? 0) - (neighbours.get(b)?.length ?? 0);
  const places = new Map<string, Point>();
  const visit = (id: string) => {
    if (places.has(id)) return;
    const angle = Math.PI * (0.7 - (2 * places.size) / ids.length);
    places.set(id, [WIDTH / 2 + (WIDTH / 2 - 80) * Math.cos(angle), HEIGHT / 2 + (HEIGHT / 2 - 30) * Math.sin(angle)]);
    for (const next of neighbours.get(id)?.toSorted(byDegree) ?? []) visit(next);
  };
  for (const id of ids.toSorted(byDegree)) visit(id);
  return places;
}

function arrow([x0, y0]: Point, [x1, y1]: Point, bow: number, flow: number, limit: number, width: number) {
  const angle = Math.atan2(y1 - y0, x1 - x0);
  const [across, down] = [-Math.sin(angle), Math.cos(angle)];
  const [x, y] = [(x0 + x1) / 2 + bow * across, (y0 + y1) / 2 + bow * down];
  const isFull = flow > NEGLIGIBLE && flow >= 0.999 * limit;
  const colour = isFull ? COLOURS.vermilion : flow > NEGLIGIBLE ? COLOURS.blue : COLOURS.grey;
  const d = `M${x0} ${y0} Q${x + bow * across} ${y + bow * down} ${x1} ${y1}`;
  const turn = `translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`;
  const path = svg(
    "g",
    {},
    svg("path", {
      d,
      fill: "none",
      stroke: colour,
      "stroke-width": width,
      "stroke-dasharray": isFull ? "12 4" : "none",
    }),
    flow > NEGLIGIBLE && svg("path", { d: "M-10 -11 L14 0 L-10 11 Z", fill: colour, transform: turn }),
  );
  const text = limit < UNLIMITED ? `${figure(flow)} / ${figure(limit)}` : figure(flow);
  const side = down > 0 ? -1 : 1;
  return { path, label: svg("text", { class: "flow", x: x + 64 * side * across, y: y + 26 * side * down }, text) };
}

function node([x, y]: Point, name: string, detail: string): SVGElement {
  const { width, height, letters } = NODE;
  return svg(
    "g",
    { transform: `translate(${x} ${y})` },
    svg("title", {}, name),
    svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: 8, fill: "#f4f7f9", stroke: COLOURS.grey }),
    svg(
      "text",
      { y: detail ? -9 : 0, "font-weight": 600 },
      name.length > letters ? `${name.slice(0, letters - 1)}…` : name,
    ),
    svg("text", { y: 10 }, detail),
  );
}
