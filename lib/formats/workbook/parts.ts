// Deficit tiers, terms and each level's series lie inside an element in a case, and have rows of their own in a workbook.
import { entriesOf, listOf, quote } from "../../case/validation/fault.js";
import { refuse } from "../tables/sheet.js";
import { type PartTable, TABLES, TERM_SUBJECT } from "./layout.js";
import type { Draft } from "./read-cells.js";
import { type Row, rowFinder } from "./read-tables.js";

export type Element = { readonly id: string };

/** Each part gets an id made of its owner's and its level or position, such as "south peak". */
export function partsOf(owners: readonly Element[], { field, ownerColumn }: PartTable): Element[] {
  const taken = new Set<string>();
  return owners.flatMap((owner) => {
    const row = (label: string | number, fields: Draft) => {
      let id = `${owner.id} ${label}`;
      while (taken.has(id)) id += "+";
      taken.add(id);
      return { ...fields, id, [ownerColumn]: owner.id, [TERM_SUBJECT]: fields.id };
    };
    return field === "byLevel"
      ? entriesOf(owner, field).map(([level, series]) => row(level, { ...(series as Draft), level }))
      : listOf(owner, field).map((part, index) => row(index + 1, part as Draft));
  });
}

export function attachParts(owners: readonly Row[], parts: readonly Row[], table: PartTable): void {
  const findRow = rowFinder(owners, TABLES[table.owner]);
  for (const row of parts) {
    const { id: _, [table.ownerColumn]: ownerId, [TERM_SUBJECT]: id, level, ...fields } = row.draft;
    if (ownerId === undefined) refuse(row.id, `the ${table.ownerColumn} is missing`);
    const { draft } = findRow(String(ownerId), row.id);
    if (table.field !== "byLevel") {
      draft[table.field] ??= [];
      (draft[table.field] as Draft[]).push(id === undefined ? fields : { ...fields, id });
      continue;
    }
    const earlier = (draft.byLevel ?? {}) as Draft;
    if (typeof level !== "string") refuse(row.id, "the level is missing");
    if (Object.hasOwn(earlier, level))
      refuse(row.id, `${quote(String(ownerId))} has two rows for level ${quote(level)}`);
    draft.byLevel = { ...earlier, [level]: fields };
  }
}
