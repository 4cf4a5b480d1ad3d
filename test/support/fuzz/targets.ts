// One small, sound file for each reader.
import { utils, write } from "@e965/xlsx";
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { loadCase } from "../../../lib/formats/loading/load-case.js";
import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { parseResult } from "../../../lib/formats/results/result-file.js";
import { readScenarios } from "../../../lib/formats/updates/read-scenarios.js";
import { caseToSheets } from "../../../lib/formats/workbook/case-to-sheets.js";
import { sheetsToCsv, sheetsToXlsx } from "../../../lib/formats/workbook/write-workbook.js";
import { solve } from "../../../lib/optimise/solve.js";
import { withCase } from "../../../lib/plan/plan.js";
import { backtestYear, summariseBacktest } from "../../../lib/planning/backtest/backtest.js";
import { hedgeValid } from "../../../lib/planning/hedge/hedge.js";
import { solveScenario } from "../../../lib/planning/study/study.js";
import { summariseStudy } from "../../../lib/planning/study/summary.js";
import { operatingFiles } from "../../formats/newave/operation/operated-deck.js";
import { fileSetOf, smallDeck } from "../../formats/newave/small-deck.js";
import { lakeCase, rains } from "../../report/lake-case.js";
import { operatedCase } from "../cases/operated-case.js";
import { runOfRiver } from "../cases/run-of-river.js";
import { river, updated } from "../tables.js";
import type { Target } from "./trial.js";

const MTIME = { mtime: "2025-01-01" };

function target(name: string, content: string | Uint8Array, read: (file) => unknown): Target {
  return { name, bytes: Buffer.from(content), read: (bytes) => read({ name, bytes }) };
}

function spreadsheet(bookType, sheets): Uint8Array {
  const book = utils.book_new();
  for (const { name, rows } of sheets) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { bookType, type: "buffer" });
}

function deckTargets(): Target[] {
  const [physical, operated] = [smallDeck(), { ...smallDeck(), ...operatingFiles() }].map(fileSetOf);
  return [...operated.keys()].map((name) => {
    const files = name in operatingFiles() ? operated : physical;
    return target(name, files.get(name), ({ bytes }) => importDeck(new Map(files).set(name, bytes), {}));
  });
}

async function caseTargets(): Promise<Target[]> {
  const sheets = caseToSheets(operatedCase());
  const tables = Object.fromEntries([...sheetsToCsv(sheets)].map(([name, text]) => [name, Buffer.from(text)]));
  return [
    target("case.json", JSON.stringify(operatedCase(), null, 1), loadCase),
    target("case.zip", zipSync(tables, MTIME), loadCase),
    target("case.xlsx", await sheetsToXlsx(sheets), loadCase),
    target("case.xls", spreadsheet("xls", sheets), loadCase),
    target("case.ods", spreadsheet("ods", sheets), loadCase),
  ];
}

const as = (kind: string) => (file) => updated({ [kind]: file });
const lines = (...rows: string[]) => `${rows.join("\n")}\n`;

function tableTargets(): Target[] {
  const rows = [
    ["plant", "month", "inflow"],
    ["furnas", "2008-11", 90.5],
    ["furnas", "2008-12", 110],
  ];
  const columnData = rows[0].map((name: string, column) => ({ name, data: rows.slice(1).map((row) => row[column]) }));
  const scenarios = lines("scenario,probability,plant,2008-11,2008-12", "wet,0.4,6,150,160", "dry,0.6,6,50,60");
  return [
    target("inflows.csv", lines(...rows.map((row) => row.join(","))), as("inflows")),
    target("inflows.parquet", new Uint8Array(parquetWriteBuffer({ columnData })), as("inflows")),
    target("inflows.xlsx", spreadsheet("xlsx", [{ name: "inflows", rows }]), as("inflows")),
    target("vazoes.csv", lines("Usina;nov/08;dez/08", "Furnas;1.090,5;110", "Estreito;1.200;130"), as("inflows")),
    target("volumes.csv", lines("plant,volume (%)", "furnas,80", "Água Vermelha,45.5"), as("volumes")),
    target("demand.csv", lines("month,south,north", "2008-11,610,90", "2008-12,640,95"), as("demand")),
    target("scenarios.csv", scenarios, (file) => readScenarios(river(), file)),
  ];
}

function publishedTargets(): Target[] {
  const daily = (header: string, rowOn: (day: string) => string) =>
    lines(header, ...Array.from({ length: 30 }, (_, day) => rowOn(String(day + 1).padStart(2, "0"))));
  const reservoirs = daily(
    "id_reservatorio;tip_reservatorio;nom_reservatorio;cod_usina;din_instante;val_volumeutilcon;val_vazaonatural;val_vazaoartificial",
    (day) => `GRFURN;Reservatório com Usina;FURNAS;6;2008-11-${day};55.2;120.5;`,
  );
  const ana = daily(
    "Nome;Afluência (m³/s);Defluência (m³/s);Vazão Natural (m³/s);Volume Útil (%);Data da Medição",
    (day) => `FURNAS;100,5;90;120,5;55,2;${day}/11/2008`,
  );
  const load = daily("id_subsistema;din_instante;val_cargaenergiamwmed", (day) => `south;2008-11-${day};610.5`);
  const acomph = daily("Posto;;6\nData;Consol.;Natural", (day) => `${day}/11/2008;100;120`);
  const record = lines(";;JAN;FEV;MAR;ABR;MAI;JUN;JUL;AGO;SET;OUT;NOV;DEZ", `FURNAS (6);2008${";120".repeat(12)}`);
  const recent = lines(
    "POST",
    "XXXX",
    "MESPLAN =   12     ANOPLAN = 2008",
    `    6 FURNAS      ${"    120.00".repeat(12)}`,
  );
  const onTheEve = (table: string) => table.replace("2008-11-01", "2008-10-31").replace("01/11/2008", "31/10/2008");
  return [
    target("reservoir-flows.csv", reservoirs, as("inflows")),
    target("reservoir-volumes.csv", onTheEve(reservoirs), as("volumes")),
    target("ana-flows.csv", ana, as("inflows")),
    target("ana-volumes.csv", onTheEve(ana), as("volumes")),
    target("CARGA_ENERGIA_2008.csv", load, as("demand")),
    target("acomph.csv", acomph, as("inflows")),
    target("monthly-flows.csv", record, as("inflows")),
    target("vazpast-alone.dat", recent, as("inflows")),
    target("prevs-2008-11.rv0", lines(`     1    6${"       120".repeat(6)}`), as("inflows")),
  ];
}

async function resultTargets(): Promise<Target[]> {
  const results = {
    "plan.json": withCase(await solve(operatedCase()), operatedCase()),
    "hedge.json": await hedgeValid(lakeCase(), { scenarios: rains() }),
    "study.json": summariseStudy(lakeCase(), await Promise.all(rains().map((rain) => solveScenario(lakeCase(), rain)))),
    "backtest.json": summariseBacktest(runOfRiver(), [await backtestYear(runOfRiver(), 1951)]),
  };
  // Without the times, a seed gives the same file in every run.
  const untimed = (field: string, value) => (/seconds$/i.test(field) ? 0 : value);
  return Object.entries(results).map(([name, result]) => target(name, JSON.stringify(result, untimed, 1), parseResult));
}

export async function fuzzTargets(): Promise<Target[]> {
  return [
    ...deckTargets(),
    ...(await caseTargets()),
    ...tableTargets(),
    ...publishedTargets(),
    ...(await resultTargets()),
  ];
}
