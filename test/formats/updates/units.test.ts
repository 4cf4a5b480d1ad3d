import { describe, expect, it } from "vitest";
import { readScenarios } from "../../../lib/formats/updates/read-scenarios.js";
import { readUpdates } from "../../../lib/formats/updates/read-updates.js";
import { csv, river } from "../../support/tables.js";

const read = async (kind, text, name?) => (await readUpdates(river(), { [kind]: csv(text, name) }))[kind];
const values = async (...table) => (await read(...table)).figures.map(({ value }) => value);

/** A figure of 1000, with its unit in each of the places that can hold one. */
const inHeader = (unit) => [
  `plant,month,inflow (${unit})\nfurnas,2008-11,1000`,
  `plant,month,inflow [${unit}]\nfurnas,2008-11,1000`,
  `plant,month,inflow in ${unit}\nfurnas,2008-11,1000`,
  `plant,month,inflow,unit\nfurnas,2008-11,1000,${unit}`,
  `plant,month,inflow,unidade de medida\nfurnas,2008-11,1000,${unit}`,
  `plant,month,inflow\n,,${unit}\nfurnas,2008-11,1000`,
  `plant,2008-11\nunit,${unit}\nfurnas,1000`,
  `inflow (${unit}),2008-11\nfurnas,1000`,
  `month,furnas (${unit})\n2008-11,1000`,
  `month,furnas\n,${unit}\n2008-11,1000`,
  `,inflow (${unit})\nplant,furnas\nmonth,\n2008-11,1000`,
];
const around = (unit) => [
  `Inflows (${unit})\nplant,2008-11\nfurnas,1000`,
  `Vazões em ${unit}\nplant,2008-11\nfurnas,1000`,
  `Unit: ${unit}\nplant,2008-11\nfurnas,1000`,
  `plant,2008-11\nfurnas,1000\nValues in ${unit}`,
  `plant,2008-11,(${unit})\nfurnas,1000,`,
];

describe("flows", () => {
  it.each([
    ["m³/s", 1000],
    ["m3 s-1", 1000],
    ["natural m^3/s", 1000],
    ["ft³/s", 28.316846592],
    ["cfs", 28.316846592],
    ["L/s", 1],
  ])("in %s are read wherever the header says so", async (unit, flow) => {
    for (const text of inHeader(unit)) expect(await values("inflows", text), text).toEqual([flow]);
  });

  it.each([
    "hm³",
    "hm³/mês",
    "% MLT",
    "MWmed",
    "mm",
    "kcfs",
    "quinarias",
    "1000 m³/s",
    "m³/s x 10",
    "L/s/km²",
    "m³/s·dia",
  ])("in %s are refused wherever it stands", async (unit) => {
    for (const text of [...inHeader(unit), ...around(unit)])
      await expect(read("inflows", text), text).rejects.toThrow(/is given in .*must be in m³\/s/);
  });

  it("are not converted on the word of a title, a footnote or a file's name", async () => {
    for (const text of around("ft³/s")) await expect(read("inflows", text), text).rejects.toThrow('"ft3/s"');
    for (const text of around("m³/s")) expect(await values("inflows", text), text).toEqual([1000]);
    await expect(read("inflows", "plant,2008-11\nfurnas,1", "flows_cfs.csv")).rejects.toThrow('"cfs"');
  });

  it("take each column's own unit", async () => {
    expect(await values("inflows", "month,furnas,av\n,L/s,m³/s\n2008-11,1000,7")).toEqual([1, 7]);
  });

  it.each(["In thousands", "Inflows (ft³/s)"])("refuse the title %j over a heading in m³/s", (title) =>
    expect(read("inflows", `${title}\nplant,month,inflow (m³/s)\nfurnas,2008-11,5`)).rejects.toThrow("keep one"),
  );

  it.each([
    "Inflows in Brazil\nplant,2008-11\nfurnas,5",
    "Vazões em novembro\nplant,2008-11\nfurnas,5",
    "Vazões (Rio Grande)\nplant,2008-11\nfurnas,5",
    "Previsão (rev. 2) emitida em outubro (ONS)\nplant,2008-11\nfurnas,5",
    "Cenário de 80 % da MLT\nplant,month,inflow (m³/s)\nfurnas,2008-11,5",
    "Vazões (m³/s) e ENA (MWmed)\nplant,2008-11\nfurnas,5",
    "plant,month,vazão (prevista)\nfurnas,2008-11,5",
    "plant (NEWAVE code),2008-11\n6,5",
    "plant,2008-11\nfurnas,5\nFonte: ONS (revised by 10 % since May)",
  ])("find no other unit in %j", async (text) => expect(await values("inflows", text)).toEqual([5]));

  it("of scenarios have their units too", async () => {
    const table = "scenario,plant,2008-11\n,,L/s\nwet,furnas,9000\nTotal,furnas,9000";
    const { scenarios, notes } = await readScenarios(river(), csv(table));
    expect(scenarios.map(({ name, inflows }) => [name, inflows[0][0]])).toEqual([["wet", 9]]);
    expect(notes.summary.join()).toContain('row "Total"');
    const noted = csv("scenario,plant,2008-11\nwet,furnas,9\nValues in kcfs");
    await expect(readScenarios(river(), noted)).rejects.toThrow('"kcfs"');
  });
});

