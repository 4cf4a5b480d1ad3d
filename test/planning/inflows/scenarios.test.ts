import { describe, expect, test } from "vitest";
import { withRecordedInflows } from "../../../lib/case/inflow-record.js";
import { mean } from "../../../lib/case/sums.js";
import { windowOf } from "../../../lib/case/window.js";
import { fitAnnualAutoregression } from "../../../lib/planning/inflows/annual-autoregression.js";
import { SCENARIO_MODELS } from "../../../lib/planning/inflows/model.js";
import { drawScenarios, scenarioSource } from "../../../lib/planning/inflows/scenarios.js";
import { city, dam } from "../../support/cases/small-cases.js";
import { record, seasonalMean } from "../recorded-valley.js";
import { energiesOf, figuresOf, sumOf } from "./figures.js";

const [north, other, loss] = [1, 2, 3].map((seed) => record(seed, 80));
const RECORDS = {
  north,
  south: north.map((flow, month) => 0.7 * flow + 0.7 * other[month]),
  losing: loss.map((flow, month) => (flow - seasonalMean(month)) / 10 - 2),
  steady: north.map(() => 3),
};

/** Two basins that share half of their variance. One has a reach that mostly loses water, and one that never varies. */
function basins(changes = {}, start = "2025-01") {
  const places = {
    north: { downstream: "losing" },
    south: { subsystem: "town" },
    losing: { downstream: "steady" },
  };
  return city({
    horizon: { start, months: 12 },
    inflowRecordStart: "1931-01",
    subsystems: [{ id: "city" }, { id: "town" }],
    hydroPlants: Object.entries(RECORDS).map(([id, inflowRecord]) =>
      dam({ id, inflowRecord, ...places[id], ...changes[id] }),
    ),
  });
}
const recentAt = (share) => ({ recentInflows: Array.from({ length: 12 }, (_, month) => share * seasonalMean(month)) });

test("the fit finds a river's memory in the months that have one, and never a negative one", () => {
  const fit = fitAnnualAutoregression(record(5, 400, (month) => [0.8, -0.8][month] ?? 0));
  expect(fit[0].weights[0]).toBeCloseTo(0.8, 1);
  expect(fit[0].residualDeviation).toBeCloseTo(40 / Math.sqrt(12), 0);
  expect([...fit[1].weights]).toEqual(Array(12).fill(0));
  expect(fit[1].constant).toBeCloseTo(seasonalMean(1), -0.5);
});

