import { type Child, table } from "../elements.js";
import { figure, say, signed } from "../words.js";

export function pairRow(title: string, before: number, after: number, decimals = 0): Child[] {
  const show = (value: number) => figure(value, decimals);
  return [title, show(before), show(after), signed(after - before, show)];
}

/** `headers` name the rows and the two sides. */
export function pairTable(headers: string[], rows: Child[][]): Child {
  return rows.length > 0 && table([...headers, say("Change", "Variação")], rows, { shown: 8 });
}