describe("demand", () => {
  const table = (heading) => `subsystem,month,${heading}\nsouth,2008-11,1.05`;

  it.each([
    ["demand (GW)", 1050],
    ["carga_GWmed", 1050],
    ["Carga (MW médios)", 1.05],
  ])("under %s is %d MW", async (heading, demand) => expect(await values("demand", table(heading))).toEqual([demand]));

  it.each(["demand_pu", "demand (MVA)", "demand (MWh)", "demand (MW·h)", "carga (mil MW)", "demand (index)"])(
    "under %s is refused",
    (heading) => expect(read("demand", table(heading))).rejects.toThrow("must be in MW"),
  );
});

describe("volumes", () => {
  it.each([
    ["plant,V.U. (hm³)", 50, "usefulHm3"],
    ["plant,live storage (10⁶ m³)", 50, "usefulHm3"],
    ["Volume útil\nplant,volume (hm³)", 50, "usefulHm3"],
    ["plant,total volume (km³)", 50_000, "hm3"],
    ["plant,volume (% VU)", 50, "usefulPercent"],
    ["usina,volume (% do volume útil)", 50, "usefulPercent"],
    ["plant,volume\n,%", 50, "usefulPercent"],
  ])("under %j are %d %s", async (header, value, unit) => {
    expect((await read("volumes", `${header}\nfurnas,50`)).figures).toEqual([{ id: "furnas", value, unit }]);
  });

  it.each([
    ["plant,total volume (%)", "share of the whole lake"],
    ["Storage as % of total volume\nplant,volume", "share of the whole lake"],
    ["plant,volume (% of capacity)", "% of capacity"],
    ["plant,EAR (%)", "EAR"],
    ["plant,cota (m)", "cota (m)"],
    ["plant,volume (acre-ft)", "acre-ft"],
    ["plant,volume (p.u.)", "p.u"],
  ])("under %j are refused", (header, cause) => expect(read("volumes", `${header}\nfurnas,50`)).rejects.toThrow(cause));
});

describe("what surrounds the figures", () => {
  it.each([
    ["month,furnas,status\n2008-11,5,revised", 'column "status"'],
    ["month,furnas,notes\n2008-11,5,Estreito", 'column "notes"'],
    ["month,furnas,Total (m³/s)\n2008-11,5,5", 'column "Total (m³/s)"'],
    ["plant,2008-11,Total 2008,Notes 2\nfurnas,5,5,12", 'column "Total 2008",column "Notes 2"'],
    ["plant,month,q,remarks\nfurnas,2008-11,5,3 gauges", 'column "remarks"'],
    ["code,name,2008-11\n6,Furnas,5\n,Total geral,5", 'row "Total geral"'],
    ["plant,month,inflow\nfurnas,2008-11,5\nfurnas,Total,5", 'row "Total"'],
    ["plant,2008-11,\nfurnas,5,checked", 'text under no heading ("checked")'],
  ])("is listed as not read in %j", async (text, listed) => {
    const { figures, skipped } = await read("inflows", text);
    expect([figures, skipped.join()]).toEqual([[{ id: "furnas", month: "2008-11", value: 5 }], listed]);
  });

  it("is never a misspelt plant", () =>
    expect(read("inflows", "month,furnas,estreto\n2008-11,5,6")).rejects.toThrow('did you mean "estreito"'));
});

describe("a frame as pandas saves it", () => {
  it.each([
    ",inflow,inflow\nplant,furnas,av\nmonth,,\n2008-11,5,7",
    ",inflow,inflow\nplant,6,18\nmonth,,\n2008-11,5,7",
    ",inflow\nmonth,2008-11\nplant,\n6,5\n18,7",
    ",volume,volume,inflow,inflow\nplant,furnas,av,furnas,av\nmonth,,,,\n2008-11,1,2,5,7",
    ",2008-11\n6,5\n18,7",
    ",furnas,av\n200811,5,7",
    ",plant,2008-11\n8,furnas,5\n6,av,7",
    ",month,furnas,av\n8,2008-11,5,7",
  ])("is read from %j", async (text) => {
    const { figures } = await read("inflows", text);
    expect(figures.map(({ id, month, value }) => `${id} ${month} ${value}`)).toEqual([
      "furnas 2008-11 5",
      "av 2008-11 7",
    ]);
  });
});
