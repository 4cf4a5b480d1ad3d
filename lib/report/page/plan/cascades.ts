import type { HydroPlant } from "../../../case/case.js";
import { COLOURS } from "../charts.js";
import { html, svg } from "../elements.js";

const [COLUMN, LANE] = [86, 46];
const LETTERS = 11;

interface Site {
  readonly index: number;
  /** Plants between this one and the river's last. */
  readonly depth: number;
  readonly lane: number;
  readonly below?: Site;
}

/** Every river, largest first, flowing from left to right. Each plant is a button that carries its position. */
export function cascadeDrawings(plants: readonly HydroPlant[], choose: (index: number) => void): HTMLElement {
  const feeding = (id: string | undefined) =>
    plants.flatMap((plant, index) => (plant.downstream === id ? [index] : []));
  const upstream = plants.map(({ id }) => feeding(id));
  const length = (index: number): number => 1 + Math.max(0, ...upstream[index].map(length));

  const rivers = feeding(undefined).map((last) => {
    const sites: Site[] = [];
    /** The longest branch goes straight on, and each other takes the first lane that is free from its mouth up. */
    const place = (index: number, depth: number, lane: number, below?: Site) => {
      const site = { index, depth, lane, below };
      sites.push(site);
      for (const [rank, above] of upstream[index].toSorted((a, b) => length(b) - length(a)).entries()) {
        const taken = sites.filter((other) => other.depth > depth && other.depth <= depth + length(above) + 1);
        place(above, depth + 1, rank === 0 ? lane : 1 + Math.max(lane, ...taken.map((other) => other.lane)), site);
      }
    };
    place(last, 0, 0);
    return sites;
  });
  rivers.sort((a, b) => b.length - a.length);
  return html("div", { class: "cascades" }, ...rivers.map((sites) => river(plants, sites, choose)));
}

function river(plants: readonly HydroPlant[], sites: Site[], choose: (index: number) => void): SVGElement {
  const width = COLUMN * (1 + Math.max(...sites.map(({ depth }) => depth)));
  const height = LANE * (1 + Math.max(...sites.map(({ lane }) => lane)));
  const x = ({ depth }: Site) => width - COLUMN * (depth + 0.5);
  const y = ({ lane }: Site) => LANE * lane + 10;
  const reach = (site: Site) =>
    site.below ? `M${x(site)} ${y(site)} h${COLUMN / 2} V${y(site.below)} H${x(site.below)}` : "";
  const marks = sites.map((site) => {
    const { id, name, minVolume, maxVolume } = plants[site.index];
    const isReservoir = Math.max(...[maxVolume].flat()) > Math.min(...[minVolume].flat());
    const mark = svg(
      "g",
      {
        class: "plant",
        role: "button",
        tabindex: -1,
        "data-index": site.index,
        transform: `translate(${x(site)} ${y(site)})`,
      },
      svg("title", {}, name || id),
      isReservoir
        ? svg("path", { d: "M-8 0 L7 -8 V8 Z", fill: COLOURS.blue })
        : svg("circle", { r: 5, fill: "white", stroke: COLOURS.blue, "stroke-width": 2 }),
      ...wrapped(name || id).map((line, row) => svg("text", { y: 19 + 11 * row, "text-anchor": "middle" }, line)),
    );
    mark.addEventListener("click", () => choose(site.index));
    return mark;
  });
  const water = svg("path", { d: sites.map(reach).join(""), fill: "none", stroke: COLOURS.sky, "stroke-width": 2 });
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, water, ...marks);
}

/** At most two short lines. */
function wrapped(name: string): string[] {
  if (name.length <= LETTERS) return [name];
  const space = name.lastIndexOf(" ", LETTERS);
  const cut = space > 0 ? space : name.indexOf(" ");
  const lines = cut > 0 ? [name.slice(0, cut), name.slice(cut + 1)] : [name];
  return lines.map((line) => (line.length > LETTERS + 1 ? `${line.slice(0, LETTERS)}…` : line));
}
