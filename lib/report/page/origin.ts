import type { Origin } from "../../plan/origin.js";
import { type Child, html, section, table } from "./elements.js";
import { figure, say } from "./words.js";

/** Results that were saved without their origin have no such section. */
export function originSection(origin: Origin | undefined): Child {
  if (!origin) return undefined;
  const { version, source, options, tables, notes } = origin;
  const file = ({ name, sha256 }: NonNullable<Origin["source"]>) =>
    html("span", {}, name, " ", html("code", {}, `SHA-256 ${sha256}`));
  const flags = Object.entries(options).map(([name, value]) => `${name} = ${value}`);
  const rows = [
    ...(source ? [[say("Source", "Fonte"), file(source)]] : []),
    ...tables.map((each) => [`${say("Table", "Tabela")}: ${each.role}`, file(each)]),
    [say("Options", "Opções"), flags.join(" · ") || say("The defaults", "Os valores padrão")],
    [say("Version", "Versão"), `Jusante ${version}`],
  ];
  const { summary, warnings, leftOut, brief = [] } = notes;
  return section(
    "origin",
    say("How it was made", "Como foi feito"),
    table([], rows, { textColumns: 2 }),
    folded(say("Warnings", "Avisos"), warnings, true),
    folded(say("Left out or changed", "Omitido ou alterado"), brief, true),
    folded(say("Left out, in detail", "Omitido, em detalhe"), leftOut, brief.length === 0),
    folded(say("How the input was read", "Como os dados foram lidos"), summary, false),
  );
}

function folded(title: string, lines: readonly string[], isOpen: boolean): Child {
  const list = html("ul", { lang: "en" }, ...lines.map((line) => html("li", {}, line)));
  const heading = html("summary", {}, `${title} (${figure(lines.length)})`);
  return lines.length > 0 && html("details", isOpen ? { open: "" } : {}, heading, list);
}
