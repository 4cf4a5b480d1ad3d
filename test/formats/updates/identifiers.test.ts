import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { valueAt } from "../../../lib/case/series.js";
import { loadCase } from "../../../lib/formats/loading/load-case.js";
import { publishedInflows } from "../../../lib/formats/sector/flows.js";
import { hasNewaveCodes, knownPlants, registeredAs } from "../../../lib/formats/sector/known-plants.js";
import { identifyPlants } from "../../../lib/formats/sector/plants.js";
import { REGISTER } from "../../../lib/formats/sector/register.js";
import { applyUpdates } from "../../../lib/formats/updates/apply-updates.js";
import { readUpdates } from "../../../lib/formats/updates/read-updates.js";

/** A plant with a year's record of one flow. */
const plant = (id, code, post, flow = 10, downstream = undefined) => ({
  ...{ id, code, post, downstream, subsystem: "SE", productivity: 0.009, maxTurbined: 100 },
  ...{ forebayPolynomial: [100], tailracePolynomial: [0], initialVolume: 50, minVolume: 0, maxVolume: 100 },
  ...{ inflow: flow, inflowRecord: Array(12).fill(flow) },
});
const caseOf = (hydroPlants, subsystems = [{ id: "SE", demand: 1000 }]) => ({
  ...{ formatVersion: 1, name: "small", horizon: { start: "2025-02", months: 1 }, inflowRecordStart: "2000-01" },
  ...{ subsystems, hydroPlants },
});
const small = caseOf([
  plant("FUNIL-GRANDE", 4, 211, 300, "FURNAS"),
  plant("FURNAS", 6, 6, 600, "ESTREITO"),
  plant("ESTREITO", 8, 8),
  plant("ESTREITO TOC", 267, 271, 4000, "TUCURUI"),
  plant("TUCURUI", 275, 275, 9000),
  plant("G.B. MUNHOZ", 74, 74),
  plant("FOZ CHAPECO", 103, 94),
  plant("CASTRO ALVES", 97, 98),
  plant("MONTE CLARO", 98, 97),
  plant("BILLINGS", 118, 319, 60, "HENRY BORDEN"),
  plant("HENRY BORDEN", 119, 318, 5),
  plant("BARRA BONITA", 37, 37, 500, "ITAIPU"),
  plant("ITAIPU", 66, 66, 9000),
  plant("COMP PAF-MOX", 176, 176),
  plant("PIMENTAL", 314, 302, 1234),
  plant("BELO MONTE", 288, 292, 9000),
  plant("N. HORIZONTE", 400, 400),
]);

const file = (text) => ({ name: "table.csv", bytes: new TextEncoder().encode(text) });
const flowTable = (heading, rows) => file(`${heading};2025-02\n${rows.map((row) => row.join(";")).join("\n")}`);
const read = async (heading, rows, input = small) =>
  (await readUpdates(input, { inflows: flowTable(heading, rows) })).inflows;
const byId = ({ figures }) => Object.fromEntries(figures.map(({ id, value }) => [id, Number(value.toFixed(2))]));
const idsOf = async (names, input = small) =>
  Object.keys(
    byId(
      await read(
        "usina",
        names.map((name) => [name, 50]),
        input,
      ),
    ),
  );

