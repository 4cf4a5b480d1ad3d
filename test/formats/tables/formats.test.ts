import { gzipSync } from "node:zlib";
import { CFB, read, utils, write } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/case/input-error.js";
import { loadCase } from "../../../lib/formats/loading/load-case.js";
import { monthReader } from "../../../lib/formats/tables/months.js";
import { readSheets } from "../../../lib/formats/tables/read-sheets.js";
import { caseToSheets } from "../../../lib/formats/workbook/case-to-sheets.js";
import { sheetsToXlsx } from "../../../lib/formats/workbook/write-workbook.js";
import { csv, river, updated } from "../../support/tables.js";

const texts = ({ rows }) => rows.map((row) => row.map(({ text }) => text).join("|"));
const firstSheet = async (file) => (await readSheets(file))[0];
const zipOf = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)])));
const date = (serial) => ({ t: "n", v: serial, z: "yyyy\\-mm\\-dd" });

function workbook(bookType, rows, { merges = [], Workbook = undefined, ...layout } = {}) {
  const sheet = Object.assign(utils.aoa_to_sheet(rows), { "!merges": merges.map(utils.decode_range) }, layout);
  const book = {
    SheetNames: ["A & B", "other"],
    Sheets: { "A & B": sheet, other: utils.aoa_to_sheet([[1]]) },
    Workbook,
  };
  return csv(write(book, { bookType, type: "buffer" }), `t.${bookType}`);
}

function compound(name, stream = Buffer.from("x")) {
  const file = CFB.utils.cfb_new();
  CFB.utils.cfb_add(file, name, stream);
  return CFB.write(file, { type: "buffer" });
}

function edited({ name, bytes }, path, from, to) {
  const parts = unzipSync(bytes);
  expect(strFromU8(parts[path])).toMatch(from);
  return { name, bytes: zipSync({ ...parts, [path]: strToU8(strFromU8(parts[path]).replace(from, to)) }) };
}

const ods = (rows, table = "") =>
  edited(
    workbook("ods", [[1]]),
    "content.xml",
    /<\/office:automatic-styles>.*<\/table:table>/s,
    `<style:style style:name="off" style:family="table"><style:table-properties table:display="false"/></style:style>
    </office:automatic-styles><office:body><office:spreadsheet><table:table table:name="s" ${table}>${rows}</table:table>`,
  );
const odsRow = (cells, more = "") => `<table:table-row ${more}>${cells}</table:table-row>`;
const odsNumber = (value, more = "") => `<table:table-cell office:value-type="float" office:value="${value}" ${more}/>`;

const parquet = (columnData, options = {}) => csv(parquetWriteBuffer({ columnData, ...options }), "t.parquet");
const forecast = (options) =>
  parquet(
    [
      { name: "plant", data: ["furnas", "furnas"] },
      { name: "month", data: [new Date("2008-11-01"), new Date("2008-12-01")] },
      { name: "inflow", data: [700.1, 800], type: "FLOAT" },
    ],
    options,
  );

describe.each(["xlsx", "xls", "ods"])("a workbook saved as %s", (type) => {
  it("gives text, numbers, dates, percentages and their places", async () => {
    const sheet = await firstSheet(
      workbook(type, [[], ["Água", 1234.5678, date(39934), { t: "n", v: 0.555, z: "0%" }]]),
    );
    expect(texts(sheet)).toEqual(["Água|1234.5678|2009-05-01|55.5%"]);
    expect(sheet.rows[0][1].place).toBe(`t.${type}, sheet A & B, row 2, column B`);
    expect(sheet.isHidden ?? sheet.warnings).toBeUndefined();
  });

  it("gives a merged value to all that it spans, but a title, a heading or a footnote once", async () => {
    const rows = [
      ["Title"],
      ["id", "min", "max", "cost"],
      [null, "MW"],
      ["a", 1, 100, 5],
      ["b", 2],
      ["c", "none"],
      ["Note"],
    ];
    const merges = ["A1:D1", "A2:A3", "C4:C5", "B6:C6", "A7:D8"];
    expect(texts(await firstSheet(workbook(type, rows, { merges })))).toEqual([
      "Title|||",
      "id|min|max|cost",
      "|MW||",
      "a|1|100|5",
      "b|2|100|",
      "c|none|none|",
      "Note|||",
    ]);
  });

  it("counts days from 1904 where it says so, with or without a date's format", async () => {
    const file = workbook(type, [[date(38472), 38472]], { Workbook: { WBProps: { date1904: true } } });
    const [cells] = (await firstSheet(file)).rows;
    expect(cells.map(monthReader(cells))).toEqual(["2009-05", "2009-05"]);
  });

  it("shows the time of a date just before midnight, which is refused as a month", async () => {
    const { rows, warnings } = await firstSheet(workbook(type, [[date(39934 - 30 / 86400)]]));
    expect(warnings[0]).toMatch(/row 1, column A: 2009-04-30 23:59:(30|29).* is shortly before midnight/);
    expect(() => monthReader(rows[0])(rows[0][0])).toThrow("the end of 2009-04, or the start of 2009-05");
  });

  it("is read as a case", async () => {
    const original = csv(await sheetsToXlsx(caseToSheets(river(), {})));
    const book = read(original.bytes, { cellNF: true });
    expect((await loadCase(csv(write(book, { bookType: type, type: "buffer" }), "case"))).case).toEqual(
      (await loadCase(original)).case,
    );
  });

  it("is refused when cut short", async () => {
    const { bytes } = workbook(type, [["a", 1]]);
    await expect(readSheets(csv(bytes.subarray(0, bytes.length / 2)))).rejects.toThrow(InputError);
  });
});

