import { describe, expect, test } from "vitest";
import { validateCase } from "../../../lib/case/validation/validation.js";
import { readUpdates } from "../../../lib/formats/updates/read-updates.js";
import { csv, river, updated, xlsx } from "../../support/tables.js";

const days = (first, count) =>
  Array.from({ length: count }, (_, offset) => new Date(Date.parse(first) + offset * 864e5).toISOString().slice(0, 10));
const dayFirst = (day) => day.split("-").reverse().join("/");
const table = (header, rows, name?) => csv([header, ...rows].join("\n"), name);
const furnas = (result) => result.case.hydroPlants[0];
const said = ({ notes, warnings }) => [...notes, ...warnings].join("\n");
const withPosts = (input = river()) =>
  validateCase({ ...input, hydroPlants: input.hydroPlants.map((plant) => ({ ...plant, post: plant.code })) });

/** Furnas's flow is 100 and the day of the month, and Água Vermelha's volume in % is the day of the month. */
const reservoirs = (dates, edit = (text) => text) =>
  table(
    "tip_reservatorio;id_reservatorio;nom_reservatorio;cod_usina;din_instante;val_volumeutilcon;val_vazaonatural;val_vazaoartificial",
    dates
      .flatMap((day) => [
        `FIO;GRFURN;FURNAS;6.0;${day};-287.0;${100 + Number(day.slice(8))}.0;`,
        `RCU;GRAGVL;A. VERMELHA;18.0;${day};${Number(day.slice(8))}.0;1.0;500.0`,
        `RES;JIDVSA;DIVISA;;${day};50.0;;`,
      ])
      .map(edit),
  );