describe("names", () => {
  test("the register gives no name to two plants", () => {
    for (const entry of REGISTER) for (const name of entry.names) expect(registeredAs(name), name).toBe(entry);
  });

  test.each([
    ["UHE Foz do Areia", "G.B. MUNHOZ"],
    ["Foz do Chapecó", "FOZ CHAPECO"],
    ["C. Alves", "CASTRO ALVES"],
    ["GRLCBA", "ESTREITO"],
    ["Novo Horizonte", "N. HORIZONTE"],
    ["174", "COMP PAF-MOX"],
  ])("%s is %s", async (name, id) => {
    expect(await idsOf([name])).toEqual([id]);
  });

  test("a shared name is settled by the rest of the table, or refused", async () => {
    expect(await idsOf(["ESTREITO", "TUCURUI"])).toEqual(["ESTREITO TOC", "TUCURUI"]);
    expect(await idsOf(["ESTREITO", "FURNAS"])).toEqual(["ESTREITO", "FURNAS"]);
    expect(await idsOf(["ESTREITO", "L. C. BARRETO", "FURNAS"])).toEqual(["ESTREITO TOC", "ESTREITO", "FURNAS"]);
    expect(await idsOf(["ESTREITO", "ESTREITO TOC", "TUCURUI"])).toEqual(["ESTREITO", "ESTREITO TOC", "TUCURUI"]);
    for (const names of [["ESTREITO"], ["ESTREITO", "FURNAS", "TUCURUI"]]) {
      await expect(idsOf(names)).rejects.toThrow(/line 2.*write 8 for ESTREITO or 267 for ESTREITO TOC/);
    }
    expect(byId(await read("código;usina", [[267, "ESTREITO", 5]]))).toEqual({ "ESTREITO TOC": 5 });
  });

  test("a lesser reservoir under a plant's code is not the plant", () => {
    const keys = ["GROTHR", "GRFURN"].map((onsId) => ({ code: 6, onsId }));
    expect(identifyPlants(small, keys)).toEqual([undefined, "FURNAS"]);
  });

  test("only a slip of the pen gets a hint", async () => {
    await expect(idsOf(["Foz do Arreia"])).rejects.toThrow('did you mean "G.B. MUNHOZ"');
    for (const name of ["Foz do Rio Claro", "Foz do Prata", "Itá", "277"]) {
      await expect(idsOf([name])).rejects.toThrow(/is no hydro plant of the case$/);
    }
  });

  test("a case's own numbering is not taken for NEWAVE's", async () => {
    const own = caseOf([plant("upper", 74), plant("lower", 288), plant("Furnas", 1)]);
    await expect(idsOf(["Foz do Areia"], own)).rejects.toThrow("is no hydro plant");
    expect(byId(await read("usina", [[288, 0]], own))).toEqual({ lower: 0 });
    const keys = [{ code: 74, name: "G. B. MUNHOZ" }, { code: 1, name: "CAMARGOS" }, { code: 6 }, { post: 74 }];
    expect(identifyPlants(own, keys)).toEqual([undefined, undefined, "Furnas", undefined]);
  });
});

describe("posts", () => {
  const rows = [
    [97, 1],
    [98, 2],
    [211, 3],
  ];

  test("a post is not a code, with or without posts in the case", async () => {
    const older = caseOf(small.hydroPlants.map((each) => ({ ...each, post: undefined })));
    for (const input of [small, older]) {
      expect(byId(await read("posto", rows, input))).toEqual({
        "MONTE CLARO": 1,
        "CASTRO ALVES": 2,
        "FUNIL-GRANDE": 3,
      });
    }
    const { volumes } = await readUpdates(small, { volumes: file("post;volume (%)\n97;60\n161;5") });
    expect(volumes).toMatchObject({ figures: [{ id: "MONTE CLARO" }], skipped: [expect.stringContaining("161")] });
  });

  test("numbers across are posts if a title says so", async () => {
    const across = async (title) =>
      byId((await readUpdates(small, { inflows: file(`${title}\nmês;97;98\n2025-02;1;2`) })).inflows);
    expect(await across("Vazões por posto")).toEqual({ "MONTE CLARO": 1, "CASTRO ALVES": 2 });
    expect(await across("Vazões por usina")).toEqual({ "CASTRO ALVES": 1, "MONTE CLARO": 2 });
  });

  test("a post must agree with its row's name, and the case must have posts", async () => {
    await expect(read("posto;usina", [[97, "Castro Alves", 1]])).rejects.toThrow("are not the same hydro plant");
    await expect(read("posto", rows, caseOf([plant("lake", 97)]))).rejects.toThrow("no plant of the case has one");
  });

  test("natural posts become artificial flows, and an artificial post is taken as it is", async () => {
    const tiete = [
      [117, 28],
      [118, 23],
      [119, 28],
      [161, 189],
      [237, 487],
    ];
    expect(byId(await read("posto", [...tiete, [266, 10_528], [66, 10_000], [288, 17_000]]))).toEqual({
      ...{ BILLINGS: 64.8, "HENRY BORDEN": 69.8, "BARRA BONITA": 422.2, ITAIPU: 10_000 },
      ...{ PIMENTAL: 3100, "BELO MONTE": 13_900 },
    });
  });
});