describe("what a workbook hides", () => {
  it.each(["xlsx", "xls"])("marks a hidden sheet of an %s file", async (type) => {
    const sheets = await readSheets(workbook(type, [[1]], { Workbook: { Sheets: [{ Hidden: 2 }, { Hidden: 0 }] } }));
    expect(sheets.map(({ isHidden }) => isHidden)).toEqual([true, undefined]);
  });

  it("reads hidden rows and columns, and warns of those that hold something", async () => {
    const hidden = { hidden: true };
    const layout = { "!rows": [{}, hidden, hidden], "!cols": [{}, hidden, hidden] };
    const sheet = await firstSheet(
      workbook(
        "xlsx",
        [
          [1, 2],
          [3, 4],
        ],
        layout,
      ),
    );
    expect(texts(sheet)).toEqual(["1|2", "3|4"]);
    expect(sheet.warnings.join()).toMatch(/row 2 is hidden.*column B is hidden/);
  });

  it("finds a hidden row in an .xls file", async () => {
    const stream = Buffer.from(
      CFB.find(CFB.read(workbook("xls", [[1], [2]], { Workbook: { Views: [{}] } }).bytes), "Workbook").content,
    );
    // The library writes no record of a row, so one takes the place of the sheet's record of its window.
    const window = stream.indexOf(Buffer.from([0x3e, 2, 18, 0]));
    stream.fill(0, window + 4, window + 22).set([8, 2, 18, 0, 1], window);
    stream[window + 16] = 0x20;
    const sheet = await firstSheet(csv(compound("Workbook", stream)));
    expect([texts(sheet), sheet.warnings]).toEqual([["1", "2"], [expect.stringContaining("row 2 is hidden")]]);
  });

  it("finds the same in an .ods file", async () => {
    const filtered = odsRow(odsNumber(7), 'table:visibility="filter" table:number-rows-repeated="2"');
    const rows = `<table:table-column table:visibility="collapse"/><table:table-row/>${filtered}`;
    const sheet = await firstSheet(ods(rows, 'table:style-name="off"'));
    expect([sheet.isHidden, texts(sheet)]).toEqual([true, ["7", "7"]]);
    expect(sheet.warnings.join()).toMatch(/rows 2, 3 are hidden.*column A is hidden/);
  });
});

describe("dates", () => {
  it.each([
    ['date1904="true"/>', "2009-05-01"],
    ["date1904 = '1' /><x15:workbookPr xmlns:x15='x' chartTrackingRefBase='1'/>", "2009-05-01"],
    ['date1904="false"/>', "2005-04-30"],
  ])("follow %s", async (mark, day) => {
    const file = edited(
      workbook("xlsx", [[date(38472)]]),
      "xl/workbook.xml",
      /<workbookPr[^>]*>/,
      `<workbookPr ${mark}`,
    );
    expect(texts(await firstSheet(file))).toEqual([day]);
  });

  const months = async (...dates) => {
    const cells = (await firstSheet(csv(dates.join("\n")))).rows.flat();
    return cells.map(monthReader(cells)).join();
  };

  it.each(["2009-04-30 23:59:30", "30/04/2009 21:00", "2009-04-30T23:59:59.999Z"])("refuse %s", async (text) => {
    await expect(months(text)).rejects.toThrow("start of 2009-05 saved early");
  });

  it("keep a late time that can only be of its own month", async () => {
    expect(await months("2009-04-30 23:59:59", "2009-05-31 23:59:59")).toBe("2009-04,2009-05");
    expect(await months("2009-04-30 12:00", "2009-04-30 23:00", "2009-05-30 23:59:30")).toBe("2009-04,2009-04,2009-05");
    await expect(months("2009-04-01", "2009-04-30 23:59:59")).rejects.toThrow("ambiguous");
  });
});

describe("an .ods file", () => {
  it("may repeat empty cells to the sheet's end, but not filled ones", async () => {
    const [wide, tall] = ['table:number-columns-repeated="16000"', 'table:number-rows-repeated="1000000"'];
    const empty = odsRow(`<table:table-cell ${wide}></table:table-cell>`, tall);
    expect(texts(await firstSheet(ods(odsRow(odsNumber(1)) + empty)))).toEqual(["1"]);
    await expect(readSheets(ods(odsRow(odsNumber(1, wide), tall)))).rejects.toThrow("more than 5,000,000 cells");
  });

  it("shows a formula that failed or was never calculated", async () => {
    const failed = odsNumber(0).replace("/>", "><text:p>#DIV/0!</text:p></table:table-cell>");
    const sheet = await firstSheet(ods(odsRow(`${failed}<table:table-cell table:formula="of:=1"/>`)));
    expect(texts(sheet)).toEqual(["#DIV/0!|#FORMULA NOT CALCULATED"]);
  });
});

