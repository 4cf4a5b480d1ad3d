import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/case/input-error.js";
import { csv, river, updated, xlsx } from "../../support/tables.js";

const field = (result, name) => result.case.hydroPlants.map((plant) => plant[name]);

describe("inflows", () => {
  const expected = [[200, 1300.5, 140], [30, 99.5, 10], 5];

  it.each([
    ["months across", "plant,2008-11,2008-12\nfurnas,200,1300.5\nestreito,230,1400"],
    [
      "titles and totals",
      "Previsão\nEmitida em;20/10/2008\n\nUsina;nov/08;dez/08;Média\n;m³/s;m³/s\nFURNAS;200;1.300,5;1\nEstreito;230;1.400;1\nTotal;1;1\nFonte: ONS",
    ],
    ["plants across", "mês;6;Estreito (m³/s)\n11/2008;200;230\n12/2008;1300,5;1400"],
    ["names last", "2008-12,2008-11,plant\n1300.5,200,furnas\n1400,230,estreito"],
    ["no corner", ",furnas,estreito\n2008-11,200,230\n2008-12,1300.5,1400"],
    ["one figure a row", "month,plant,value\n2008-11,6,200\n2008-12,6,1300.5\n2008-11,8,230\n2008-12,8,1400"],
    [
      "year and month apart",
      "código;nome;ano;mês;vazão\n6;Furnas;2008;11;200\n6;;2008;12;1300,5\n8;L. C. Barreto;2008;nov;230\n8;;2008;12;1400",
    ],
  ])("reads %s", async (_, text) => {
    expect(field(await updated({ inflows: csv(text) }), "inflow")).toEqual(expected);
  });

  it("finds its sheet in a workbook, and reads dates", async () => {
    const Vazões = [
      ["Usina", new Date("2008-11-01"), new Date("2008-12-01")],
      [6, 200, 1300.5],
      ["Estreito", 230, 1400],
    ];
    const inflows = await xlsx({
      Volumes: [
        ["Usina", "%"],
        [6, 50],
      ],
      Vazões,
    });
    expect(field(await updated({ inflows }), "inflow")).toEqual(expected);
  });

  it("meets natural flows across a plant that is not listed, and leaves its input alone", async () => {
    const input = river();
    const result = await updated(
      { inflows: csv("plant,2007-10,2008-11,2008-12\nfurnas,1,200,\nagua vermelha,2,250,150") },
      input,
    );
    expect(field(result, "inflow")).toEqual([[200, 120, 140], [10], [40, 20, 5]]);
    expect(result.notes.join()).toMatch(
      /taken as natural.*2 of 3 plants, 2 of 3 months.*outside the horizon.*empty cells \(1\)/,
    );
    expect(input).toEqual(river());
  });

  const shrinking = "plant,2008-11\nfurnas,200\nestreito,30";
  it.each([
    { inflows: csv(shrinking), inflowKind: "incremental" },
    { inflows: csv(shrinking, "incremental.csv") },
    { inflows: csv(`Vazões incrementais\n${shrinking}`, "natural.csv") },
  ])("takes incremental flows when told", async (tables) => {
    expect(field(await updated(tables), "inflow")[1]).toEqual([30, 10, 10]);
  });

  it("takes a shrinking river on the user's word, with a warning", async () => {
    const result = await updated({ inflows: csv(shrinking), inflowKind: "natural" });
    expect(field(result, "inflow")[1][0]).toBe(-170);
    expect(result.warnings.join()).toMatch(/estreito.*loses water/);
  });

  it.each([
    [shrinking, "rivers shrink downstream in 1 of 1"],
    ["plant,2008-11\nfurnas,-3", "cannot be natural"],
    [
      "plant,2008-11\nfurnaz,3\nav,x",
      /line 2, column A.*did you mean "furnas".*\n.*line 3, column B: "x" is not a number/,
    ],
    ["plant,2008-11\nfurnaz,x\nav,3", /line 2, column A/],
    ["plant,2008-11,2008-13\nfurnas,3,4", '"2008-13" is not a month'],
    ["plant,2008-11\nfurnas,3\n6,4", "second figure for furnas"],
    ["plant,2008-11\nfurnas,3,5", "under no heading"],
    ["plant,2018-11\nfurnas,3", "but the case covers 2008-11 to 2009-01"],
    ["code,name,2008-11\n6,Estreito,3", "not the same hydro plant"],
    ["estação,2008-11\n6,3", "no column of hydro plants"],
    ["plant,month,inflow (hm³)\n6,2008-11,3", "must be in m³/s"],
    ["plant,month,low,high\n6,2008-11,3,4", "several columns"],
    ["", "has no table"],
  ])("refuses %j", (text, cause) => expect(updated({ inflows: csv(text) })).rejects.toThrow(cause));

  it("answers any one-byte damage with a case or an input error", async () => {
    const bytes = Buffer.from("Título\nusina;mês;vazão\nfurnas;nov/08;1.200,5\n8;11/2008;1300");
    const outcomes = new Set();
    for (const position of bytes.keys()) {
      for (const byte of [10, 34, 59]) {
        const outcome = await updated({ inflows: csv(Uint8Array.from(bytes).with(position, byte)) }).then(
          () => "read",
          (error) => (error instanceof InputError ? "refused" : error),
        );
        outcomes.add(outcome);
      }
    }
    expect(outcomes).toEqual(new Set(["read", "refused"]));
  });
});