describe("natural flows by code or name", () => {
  test("the Xingu is split at the record's minimum, unless it comes split", async () => {
    const split = { PIMENTAL: 1234, "BELO MONTE": 8766 };
    expect(
      byId(
        await read("usina", [
          [288, 0],
          [314, 10_000],
        ]),
      ),
    ).toEqual(split);
    expect(byId(await read("usina", [[314, 10_000]]))).toEqual(split);
    expect(
      byId(
        await read("usina", [
          [288, 500],
          [314, 10_000],
        ]),
      ),
    ).toEqual({ PIMENTAL: 10_000, "BELO MONTE": 500 });
    expect(
      byId(
        await read("usina", [
          [288, 0],
          [314, 900],
        ]),
      ),
    ).toEqual({ PIMENTAL: 900, "BELO MONTE": 0 });
  });

  test("a drought or a flood on record does not move the minimum", async () => {
    const years = (flows) => ({ inflowRecord: flows.flatMap((flow) => Array(12).fill(flow)) });
    const xingu = caseOf([
      { ...plant("PIMENTAL", 314, 302), ...years([400, 750, 750, 3000]) },
      { ...plant("BELO MONTE", 288, 292), ...years([8, 100, 900, 13_900]) },
    ]);
    expect(byId(await read("posto", [[288, 1000]], xingu))).toEqual({ PIMENTAL: 750, "BELO MONTE": 250 });
  });

  test("a daily table is split day by day", async () => {
    const days = Array.from(
      { length: 28 },
      (_, day) => `288;2025-02-${String(day + 1).padStart(2, "0")};${day < 14 ? 1000 : 3234}`,
    );
    const { inflows } = await readUpdates(small, { inflows: file(`posto;data;vazão\n${days.join("\n")}`) });
    expect(byId(inflows)).toEqual({ PIMENTAL: 1117, "BELO MONTE": 1000 });
  });

  test("a dry Henry Borden shows that they are natural, and what cannot be converted is left out", async () => {
    const update = await read("usina", [
      [37, 700],
      [118, 30],
      [119, 0],
    ]);
    expect(byId(update)).toEqual({ "BARRA BONITA": 640 });
    expect(update.notes.join()).toMatch(/mean on record.*BILLINGS, HENRY BORDEN.*left out/);
  });

  test("artificial flows stay, with a note where nothing shows their kind", async () => {
    const shown = await read("usina", [
      [37, 700],
      [119, 80],
    ]);
    expect([byId(shown), shown.notes]).toEqual([{ "BARRA BONITA": 700, "HENRY BORDEN": 80 }, undefined]);
    const { notes, case: updated } = applyUpdates(small, { inflows: await read("usina", [[37, 700]]) });
    expect(updated.hydroPlants.find(({ code }) => code === 37).inflow).toEqual([700]);
    expect(notes.join()).toContain("BARRA BONITA are taken as artificial");
  });
});

test("Paraguay's load is added to ONS's alone, in every level, and a note says which", () => {
  const byLevel = { peak: { demand: 1200 }, light: { demand: 800 } };
  const loadLevels = ["peak", "light"].map((id) => ({ id, share: 0.5 }));
  const input = { ...caseOf(small.hydroPlants, [{ id: "SE", demand: 1000, addedDemand: 100, byLevel }]), loadLevels };
  const plain = { source: "load", skipped: [], figures: [{ id: "SE", month: "2025-02", value: 950 }] };
  const demand = { ...plain, leavesOutAdditions: true };

  const added = applyUpdates(input, { demand });
  expect(added.case.subsystems[0]).toMatchObject({ demand: [1050], byLevel: { peak: { demand: [1260] } } });
  expect(added.notes.join()).toContain("(100 MW in 2025-02) are added");
  const kept = applyUpdates(input, { demand: plain });
  expect(kept.case.subsystems[0].demand).toEqual([950]);
  expect(kept.notes.join()).toContain("are not added");
  expect(applyUpdates(small, { demand }).warnings.join()).toContain("has no addedDemand");
});

