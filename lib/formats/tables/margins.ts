// What people write around a table's figures: totals and notes.
import { fold } from "./names.js";
import type { Cell } from "./sheet.js";

const SUM = "(grand |sub ?)?(total|totals|totais)( geral)?|somas?|somatorio|sum";
const MEAN = "mean|average|avg|media";
const NOTES =
  "notes?|notas?|comments?|comentarios?|remarks?|obs|observacao|observacoes|anotacao|anotacoes|memo|description|descricao|sources?|fontes?|justificativa";

const ONLY_SUM = new RegExp(`^(${SUM})$`);
const STARTS_AS_SUM = new RegExp(`^(${SUM})( |$)| total$`);
const STARTS_AS_MEAN = new RegExp(`^sin$|^(${MEAN})( |$)`);
const NOTES_HEADING = new RegExp(`^(${NOTES})( |$)| (${NOTES})$`);
const FOOTNOTE = new RegExp(`^(${NOTES}) `);

/** "Total" or the like, and no more. */
export function isBareSum({ text }: Cell): boolean {
  return ONLY_SUM.test(fold(text));
}

/** Also "Total 2025" or "South total". */
export function isSum({ text }: Cell): boolean {
  return STARTS_AS_SUM.test(fold(text));
}

/** A sum or a mean. */
export function isTotal(cell: Cell): boolean {
  return isSum(cell) || STARTS_AS_MEAN.test(fold(cell.text));
}

export function headsNotes({ text }: Cell): boolean {
  return NOTES_HEADING.test(fold(text));
}

export function isFootnote({ text }: Cell): boolean {
  return (
    text.startsWith("*") || FOOTNOTE.test(fold(text)) || /^(values|figures|valores|units?|unidades?) /.test(fold(text))
  );
}
