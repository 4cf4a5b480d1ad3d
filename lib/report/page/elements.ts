import { figure, say } from "./words.js";

/** A string is always text, never markup. */
export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function fill<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes, ...children: Child[]) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes: Attributes, ...children: Child[]) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A part of the page, which its menu lists. */
export function section(id: string, title: string, ...children: Child[]): HTMLElement {
  return html("section", { id }, html("h2", {}, title), ...children);
}

export const note = (text: string) => html("p", { class: "note" }, text);
export const warning = (text: string) => html("p", { class: "warning", role: "alert" }, text);
/** Two to a row where there is room. */
export const grid = (...children: Child[]) => html("div", { class: "grid" }, ...children);

export interface Card {
  readonly label: string;
  readonly value: string;
  readonly detail?: string;
  readonly isAlarming?: boolean;
}

export function cards(...entries: Card[]): HTMLElement {
  const card = ({ label, value, detail = "", isAlarming }: Card) =>
    html(
      "div",
      { class: isAlarming ? "card alarming" : "card" },
      html("span", {}, label),
      html("strong", {}, value),
      html("small", {}, detail),
    );
  return html("div", { class: "cards" }, ...entries.map(card));
}

/** The first `textColumns` hold words and the others figures. Rows past `shown` wait behind a button. */
export function table(headers: string[], rows: Child[][], { textColumns = 1, shown = 12 } = {}): HTMLElement {
  const row = (tag: "th" | "td", cells: Child[]) =>
    html("tr", {}, ...cells.map((cell, column) => html(tag, column < textColumns ? {} : { class: "figure" }, cell)));
  const body = html("tbody", {}, ...rows.slice(0, shown).map((cells) => row("td", cells)));
  const rest = figure(rows.length - shown);
  const more = html("button", { type: "button", class: "more" }, say(`${rest} more`, `Mais ${rest}`));
  more.addEventListener("click", () => {
    for (const cells of rows.slice(shown)) body.append(row("td", cells));
    more.remove();
  });
  const whole = html("table", {}, headers.length > 0 && html("thead", {}, row("th", headers)), body);
  return html("div", { class: "table" }, whole, rows.length > shown && more);
}

/** A labelled list to choose from, and under it what `view` makes of the choice. */
export function chooser(label: string, options: string[], view: (index: number) => Child[]): HTMLElement {
  const select = html("select", {}, ...options.map((option) => html("option", {}, option)));
  const shown = html("div", {}, ...view(0));
  select.addEventListener("change", () => shown.replaceChildren(html("div", {}, ...view(select.selectedIndex))));
  return html("div", {}, html("label", { class: "control" }, label, select), shown);
}