const shared = process.env.JUSANTE_SHARED;

describe.skipIf(!shared)("deck 2025-02", () => {
  let deck = small;
  beforeAll(async () => {
    deck = (await loadCase(join(shared, "decks/2025-02"), { months: 2 })).case;
  }, 60_000);
  const updated = async (option, path) => {
    const table = { name: path, bytes: readFileSync(join(shared, path)) };
    const { hydroPlants } = applyUpdates(deck, await readUpdates(deck, { [option]: table })).case;
    return (code) => hydroPlants.find((each) => each.code === code);
  };

  test("keeps its posts and added loads, and its plants are known without their posts", () => {
    expect(deck.hydroPlants.find(({ code }) => code === 4).post).toBe(211);
    expect(deck.subsystems.map(({ addedDemand }) => valueAt(addedDemand, 0))).toEqual([3365, 0, 0, 0, 0]);
    const known = knownPlants({ hydroPlants: deck.hydroPlants.map((each) => ({ ...each, post: undefined })) });
    expect(hasNewaveCodes(known)).toBe(true);
    expect(known.map(({ post }) => post)).toEqual(deck.hydroPlants.map(({ post }) => post));
  });

  test("natural flows by code feed Belo Monte", async () => {
    const at = await updated("inflows", "ons/samples/made-natural-by-code.csv");
    const right = { 6: 873.26, 267: 2451.02, 66: 1684.34, 288: 13_714.89, 314: 3720.07 };
    // The table is rounded to a tenth, and ONS splits the Xingu day by day, where a month's mean cannot.
    for (const code of [6, 267, 66]) expect(Math.abs(at(code).inflow[0] - right[code])).toBeLessThan(0.2);
    expect([at(288).inflow[0], at(314).inflow[0]]).toEqual([13_900, 3535]);
  });

  test("ONS's ESTREITO is the Tocantins's", async () => {
    const at = await updated("inflows", "ons/samples/made-natural-by-name.csv");
    expect(at(267).inflow[0]).toBeCloseTo(2451, 1);
    expect(at(8).inflow).toEqual(deck.hydroPlants.find(({ code }) => code === 8).inflow);
  });

  test("full names are read", async () => {
    const at = await updated("volumes", "faults/full-plant-names-refused/volumes.csv");
    expect([251, 74].map((code) => Math.round(at(code).initialVolume))).toEqual([37_100, 4257]);
    for (const { initialVolume, deadVolume, fullVolume } of [18, 34, 77].map(at)) {
      expect(initialVolume).toBeCloseTo(deadVolume + 0.6 * (fullVolume - deadVolume));
    }
  });

  test("the rules make the deck's own artificial flows from its natural posts", () => {
    const record = readFileSync(join(shared, "decks/2025-02/VAZOES.DAT"));
    const posts = [73, 76, 117, 118, 119, 125, 129, 130, 161, 201, 202, 203, 237, 243, 266, 288];
    for (let index = 12 * 83; index < 12 * 89; index++) {
      const at = (post) => record.readInt32LE(4 * (320 * index + post - 1));
      const month = `2025-${String((index % 12) + 1).padStart(2, "0")}`;
      const flows = posts.map((post) => ({ key: { post, place: "" }, month, natural: at(post) }));
      const { figures } = publishedInflows(deck, "record", flows);
      expect(figures).toHaveLength(16);
      for (const { id, value } of figures) {
        const { post } = deck.hydroPlants.find((each) => each.id === id);
        expect.soft(Math.abs(value - at(post)), `${id} in month ${index}: ${value} ${at(post)}`).toBeLessThan(2);
      }
    }
  });
});
