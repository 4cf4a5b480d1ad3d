// biome-ignore-all lint/suspicious/noControlCharactersInRegex: binary signatures are made of them
import type { FileSet } from "./file-set.js";

const AS_WORKBOOK = "open it in a spreadsheet program and save it as .xlsx";
const AS_TABLE = "copy its figures into a spreadsheet, and save that as .xlsx";
const UNPACK = "unpack it and give what it holds";

/** Matched against a file's first bytes, read as Latin-1. */
const SIGNATURES: [RegExp, string][] = [
  [/^\s*%PDF-/, `is a PDF document; ${AS_TABLE}`],
  [/^\{\\rtf/, `is an RTF document; ${AS_TABLE}`],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP|BM.{4}\0{4})/s, `is an image; ${AS_TABLE}`],
  [/^\x1f\x8b/, `is a gzip archive; ${UNPACK}`],
  [/^Rar!\x1a/, `is a RAR archive; ${UNPACK}`],
  [/^7z\xbc\xaf/, `is a 7-Zip archive; ${UNPACK}`],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)/, `is compressed with bzip2, xz or Zstandard; ${UNPACK}`],
  [/^.{257}ustar[\0 ]/s, `is a tar archive; ${UNPACK}`],
  [/^SQLite format 3\0/, "is an SQLite database; export the table as CSV"],
  [/^.{4}Standard (Jet|ACE) DB/s, "is an Access database; export the table as CSV"],
  [/^(ARROW1\0|FEA1)/, "is an Arrow or Feather file; save it as Parquet or CSV"],
  [/^(\x89HDF|CDF[\x01\x02\x05])/, "is an HDF5 or NetCDF file; save the table as Parquet or CSV"],
  [/^\x80[\x04\x05]\x95/, "is a Python pickle; save the table as Parquet or CSV"],
  [/^PARE.*\0/s, "is an encrypted Parquet file; save it without encryption"],
  [/^\t[\0\x02\x04\x08][\x04\x06\x08\x10]\0/, `is a worksheet of Excel 4 or earlier; ${AS_WORKBOOK}`],
];

/** Matched against a text's opening. */
const OPENINGS: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, "is a Git LFS pointer, not the file that it stands for; fetch that with git lfs pull"],
  [
    /^(?!.*<(\w+:)?Workbook\s)(<.*)?<(!doctype html|html|table[\s>])|^MIME-Version:/is,
    `is a web page (HTML); if it shows the table, ${AS_WORKBOOK}`,
  ],
  [/^<.*schemas-microsoft-com:office:spreadsheet/s, `is an Excel 2003 XML spreadsheet; ${AS_WORKBOOK}`],
  [/^<.*<office:document/s, `is a flat OpenDocument file; ${AS_WORKBOOK}`],
  [/^<\?xml/, `is an XML document; ${AS_TABLE}`],
];

/** By the name of a part of a zip, or of a stream of an OLE compound file. */
const PARTS: [RegExp, string][] = [
  [/^xl\/workbook\.bin$/, `is a binary Excel workbook (.xlsb); ${AS_WORKBOOK}`],
  [/^Index\/Document\.iwa$/, "is an Apple Numbers, Pages or Keynote document; export it to Excel (.xlsx)"],
  [/^(word\/document\.xml|WordDocument)$/, `is a Word document; ${AS_TABLE}`],
  [/^(ppt\/presentation\.xml|PowerPoint Document)$/, `is a PowerPoint presentation; ${AS_TABLE}`],
  [/^EncryptedPackage$/, "is an Office file with a password; save it without one"],
  [/^__properties_version1\.0$/, "is an Outlook message; save its attachment and give that"],
];

const opening = (bytes: Uint8Array) => Buffer.from(bytes.subarray(0, 2048)).toString("latin1");
/** ASCII reads the same, whichever Unicode encoding the file has. */
const openingText = (bytes: Uint8Array) =>
  opening(bytes)
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, "")
    .trimStart();

/** The binary format that a file's first bytes announce, whatever it is called. An .xls workbook is an OLE compound file. */
export function containerOf(bytes: Uint8Array): "zip" | "ole" | "parquet" | undefined {
  const start = opening(bytes);
  if (/^PK(\x03\x04|\x05\x06|\x07\x08|00PK)/.test(start)) return "zip";
  if (start.startsWith("\xd0\xcf\x11\xe0")) return "ole";
  return /^PAR1[\0-\x1f]/.test(start) ? "parquet" : undefined;
}

/** The kind of workbook that a zip's files make up, if any. */
export function workbookIn(files: FileSet): "xlsx" | "ods" | undefined {
  if (files.has("xl/workbook.xml")) return "xlsx";
  return openDocumentType(files)?.startsWith("spreadsheet") ? "ods" : undefined;
}

/** What a file is and what to do with it, if it is of a known kind that no reader takes. */
export function foreignKind(bytes: Uint8Array): string | undefined {
  const [start, text] = [opening(bytes), openingText(bytes)];
  return (SIGNATURES.find(([mark]) => mark.test(start)) ?? OPENINGS.find(([mark]) => mark.test(text)))?.[1];
}

export function opensAsJson(bytes: Uint8Array): boolean {
  return /^[[\s]*\{\s*"/.test(openingText(bytes));
}

/** The same, for a document made of parts. */
export function foreignKindOfParts(names: readonly string[]): string | undefined {
  return PARTS.find(([part]) => names.some((name) => part.test(name)))?.[1];
}

/** The same, for a zip that is no workbook. */
export function foreignKindOfZip(files: FileSet): string | undefined {
  if (openDocumentType(files)) return `is an OpenDocument file, but not a spreadsheet; ${AS_TABLE}`;
  return foreignKindOfParts([...files.keys()]);
}

function openDocumentType(files: FileSet): string | undefined {
  const declaration = files.get("mimetype") ?? files.get("META-INF/manifest.xml");
  return declaration && /application\/vnd\.oasis\.opendocument\.(\w+)/.exec(opening(declaration))?.[1];
}