describe("ONS's daily reservoirs", () => {
  test("give whole months' means, and the volumes of the day before", async () => {
    const file = reservoirs(days("2008-10-30", 34));
    const result = await updated({ inflows: file, volumes: file });
    const [first, , last] = result.case.hydroPlants;
    expect([first.inflow, last.inflow[0]]).toEqual([[115.5, 120, 140], 500 - 115.5 - 10]);
    expect([first.initialVolume, last.initialVolume]).toEqual([river().hydroPlants[0].initialVolume, 360]);
    expect(said(result)).toMatch(/left out: 2008-10 \(2 of 31 days\), 2008-12 \(2 of 31 days\)/);
    expect(said(result)).toMatch(/run-of-river plants \(FURNAS/);
  });

  test("never start a month from its own end", async () => {
    await expect(updated({ volumes: reservoirs(days("2008-11-01", 30)) })).rejects.toThrow(/no volumes for 2008-10-31/);
  });

  test("leave out a plant's month that lacks a day of its artificial flow", async () => {
    const inflows = reservoirs(days("2008-11-01", 30), (row) => row.replace(/(-07;.*;)500.0$/, "$1"));
    const { figures } = (await readUpdates(river(), { inflows })).inflows;
    expect(figures).toEqual([{ id: "furnas", month: "2008-11", value: 115.5 }]);
  });

  test("set the recent past when they end before the horizon", async () => {
    const result = await updated({ inflows: reservoirs(days("2008-09-01", 45)) });
    expect(furnas(result)).toMatchObject({ recentInflows: [115.5, null], inflow: [100, 120, 140] });
  });

  test.each([
    ["106.0", 1050],
    ["-3.0", 50],
  ])("take %s %% as full or empty", async (percentage, volume) => {
    const result = await updated({
      volumes: reservoirs(["2008-10-31"], (row) => row.replace(";31.0", `;${percentage}`)),
    });
    expect([result.case.hydroPlants[2].initialVolume, said(result)]).toEqual([volume, expect.stringMatching(/beyond/)]);
  });

  test.each([
    [{ inflows: reservoirs(days("2008-11-01", 29)) }, /no whole month, only 2008-11 \(29 of 30 days\)/],
    [{ inflows: reservoirs(days("2008-11-01", 30), (row) => row.replace("107.0", "-9999")) }, /mark for a gap/],
    [{ inflows: reservoirs(days("2008-11-01", 30)), inflowKind: "incremental" }, /drop --inflow-kind/],
    [{ demand: reservoirs(["2008-11-01"]) }, /holds no demand; give it as --inflows or --volumes/],
    [{ volumes: csv("nom_reservatorio;cod_resplanejamento;val_volmax\nFURNAS;6;22950") }, /register of reservoirs/],
  ])("refusal %#", async (tables, cause) => {
    await expect(updated(tables)).rejects.toThrow(cause);
  });
});

describe("ONS's load", () => {
  const { id } = river().subsystems[0];
  const load = async (dates, name?) => {
    const rows = dates.map((day, index) => `${id};${day};${600 + index},5`);
    const demand = table("id_subsistema;din_instante;val_cargaenergiamwmed", rows, name);
    return (await readUpdates(river(), { demand })).demand;
  };

  test.each([
    [days("2008-11-01", 33), 615],
    [["30-11-08 00:00:00"], 600.5],
    [["2008-11-30", "2008-12-12"], 600.5],
    [["2008-11"], 600.5],
  ])("gives whole months alone, %#", async (dates, value) => {
    expect(await load(dates)).toMatchObject({ figures: [{ id, month: "2008-11", value }], leavesOutAdditions: true });
  });

  test("of one day is no month", async () => {
    await expect(load(["2008-11-12"])).rejects.toThrow(/1 of 30 days/);
    await expect(load(["2009-01-01"], "CARGA_ENERGIA_2009.csv")).rejects.toThrow(/1 of 31 days/);
  });
});

describe("a planner's own daily table", () => {
  test.each([(day) => day, dayFirst])("follows the same rules, %#", async (written) => {
    const rows = days("2008-10-31", 33).map((day) => `${written(day)},${Number(day.slice(8))}`);
    const result = await updated({ inflows: table("date,Furnas", rows), volumes: table("date,av (%)", rows) });
    expect([furnas(result).inflow, result.case.hydroPlants[2].initialVolume]).toEqual([[15.5, 120, 140], 360]);
  });

  test("of a few days is not taken for as many months", async () => {
    const rows = days("2008-11-01", 12).map((day) => `${dayFirst(day)},5`);
    await expect(updated({ inflows: table("date,Furnas", rows) })).rejects.toThrow(/12 of 30 days/);
  });
});

test("ANA's table gives its natural flow, and never the regulated one", async () => {
  const ana = (natural) =>
    table(
      "Código,Nome,Afluência (m³/s),Defluência (m³/s),Vazão Natural (m³/s),Volume Útil (%),Data da Medição",
      days("2008-11-01", 30).map((day) => `18,FURNAS,7,8,${natural},50,${dayFirst(day)}`),
    );
  expect(furnas(await updated({ inflows: ana(90) })).inflow[0]).toBe(90);
  const respelt = csv(ana(90).bytes.toString().replace("FURNAS", "Furnas"));
  expect(furnas(await updated({ inflows: respelt })).inflow[0]).toBe(90);
  await expect(updated({ inflows: ana("") })).rejects.toThrow(/regulated/);
});

describe("files by post", () => {
  const weeks = "     1    6       100       200       300       400       500       600\r\n";

  test("prevs weighs its weeks by their days in the month that its name gives", async () => {
    // 1 December 2008 is a Monday.
    const result = await updated({ inflows: csv(weeks, "2009-01/prevs-200812.rv0") }, withPosts());
    expect(furnas(result).inflow).toEqual([100, (5 * 100 + 7 * 900 + 5 * 500) / 31, 140]);
  });

  test("an undated prevs is of the first month, with a warning, or refused", async () => {
    const inflows = csv(weeks, "prevs-2008-10-31.rv0");
    const result = await updated({ inflows }, withPosts());
    expect([furnas(result).inflow[0], said(result)]).toEqual([8000 / 30, expect.stringMatching(/holds no date/)]);
    await expect(readUpdates(withPosts(), { inflows }, { mayAssumeMonth: false })).rejects.toThrow(/file's name/);
    await expect(updated({ inflows: csv(`${weeks}2 8 1 2 3`) }, withPosts())).rejects.toThrow(/line 2.*six weeks/);
  });

  test("vazpast's months from the study's on are of the year before", async () => {
    const flows = Array.from({ length: 12 }, (_, month) => `${month + 1}.00`.padStart(10)).join("");
    const inflows = csv(`POSTO\nXXX\nMESPLAN =   12     ANOPLAN = 2008\n${"    6".padEnd(18)}${flows}\n`);
    const plant = furnas(await updated({ inflows }, withPosts()));
    expect(plant).toMatchObject({ inflow: [11, 120, 140], recentInflows: [12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10] });
  });

  test("the workbook's blocks end with statistics, and a block without a name is left out", async () => {
    const year = (flow) => Array(13).fill(flow).join(";");
    const inflows = table(";;jan;fev;mar;abr;mai;jun;jul;ago;set;out;nov;dez;jan-dez", [
      `FURNAS (6);2008;${year(70)}`,
      `;2009;${year(80)}`,
      `;max(2008 - 2009);${year(999)}`,
      `;2008;${year(5)}`,
    ]);
    expect(furnas(await updated({ inflows }, withPosts())).inflow).toEqual([70, 70, 80]);
  });

  test("ACOMPH's 30 days stand for a month only if all are in it", async () => {
    const bulletin = (first) =>
      xlsx({
        Grande: [
          [null, "Posto", 6],
          ["Data", "Increm.", "Natural"],
          [null, "Consol", "Consol"],
          ...days(first, 30).map((day) => [day, 1, 77]),
          [null, "DEZ", 999],
        ],
      });
    const result = await updated({ inflows: await bulletin("2008-12-02") }, withPosts());
    expect([furnas(result).inflow[1], result.warnings[0]]).toEqual([77, expect.stringMatching(/30 of 31 days/)]);
    await expect(updated({ inflows: await bulletin("2008-12-03") }, withPosts())).rejects.toThrow(/29 of 31 days/);
  });
});