describe("a Parquet file", () => {
  it("updates a case", async () => {
    const result = await updated({ inflows: forecast(), inflowKind: "incremental" });
    expect(result.case.hydroPlants[0].inflow).toEqual([700.1, 800, 140]);
  });

  it("gives long integers, decimals and days as meant, and NaN as empty", async () => {
    const schema = [
      { name: "root", num_children: 4 },
      { name: "code", type: "INT64" },
      { name: "flow", type: "INT32", logical_type: { type: "DECIMAL", scale: 2, precision: 9 } },
      { name: "day", type: "INT32", logical_type: { type: "DATE" } },
      { name: "gap", type: "DOUBLE" },
    ].map((column) => ({ repetition_type: "REQUIRED", ...column }));
    const columns = Object.entries({ code: 6n, flow: 12345, day: 14365, gap: Number.NaN });
    const file = parquet(
      columns.map(([name, value]) => ({ name, data: [value] })),
      { schema },
    );
    expect(texts(await firstSheet(file))).toEqual(["code|flow|day|gap", "6|123.45|2009-05-01|"]);
  });

  it("is refused if it declares too many cells, or is cut short", async () => {
    const bytes = forecast().bytes;
    await expect(readSheets(csv(bytes.subarray(0, -9)))).rejects.toThrow(
      "not a sound Parquet file: its end is missing",
    );
    // The footer's count of rows, 2, comes just before its list of row groups. It becomes 2²⁷.
    const at = bytes.lastIndexOf(Buffer.from([0x16, 4, 0x19, 0x1c])) + 1;
    const huge = Buffer.concat([bytes.subarray(0, at), Buffer.from([128, 128, 128, 128, 1]), bytes.subarray(at + 1)]);
    huge.writeUInt32LE(huge.readUInt32LE(huge.length - 8) + 4, huge.length - 8);
    await expect(readSheets(csv(huge))).rejects.toThrow("more than 5,000,000 cells");
  });

  it("is refused if a run of values is longer than its page", async () => {
    const data = Array.from({ length: 40 }, (_, row) => (row % 7 ? row : null));
    const { bytes } = parquet([{ name: "inflow", data }], { codec: "UNCOMPRESSED" });
    bytes.set([0xfe, 0xff, 0xff, 0xff, 0x07], bytes.indexOf(Buffer.from([0x0b, 0x7e, 0xbf])));
    await expect(readSheets(csv(bytes))).rejects.toThrow("a page holds more values than it declares");
  });

  it("answers any one-byte damage with a table or a refusal", async () => {
    const { bytes } = forecast({ codec: "UNCOMPRESSED" });
    let refusals = 0;
    for (let at = 0; at < bytes.length; at++) {
      await readSheets(csv(bytes.with(at, 0xff - bytes[at]))).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
        refusals++;
      });
    }
    expect(refusals).toBeGreaterThan(100);
  });
});

describe("a file of another kind", () => {
  it.each([
    ["a PDF document", "%PDF-1.7\n1 0 obj"],
    ["an image", [0x89, 0x50, 0x4e, 0x47, 13, 10]],
    ["a gzip archive", gzipSync("plant,inflow")],
    ["a web page", "\uFEFF <html><table><tr><td>1,2</td></tr></table>"],
    ["a web page", Buffer.from("\uFEFF<table border=1>", "utf16le")],
    ["an Excel 2003 XML spreadsheet", workbook("xlml", [[1]]).bytes],
    ["a binary Excel workbook (.xlsb)", workbook("xlsb", [[1]]).bytes],
    ["an Apple Numbers", zipOf({ "Index/Document.iwa": "" })],
    ["a Word document", zipOf({ "word/document.xml": "" })],
    ["a Word document", compound("WordDocument")],
    ["an Office file with a password", compound("EncryptedPackage")],
    ["an OpenDocument file, but not", zipOf({ mimetype: "application/vnd.oasis.opendocument.text" })],
  ])("is called %s, as a table and as a case", async (kind, content) => {
    for (const open of [readSheets, loadCase]) await expect(open(csv(content, "f.xls"))).rejects.toThrow(`is ${kind}`);
  });

  it("is told from a case or a table when it is ours", async () => {
    const plan = csv('{ "status": "optimal", "cost": 1 }');
    await expect(loadCase(plan)).rejects.toThrow("is a saved plan, not a case");
    await expect(loadCase(csv('{ "kind": "hedge" }'))).rejects.toThrow("is a saved hedge, not a case");
    await expect(loadCase(forecast())).rejects.toThrow("is a Parquet table, not a case");
    await expect(readSheets(plan)).rejects.toThrow("is a JSON file");
  });
});
