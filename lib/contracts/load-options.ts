import { InputError } from "../case/input-error.js";
import type { LoadOptions, Notes } from "../formats/loading/options.js";
import type { NamedBytes } from "../formats/tables/sheet.js";
import {
  InflowKind,
  type LoadOptions as LoadOptionsMessage,
  type Notes as NotesMessage,
} from "./generated/jusante/v1/ingestion.js";
import { PART_BYTES, TABLE_MEBIBYTES } from "./parts.js";

const INFLOW_KINDS = { natural: InflowKind.NATURAL, incremental: InflowKind.INCREMENTAL } as const;

export function loadOptionsToMessage(options: LoadOptions<NamedBytes>): LoadOptionsMessage {
  const { months, levelMonths, physicalOnly = false, inflowYear, finalStorage, deck, inflowKind } = options;
  const [inflows, volumes, demand] = [options.inflows, options.volumes, options.demand].map(
    (table) => table && { fileName: table.name, content: Buffer.from(table.bytes) },
  );
  if (
    [inflows, volumes, demand].reduce((sum, table) => sum + (table?.content.length ?? 0), 0) >
    TABLE_MEBIBYTES * PART_BYTES
  ) {
    throw new InputError([{ place: "tables", cause: `together they are over the limit of ${TABLE_MEBIBYTES} MiB` }]);
  }
  return {
    months,
    levelMonths,
    physicalOnly,
    deck,
    inflowYear: inflowYear?.toString(),
    finalStorage: finalStorage?.toString(),
    inflowKind: inflowKind ? INFLOW_KINDS[inflowKind] : InflowKind.UNSPECIFIED,
    inflows,
    volumes,
    demand,
  };
}

/** Text that is neither the option's word nor a number becomes NaN, for the options' own check to refuse. */
export function loadOptionsFromMessage(message: LoadOptionsMessage | undefined): LoadOptions<NamedBytes> {
  if (!message) return {};
  const { months, levelMonths, physicalOnly, deck, inflowYear, finalStorage } = message;
  const numberOf = (text?: string) =>
    text === undefined ? undefined : /^\d+(\.\d+)?(e-\d+)?$/.test(text) ? Number(text) : Number.NaN;
  const inflowKind = (["natural", "incremental"] as const).find((kind) => INFLOW_KINDS[kind] === message.inflowKind);
  if (!inflowKind && message.inflowKind !== InflowKind.UNSPECIFIED) {
    throw new InputError([{ place: "inflow kind", cause: "is not one that this server knows" }]);
  }
  const [inflows, volumes, demand] = [message.inflows, message.volumes, message.demand].map(
    (table) => table && { name: table.fileName || "table", bytes: table.content },
  );
  return {
    months,
    levelMonths,
    physicalOnly: physicalOnly || undefined,
    deck,
    inflowYear: inflowYear === "mean" ? inflowYear : numberOf(inflowYear),
    finalStorage: finalStorage === "initial" ? finalStorage : numberOf(finalStorage),
    inflowKind,
    inflows,
    volumes,
    demand,
  };
}

export function notesToMessage({ brief = [], ...notes }: Notes): NotesMessage {
  return { ...notes, brief };
}

export function notesFromMessage(message: NotesMessage | undefined): Notes {
  const { summary = [], leftOut = [], warnings = [], brief = [] } = message ?? {};
  return { summary, leftOut, warnings, ...(brief.length > 0 && { brief }) };
}
