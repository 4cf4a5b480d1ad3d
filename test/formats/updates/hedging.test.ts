import { describe, expect, it } from "vitest";
import { validateCase } from "../../../lib/case/validation/validation.js";
import { windowOf } from "../../../lib/case/window.js";
import { caseFromParts, caseToParts } from "../../../lib/contracts/case.js";
import { Case as CaseMessage } from "../../../lib/contracts/generated/jusante/v1/case.js";
import { tableToCsv } from "../../../lib/formats/exports/csv.js";
import { readScenarios } from "../../../lib/formats/updates/read-scenarios.js";
import { scenarioTable } from "../../../lib/formats/updates/scenario-table.js";
import { csv, river, updated } from "../../support/tables.js";

const field = (input, name) => input.hydroPlants.map((plant) => plant[name]);
const withPlants = (...changes) => {
  const input = river();
  return validateCase({ ...input, hydroPlants: input.hydroPlants.map((plant, at) => ({ ...plant, ...changes[at] })) });
};
const incremental = (text, input?) => updated({ inflows: csv(text), inflowKind: "incremental" }, input);

describe("the recent past and the forecast", () => {
  it("come from a table's months before the horizon and from its first ones in it", async () => {
    const table =
      "plant,2007-10,2008-08,2008-10,2008-11,2008-12,2009-01\nfurnas,1,70,80,90,,95\nav,,,,6,7,\nestreito,,,,,9,";
    const { case: input, notes } = await incremental(table);
    expect(field(input, "recentInflows")).toEqual([[70, null, 80], undefined, undefined]);
    expect(field(input, "forecastMonths")).toEqual([1, undefined, 2]);
    expect(notes.join("\n")).toMatch(/not used \(1\).*\n.*1 of 3 plants, 2 of the 12 months/);
  });

  it("are reckoned from natural flows only where what came from upstream is known", async () => {
    const table = "plant,2008-09,2008-10,2008-11\nestreito,100,110,120";
    const { case: input, warnings } = await updated({ inflows: csv(table) }, withPlants({ recentInflows: [80] }));
    expect(field(input, "recentInflows")).toEqual([[80], [30], undefined]);
    expect(field(input, "forecastMonths")).toEqual([1, 1, undefined]);
    expect(warnings).toEqual([expect.stringContaining("estreito are not used")]);
  });

  it("may be observations alone, but not an old forecast", async () => {
    const { case: input, warnings } = await incremental(
      "plant,2008-10\nfurnas,60",
      withPlants({ recentInflows: [1, 2] }),
    );
    expect(input).toEqual(withPlants({ recentInflows: [1, 60] }));
    expect(warnings).toContainEqual(expect.stringContaining("changes no plan's inflows"));
    await expect(incremental("plant,2008-09\nfurnas,60")).rejects.toThrow("covers 2008-09, but the case covers");
  });

  it("grow older in a window that starts later", () => {
    const input = withPlants(
      { recentInflows: [1, 2], forecastMonths: 3 },
      { recentInflows: [3, ...Array(11).fill(null)], forecastMonths: 1 },
    );
    expect(field(windowOf(input, 1, 2), "recentInflows")).toEqual([[1, 2, null], undefined, undefined]);
    expect(field(windowOf(input, 1, 2), "forecastMonths")).toEqual([2, undefined, undefined]);
    expect(field(windowOf(input, 0, 1), "forecastMonths")).toEqual([1, 1, undefined]);
  });

  it("travel to the services, where an unknown month is not a 0", () => {
    const input = withPlants({ recentInflows: [0, null, -2], forecastMonths: 2 });
    const parts = caseToParts(input).map((part) => CaseMessage.decode(CaseMessage.encode(part).finish()));
    expect(caseFromParts(parts).hydroPlants[0]).toEqual(input.hydroPlants[0]);
  });
});

describe("a table of scenarios", () => {
  const read = async (cells, heading = "probability") => {
    const rows = cells.flatMap((cell, at) =>
      [cell].flat().map((text, plant) => `s${at};${text};${["furnas", "av"][plant]};${10 + at}`),
    );
    const table = csv([`scenario;${heading};plant;2008-11`, ...rows].join("\n"), "incremental.csv");
    return (await readScenarios(river(), table)).scenarios.map(({ probability }) => probability);
  };

  it.each([
    [["0.25", ["0.75", "0.75"]], "probability", [0.25, 0.75]],
    [["0,25", ["0,75", ""]], "Probabilidade", [0.25, 0.75]],
    [["25 %", "75 %"], "probability", [0.25, 0.75]],
    [["25", "75"], "probability (%)", [0.25, 0.75]],
    [["0.33", "0.33", "0.33"], "prob", Array(3).fill(expect.closeTo(1 / 3, 14))],
    [["", ""], "probability", [undefined, undefined]],
  ])("has the probabilities %j under %s", async (cells, heading, expected) => {
    expect(await read(cells, heading)).toEqual(expected);
  });

  it.each([
    [["0", "1"], "must be above 0"],
    [["25", "75"], "at most 1"],
    [["0.5", ["0.5", "0.4"]], "differs from this scenario's"],
    [["1", ""], "for every scenario or for none"],
    [["0.4953", "0.4977"], "add up to 0.993, not 1"],
    [["0.5", "0.6"], "add up to 1.1, not 1"],
    [["0.5", "half"], "is not a number"],
  ])("refuses the probabilities %j", async (cells, cause) => {
    await expect(read(cells)).rejects.toThrow(cause);
  });

  it.each(["standard", "brazil"])("is read back exactly in the %s dialect", async (dialect) => {
    const input = withPlants({ id: "+a", downstream: "-a" }, { id: "-a" });
    const scenarios = [1 / 3, 2 / 3].map((probability, at) => ({
      name: ["=dry", "wet, very"][at],
      probability,
      inflows: [0.1, -7.25, 1234.5].map((flow) => [flow, flow / 3, at]),
    }));
    const table = csv(tableToCsv(scenarioTable(input, scenarios), dialect));
    expect(await readScenarios(input, table)).toMatchObject({ scenarios, notes: { warnings: [] } });
  });
});
