import type { CompressionCodec, FileMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { compressors } from "hyparquet-compressors";
import { checkUnpackedSize } from "../../files/archive.js";
import { checkCellCount } from "../sheet.js";

/** Writers may pad a page's last run to a whole block. */
const PADDING = 1024;

/** The library allocates what each page declares, so the pages must agree with the totals that were checked. */
export function checkPages(
  place: string,
  file: ArrayBuffer,
  { row_groups: groups, num_rows, schema }: FileMetaData,
): void {
  const view = new DataView(file);
  let [rows, unpacked] = [0n, 0];
  for (const group of groups) {
    rows += group.num_rows;
    if (group.num_rows < 0n || rows > num_rows) throw new Error("it holds more rows than it declares");
    const isWhole = schema.slice(1).every(({ name }, at) => group.columns[at]?.meta_data?.path_in_schema[0] === name);
    if (!isWhole || group.columns.length !== schema.length - 1)
      throw new Error("its columns are not those that it declares");
    for (const [column, { meta_data: chunk }] of group.columns.entries()) {
      const isOptional = schema[column + 1].repetition_type !== "REQUIRED";
      const reader = { view, offset: Number(chunk?.dictionary_page_offset || chunk?.data_page_offset) };
      const end = reader.offset + Number(chunk?.total_compressed_size);
      let values = 0;
      while (reader.offset < end) {
        const page = parquetHeader(reader);
        const count = (page.data_page_header ?? page.data_page_header_v2)?.num_values ?? 0;
        const sizes = [count, page.compressed_page_size, page.uncompressed_page_size];
        if (!sizes.every((size) => size >= 0)) throw new Error("a page has an impossible size");
        checkCellCount(place, page.dictionary_page_header?.num_values ?? 0);
        values += count;
        unpacked += page.uncompressed_page_size;
        checkUnpackedSize(place, unpacked);
        checkRuns(
          page,
          new Uint8Array(file, reader.offset, page.compressed_page_size),
          chunk?.codec ?? "UNCOMPRESSED",
          isOptional,
        );
        reader.offset += page.compressed_page_size;
      }
      if (values !== Number(group.num_rows)) throw new Error("a column does not hold the rows that it declares");
    }
  }
}

/** A page repeats values in runs, both for which are present and for a dictionary's entries. One run may claim billions. */
function checkRuns(
  page: ReturnType<typeof parquetHeader>,
  stored: Uint8Array,
  codec: CompressionCodec,
  isOptional: boolean,
): void {
  const { data_page_header: first, data_page_header_v2: second } = page;
  const header = first ?? second;
  if (!header) return;
  const walk = (bytes: Uint8Array, bitWidth: number) => {
    const reader = { view: viewOf(bytes), offset: 0 };
    for (let seen = 0; seen < header.num_values && reader.offset < bytes.length; ) {
      const run = readVarInt(reader);
      const [isPacked, length] = [run & 1, run >>> 1];
      seen += isPacked ? 8 * length : length;
      reader.offset += isPacked ? length * bitWidth : Math.ceil(bitWidth / 8);
      if (seen > header.num_values + PADDING) throw new Error("a page holds more values than it declares");
    }
  };
  // The second version of a page keeps its levels out of the compression.
  const levels = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
  let values = stored.subarray(levels);
  if (second?.is_compressed !== false)
    values = decompressPage(values, page.uncompressed_page_size - levels, codec, compressors);
  if (isOptional && second) walk(stored.subarray(second.repetition_levels_byte_length), 1);
  if (isOptional && first) {
    walk(values.subarray(4), 1);
    values = values.subarray(4 + viewOf(values).getUint32(0, true));
  }
  if (header.encoding === "RLE") walk(values.subarray(4), 1);
  else if (header.encoding.endsWith("DICTIONARY") && values[0] > 0) walk(values.subarray(1), values[0]);
}

function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}