describe("volumes", () => {
  it("lower an operating floor that the observed volume is below, and say so", async () => {
    const input = river();
    Object.assign(input.hydroPlants[2], { minVolume: 250, maxVolume: 1050, initialVolume: 500 });
    const from = (volume) => updated({ volumes: csv(`plant,volume (hm3)\nav,${volume}\n`) }, input);
    const [low, high] = [await from(100), await from(300)];
    expect([field(low, "minVolume")[2], field(high, "minVolume")[2]]).toEqual([[100], 250]);
    expect(low.warnings.join()).toContain("av starts below its minimum volume");
  });

  it.each([
    "plant,volume (hm³)\nfurnas,325\nav,550",
    "usina;volume útil (%)\nfurnas;25\nav;50",
    "usina;volume útil (hm3)\nfurnas;225\nav;500",
    "plant,volume\nfurnas,25%\nav,50 %",
    "plant,volume\nfurnas,25\nav,50",
    "plant,volume\nfurnas,325\nav,550",
    "plant,value,unit\nfurnas,25,%\nav,550,hm3",
    "plant,2008-09,2008-10\nfurnas,1%,25%\nav,1%,50%",
  ])("reads %j", async (text) => {
    expect(field(await updated({ volumes: csv(text) }), "initialVolume")).toEqual([325, 500, 550]);
  });

  it("reads a cell formatted as a percentage as it is shown", async () => {
    const volumes = await xlsx({
      a: [
        ["Usina", "Volume (%)"],
        [6, { value: 0.25, format: "0.0%" }],
        [18, 50],
      ],
    });
    expect(field(await updated({ volumes }), "initialVolume")).toEqual([325, 500, 550]);
  });

  it.each([
    ["plant,volume\nav,60", "put the unit in the header"],
    ["plant,%\nav,160", "outside 0 to 100"],
    ["plant,hm3\nav,6000", "outside 0 to 1050"],
    ["plant,2007-01,2007-02\nav,200,300", "not for 2008-10 or 2008-11"],
  ])("refuses %j", (text, cause) => expect(updated({ volumes: csv(text) })).rejects.toThrow(cause));

  it.each([
    ["plant,%\nav,0.6", "fractions"],
    ["plant,hm3\nav,20", "below its dead volume"],
    ["plant,date,hm3\nav,2007-05-31,200", "are of 2007-05"],
  ])("warns of %j", async (text, warning) =>
    expect((await updated({ volumes: csv(text) })).warnings.join()).toContain(warning),
  );
});

describe("demand", () => {
  it("knows the subsystems' usual names, and says what it did not read", async () => {
    const result = await updated({ demand: csv("subsistema;mês;carga;pch\nSUL;dez/08;700,5;1\nN;jan/09;90;1") });
    expect(result.case.subsystems.map(({ demand }) => demand)).toEqual([
      [600, 700.5, 700],
      [100, 100, 90],
    ]);
    expect(result.notes.join()).toContain('column "pch"');
  });

  it.each([
    ["Carga (GWh)\nsubsystem,2008-11\nsouth,400", "must be in MW"],
    ["subsystem,2008-11\nsouth,-4", "negative demand"],
  ])("refuses %j", (text, cause) => expect(updated({ demand: csv(text) })).rejects.toThrow(cause));
});
