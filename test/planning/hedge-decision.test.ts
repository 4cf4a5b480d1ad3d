import { expect, test } from "vitest";
import { underHedge } from "../../lib/formats/loading/hedge-notes.js";
import { firstMonthOf, largeReservoirs, runningPlants } from "../../lib/planning/hedge/decision.js";
import { importOperated } from "../formats/newave/operation/operated-deck.js";
import { runOfRiver } from "../support/cases/run-of-river.js";
import { solved } from "../support/solved.js";

/** A lake of 100 m of head feeds a pond of 50 m. Their water gives 25 MW, so gas sets the price. */
async function decision() {
  const input = runOfRiver();
  const [river] = input.hydroPlants;
  const stored = { inflow: 0, minVolume: 10, inflowRecord: undefined };
  const system = {
    ...input,
    inflowRecordStart: undefined,
    horizon: { start: "2025-01", months: 1 },
    thermalPlants: [
      { id: "oil", subsystem: "town", minGeneration: 20, maxGeneration: 60, cost: 700 },
      { id: "gas", subsystem: "town", maxGeneration: 60, cost: 100 },
      { id: "diesel", subsystem: "town", maxGeneration: 60, cost: 900 },
    ],
    hydroPlants: [
      { ...river, ...stored, id: "pond", tailracePolynomial: [100], initialVolume: 10, maxVolume: 11 },
      { ...river, ...stored, id: "lake", downstream: "pond", initialVolume: 54.64, maxVolume: 110 },
    ],
  };
  return firstMonthOf(system, await solved(system));
}

test("water is valued by all that it generates on its way to the sea, and a pond is no large reservoir", async () => {
  expect(largeReservoirs(await decision())).toMatchObject([
    { id: "lake", initial: expect.closeTo(44.64), target: expect.closeTo(0), energyValue: expect.closeTo(100) },
  ]);
});

test("a thermal plant at its minimum runs, but is not dispatched", async () => {
  expect(runningPlants(await decision())).toMatchObject([
    { id: "gas", state: "dispatched", generation: expect.closeTo(55) },
    { id: "oil", state: "inflexible", generation: expect.closeTo(20) },
  ]);
});

test("a deck's notes point to the hedge, and under one drop what is true only of a plan", () => {
  const { notes } = importOperated({});
  const textOf = (kept) => Object.values(kept).flat().join("\n");
  expect(textOf(notes)).toMatch(/^Inflows: .*^Final storage: .*jusante hedge/ms);
  expect(textOf(underHedge(notes, { isDrawn: true, ending: "computed" }))).not.toMatch(
    /one sequence|mean over the record|final.storage/i,
  );
  expect(textOf(underHedge(notes, { isDrawn: false, ending: "case" }))).toMatch(/^Inflows: .*^Final storage: /ms);
});
