import { describe, expect, it } from "vitest";
import { monthReader } from "../../../lib/formats/tables/months.js";
import { finder } from "../../../lib/formats/tables/names.js";
import { numberReader } from "../../../lib/formats/tables/numbers.js";
import { readSheets } from "../../../lib/formats/tables/read-sheets.js";
import { SheetCell } from "../../../lib/formats/tables/sheet.js";
import { csv, xlsx } from "../../support/tables.js";

const cellsOf = (values) => values.map((value, column) => new SheetCell("row 1", column, value));
const read = (reader, values) => cellsOf(values).map(reader(cellsOf(values)));

describe("numbers", () => {
  it.each([
    [
      ["1.234", "5,6"],
      [1234, 5.6],
    ],
    [
      ["1.234", "0.125"],
      [1.234, 0.125],
    ],
    [
      ["1,234", "1,234,567"],
      [1234, 1234567],
    ],
    [
      ["1,234", "1.234,5"],
      [1.234, 1234.5],
    ],
    [
      ["1\u00a0234,5", "−7", "1,5E+03", "12 %"],
      [1234.5, -7, 1500, 0.12],
    ],
  ])("reads %j", (texts, numbers) => expect(read(numberReader, texts)).toEqual(numbers));

  it.each([
    [["1.234", "56"], /column A: "1.234" is ambiguous.*no other number/],
    [["1.234", 5.6], /ambiguous/],
    [["1,234", "5.6", "7,8"], /both decimal marks/],
    ...["1.2.3", "12,34,5", "0x10", "1e999", "-", "NaN", true].map((text) => [[text], /not a number/]),
  ])("refuses %j", (texts, cause) => expect(() => read(numberReader, texts)).toThrow(cause));
});

describe("months", () => {
  it("reads every spelling", () => {
    const forms =
      "2025-02|02/2025|2/2025|fev/25|FEV./2025|Feb-25|fevereiro de 2025|202502|2025-02-01T00:00:00Z|28/02/2025|2/28/25|1-Feb-25|45689";
    for (const form of [...forms.split("|"), new Date("2025-02-01")]) {
      expect(read(monthReader, [form]), String(form)).toEqual(["2025-02"]);
    }
  });

  it("settles the order of day and month from the other dates", () => {
    expect(read(monthReader, ["01/02/2025", "01/03/2025"])).toEqual(["2025-02", "2025-03"]);
    expect(read(monthReader, ["02/01/2025", "03/01/2025"])).toEqual(["2025-02", "2025-03"]);
    expect(() => read(monthReader, ["01/02/2025"])).toThrow(/ambiguous.*2025-02 or 2025-01/);
  });

  it.each(["2025-13", "31/02/2025", "ma/25", "02/03", "2025", "fev"])("refuses %s", (text) => {
    expect(() => read(monthReader, [text])).toThrow("is not a month");
  });
});

describe("names", () => {
  const plants = [
    { id: "a", name: "Três Marias", code: 156 },
    { id: "b", name: "Salto" },
    { id: "c", name: "SALTO" },
  ];
  const find = (text) => finder(plants, "plant")(cellsOf([text])[0]).id;

  it("matches id, code or name", () => {
    expect(["A", 156, "0156", "TRES  MARIAS", "UHE três-marias"].map(find)).toEqual(Array(5).fill("a"));
  });

  it("takes neither a shared name nor a near miss", () => {
    expect(() => find("Salto")).toThrow("use an id: b, c");
    expect(() => find("Tres Maria")).toThrow('did you mean "a"');
  });
});

describe("files", () => {
  const text = "Título, com vírgula\r\n\r\nÁgua;1,5\r\n;\r\nb;2,5\r\n";
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16", Buffer.from(`\uFEFF${text.replaceAll(";", "\t")}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(text, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text, "latin1")],
  ])("reads %s", async (_, bytes) => {
    const [{ rows }] = await readSheets(csv(bytes));
    expect(rows.map((row) => row.map((cell) => cell.text))).toEqual([
      ["Título, com vírgula", ""],
      ["Água", "1,5"],
      ["b", "2,5"],
    ]);
    expect(rows[2][1].place).toBe("t.csv, line 5, column B");
  });

  it("refuses what is not a table", async () => {
    await expect(readSheets(csv('a,b\n"c,d\ne,f'))).rejects.toThrow("line 2: opens a quotation mark");
    await expect(readSheets(csv([0xd0, 0xcf, 0x11, 0xe0]))).rejects.toThrow("not a sound .xls");
    await expect(readSheets(csv((await xlsx({ a: [[1]] })).bytes.subarray(0, 300)))).rejects.toThrow("t.csv");
  });

  it("refuses a small file that spans a huge grid", async () => {
    const corner = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>';
    const workbook = await xlsx({ a: [[1]] }, (xml) => xml.replace("</sheetData>", corner));
    await expect(readSheets(workbook)).rejects.toThrow("spans more than");
    await expect(readSheets(csv(",".repeat(5000) + "\na".repeat(5000)))).rejects.toThrow("spans more than");
  });

  it.each([
    ["plain", (xml) => xml],
    ["prefixed", (xml) => xml.replace(/<\/?(?=\w)/g, "$&x:").replace("xmlns=", "xmlns:x=")],
  ])("does not read a failed formula as an empty cell, in %s XML", async (_, spell) => {
    const row =
      '<row r="2"><c r="A2" t="e"><f>NA()</f><v>#N/A</v></c><c r="B2"><f>1+1</f><v></v></c><c r="C2"><f>1+1</f><v>2</v></c></row>';
    const [{ rows }] = await readSheets(
      await xlsx({ a: [[1]] }, (xml) => spell(xml.replace("</sheetData>", `${row}$&`))),
    );
    expect(rows[1].map((cell) => cell.value)).toEqual(["#N/A", "#FORMULA NOT CALCULATED", 2]);
  });
});
