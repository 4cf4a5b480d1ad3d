import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { unzip } from "../../../lib/formats/files/archive.js";
import { readFolder } from "../../../lib/formats/files/file-set.js";
import { loadCase } from "../../../lib/formats/loading/load-case.js";
import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { scratchFolder } from "../../support/scratch-folder.js";
import { arquivos, conft, dger, fileSetOf, importSmall, smallDeck, titled } from "./small-deck.js";

const zipOf = (files, folder = "") =>
  zipSync(Object.fromEntries([...fileSetOf(files)].map(([name, bytes]) => [folder + name, bytes])));
const importZip = async (zip, options = {}) => importDeck(await unzip(zip, "deck.zip"), options).case;

test.each([
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["padded rows", (text) => text.replaceAll("\n", `${" ".repeat(40)}\n`)],
  ["no last line end", (text) => text.replace(/\n$/, "")],
  ["a DOS end of file", (text) => `${text}\x1A`],
  ["a byte-order mark", (text) => `\xEF\xBB\xBF${text}`],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
])("a deck reads the same with %s", (_, save) => {
  const texts = Object.entries(smallDeck()).filter(([, content]) => typeof content === "string");
  const saved = Object.fromEntries(texts.map(([name, text]) => [name, save(text)]));
  expect(importSmall(saved).case).toEqual(importSmall().case);
});

test("accents read the same in Latin-1 and in UTF-8, whether columns count bytes or letters", () => {
  const asUtf8 = (text) => Buffer.from(text).toString("latin1");
  const row = conft(1, "SÃO JOSÉ", 1, "EX");
  for (const saved of [row, asUtf8(row), conft(1, asUtf8("SÃO JOSÉ"), 1, "EX")]) {
    expect(
      importSmall({ "conft.dat": titled(2, saved, conft(2, "CHAMA", 2, "EE")) }).case.thermalPlants?.[0].name,
    ).toBe("SÃO JOSÉ");
  }
});

test("files are found through the index, in any letter case", () => {
  const renamed = { "arquivos.dat": arquivos({ 6: "Term1.d34" }), "term.dat": undefined };
  expect(importSmall({ ...renamed, "TERM1.D34": smallDeck()["term.dat"] }).case).toEqual(importSmall().case);
});

const decomp = { "caso.dat": "rv0\n", rv0: "dadger.rv0\n", "DADGER.RV0": "TE  PMO\n", "hidr.dat": "" };

test.each([
  ["a DECOMP deck", decomp],
  ["a DESSEM deck", { "dessem.arq": "", "entdados.dat": "", "dadger.rv2": "" }],
  ["a SUISHI deck", { "caso.dat": "arquivos.eas\n", "arquivos.eas": "", "dger.eas": "" }],
  ["an SDDP case", { "sddp.dat": "", "chidrose.dat": "" }],
  ["a GEVAZP deck", { "caso.dat": "arquivos.dat\n", "arquivos.dat": "", "gevazp.dat": "" }],
  ["an ANAREDE power flow case", { "pesada.PWF": "" }],
])("%s is named for what it is", async (what, files) => {
  const refusal = new RegExp(`this is ${what}, .* a NEWAVE deck is needed`);
  expect(() => importDeck(fileSetOf(files), {})).toThrow(refusal);
  await expect(importZip(zipOf({ "week1.zip": zipOf(files, "deck/") }))).rejects.toThrow(refusal);
});

test("one file of another model is named too", async () => {
  await expect(loadCase({ name: "in/dadger.rv0", bytes: Buffer.from("TE  PMO") })).rejects.toThrow("a DECOMP deck");
});

test("a NEWAVE deck is read with another model's files beside it or in its folder", async () => {
  const expected = importSmall().case;
  expect(await importZip(zipOf({ "DC.zip": zipOf(decomp), "NW.zip": zipOf(smallDeck()) }))).toEqual(expected);
  expect(importSmall({ "dadger.rv0": "" }).case).toEqual(expected);
});

test("a deck is found in a subfolder, in a zip of zips, and on disk", async () => {
  const expected = importSmall().case;
  expect(await importZip(zipOf(smallDeck(), "NW/deck/"))).toEqual(expected);
  expect(await importZip(zipOf({ "in.ZIP": zipOf(smallDeck()), "__MACOSX/._in.ZIP": "x" }))).toEqual(expected);
  const folder = scratchFolder();
  mkdirSync(join(folder, "deck"));
  symlinkSync(folder, join(folder, "loop"));
  for (const [name, bytes] of fileSetOf(smallDeck())) writeFileSync(join(folder, "deck", name.toUpperCase()), bytes);
  expect(importDeck(await readFolder(folder), {}).case).toEqual(expected);
});

test("of several decks, one must be chosen", async () => {
  const second = { ...smallDeck(), "dger.dat": dger({ 26: "  8.0" }) };
  const zip = zipOf({ "first.zip": zipOf(smallDeck()), "second.zip": zipOf(second) });
  await expect(importZip(zip)).rejects.toThrow(/2 decks.*first.zip, second.zip/);
  await expect(importZip(zip, { deck: "third" })).rejects.toThrow(/none is named "third"/);
  expect((await importZip(zip, { deck: "second" })).annualDiscountRate).toBe(0.08);
});

/** A zip of one file, with a field of its directory entry changed. */
function withField(offset, value) {
  const zip = Buffer.from(zipOf({ "a.dat": "x".repeat(100_000) }));
  zip.writeUInt32LE(value, zip.indexOf("PK\x01\x02") + offset);
  return zip;
}

test.each([
  ["too large", withField(24, 2 ** 30), /limit of 256 MiB/],
  ["larger than it declares", withField(24, 10), /a.dat: .*too many bytes/],
  ["corrupt", withField(16, 1), /a.dat: .*checksum/],
  ["cut short", zipOf(smallDeck()).subarray(0, 500), /damaged/],
  ["reaching outside its folder", zipOf({ "../a.dat": "x" }), /invalid relative path/],
  ["nested too deep", [1, 2, 3].reduce((inner) => zipOf({ "a.zip": inner }), zipOf({})), /nested deeper/],
])("an archive that is %s is refused", async (_, zip, message) => {
  await expect(unzip(zip, "deck.zip")).rejects.toThrow(message);
});