describe.each(SCENARIO_MODELS)("scenarios by %s", (model) => {
  const draw = (input, options = {}) => drawScenarios(input, { model, ...options });

  test("have the record's mean, spread, correlation between basins and length of drought", () => {
    const energies = energiesOf(basins());
    const recorded = energies(Object.values(RECORDS));
    // Past the first year, which lacks the first month's spread. So many scenarios are equally likely.
    const drawn = draw(basins(), { months: 132, count: 200 }).scenarios.map(({ inflows }) =>
      energies(inflows).slice(12),
    );
    const [figures, wanted] = [drawn, [recorded]].map((series) => figuresOf(series, recorded));
    expect(figures.mean / wanted.mean).toBeCloseTo(1, 1.7);
    expect(figures.spread / wanted.spread).toBeCloseTo(1, 0.7);
    expect(figures.correlations[0]).toBeCloseTo(wanted.correlations[0], 0.7);
    expect(figures.drought / wanted.drought).toBeCloseTo(1, 0.5);
  });

  test("keep the mean and the dry tail of many in a few, whatever the seed", () => {
    const energies = energiesOf(basins());
    const summary = ({ scenarios }) => {
      const years = scenarios
        .map(({ inflows, probability }) => ({ energy: sumOf(energies(inflows).flat()), probability }))
        .sort((left, right) => left.energy - right.energy);
      return [1, 0.1].map((share) => {
        let left = share;
        let sum = 0;
        for (const { energy, probability } of years) {
          sum += energy * Math.min(probability, left);
          left = Math.max(left - probability, 0);
        }
        return sum / share;
      });
    };
    const [mean, tail] = summary(draw(basins(), { count: 500 }));
    expect(tail).toBeLessThan(0.9 * mean);
    for (const seed of [2, 3, 4]) {
      const few = draw(basins(), { seed });
      const probabilities = few.scenarios.map(({ probability }) => probability);
      expect(sumOf(probabilities)).toBeCloseTo(1, 12);
      expect(Math.min(...probabilities)).toBeGreaterThan(0.005);
      expect(probabilities[0]).toBeLessThan(0.01);
      expect(summary(few)[0] / mean).toBeCloseTo(1, 2);
      expect(summary(few)[1] / tail).toBeCloseTo(1, 1.3);
    }
  });

  test("depend on the seed, and on neither the months asked for nor the horizon", () => {
    const input = basins({ north: recentAt(0.8) });
    const [short, long] = [draw(windowOf(input, 0, 5)), draw(input, { months: 50 })];
    const shortened = (inflows) => inflows.map((flows) => flows.slice(0, 5));
    expect(long.scenarios.map((each) => ({ ...each, inflows: shortened(each.inflows) }))).toEqual(short.scenarios);
    expect(shortened(long.mean)).toEqual(short.mean);
    expect(draw(input, { months: 5, seed: 2 }).scenarios).not.toEqual(short.scenarios);
  });

  test("share the first month alone, which follows from the recent past", () => {
    const { scenarios, mean: expected, facts } = draw(basins({ north: recentAt(0.7) }), { months: 36 });
    const valuesIn = (month) => new Set(scenarios.map(({ inflows }) => inflows[0][month]));
    expect([...valuesIn(0)]).toEqual([expected[0][0]]);
    expect(valuesIn(1).size).toBeGreaterThan(25);
    expect(expected[0][0]).toBeCloseTo(seasonalMean(0) - 0.8 * 0.3 * seasonalMean(11), -1.2);
    expect(mean(expected[0].slice(24)) / mean(north)).toBeCloseTo(1, 1.3);
    expect(facts).toMatchObject({ model, seed: 1, recentMonths: 12, firstMonth: "conditionedMean", sharedMonths: 1 });
    expect(facts.recentShare).toBeGreaterThan(0.7);
    expect(facts.recentShare).toBeLessThan(0.85);
  });

  test("start from the long-term mean where there is no recent past, in any month and wherever the record starts", () => {
    const input = basins({}, "2025-08");
    const late = {
      ...input,
      inflowRecordStart: "1931-04",
      hydroPlants: input.hydroPlants.map((plant) => ({ ...plant, inflowRecord: plant.inflowRecord.slice(3, -4) })),
    };
    const { mean, facts } = draw(late);
    withRecordedInflows(late, "mean").hydroPlants[0].inflow.forEach((flow, month) => {
      expect(mean[0][month] / flow).toBeCloseTo(1, 1);
    });
    expect(facts.recentMonths).toBe(0);
    expect(facts).not.toHaveProperty("recentShare");
  });

  test("keep a forecast to its last digit, and go on from it", () => {
    const forecast = (forecastMonths) => ({ inflow: 200 / 3, forecastMonths });
    const some = draw(basins({ north: forecast(2) }));
    for (const { inflows } of some.scenarios) expect(inflows[0].slice(0, 2)).toEqual([200 / 3, 200 / 3]);
    expect(some.mean[0][2]).toBeLessThan(0.8 * seasonalMean(2));
    expect(some.facts).toMatchObject({ firstMonth: "mixed", sharedMonths: 1 });
    const all = draw(basins({ north: forecast(3), south: forecast(2), losing: forecast(2), steady: forecast(2) }));
    expect(all.facts).toMatchObject({ firstMonth: "forecast", sharedMonths: 2 });
  });

  test("let a reach lose water and keep a constant one, but leave the river what is withdrawn from it", () => {
    const least = Math.min(...north.map((flow, month) => flow + RECORDS.losing[month]));
    const { scenarios } = draw(basins({ north: recentAt(0.05), losing: { withdrawal: least } }, "2025-06"));
    for (const { inflows } of scenarios) {
      expect(inflows[3]).toEqual(Array(12).fill(3));
      expect(Math.min(...inflows[0].map((flow, month) => flow + inflows[2][month]))).toBeGreaterThan(least - 0.02);
    }
    expect(mean(draw(basins()).mean[2])).toBeCloseTo(mean(RECORDS.losing), 0.5);
  });

  test("see only the record that they were fitted to", () => {
    const hydroPlants = basins().hydroPlants.map((plant) => ({
      ...plant,
      inflowRecord: plant.inflowRecord.slice(0, 120).map((flow) => 2 * flow),
    }));
    const { mean: expected } = scenarioSource({ ...basins(), hydroPlants }, { model })(basins(), 24);
    expect(mean(expected[0]) / mean(hydroPlants[0].inflowRecord)).toBeCloseTo(1, 1);
  });
});

test.each([
  [{ count: 0 }, "number of scenarios: must be a whole number from 1 to 2000, not 0"],
  [{ seed: 1.5 }, "seed: must be a whole number"],
  [{ model: "arma" }, "must be parpa or years, not arma"],
])("%j is refused", (options, message) => {
  expect(() => drawScenarios(basins(), options)).toThrow(message);
});

test("a short record is refused", () => {
  const input = city({ inflowRecordStart: "2000-01", hydroPlants: [dam({ inflowRecord: north.slice(0, 119) })] });
  expect(() => drawScenarios(input)).toThrow("10 years or more, and the case has 119 months");
});
