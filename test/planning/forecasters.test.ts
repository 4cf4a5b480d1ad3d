import { expect, test } from "vitest";
import { fitAutoregression } from "../../lib/planning/inflows/autoregression.js";
import { fitForecaster } from "../../lib/planning/inflows/forecasters.js";
import { dam } from "../support/cases/small-cases.js";
import { Random } from "../support/random.js";
import { record, seasonalMean, valley } from "./recorded-valley.js";

const river = (inflowRecord, months = 12) =>
  valley({ horizon: { start: "2025-04", months }, hydroPlants: [dam({ inflowRecord })] });
/** Each month's flow is its year, counted from 0. */
const rising = Array.from({ length: 360 }, (_, position) => Math.floor(position / 12));

test("the mean is of the months before the first one tested", () => {
  const { fittedTo, forecasts } = fitForecaster(river(rising), 1991, "mean");
  expect(fittedTo).toBe("past");
  expect(forecasts[0]([], 12)).toEqual([...Array(9).fill(9.5), 10, 10, 10]);
});

test("early in the record the mean is of every month but those tested", () => {
  const { fittedTo, forecasts } = fitForecaster(river(rising), 1971, "mean");
  expect(fittedTo).toBe("otherYears");
  expect(forecasts[0]([], 12)).toEqual([...Array(9).fill(15), ...Array(3).fill(434 / 29)]);
});

test("months that a horizon takes again from the record's start are left out too", () => {
  expect(fitForecaster(river(rising), 2000, "mean").forecasts[0]([], 12)[9]).toBe(15);
});

test("each calendar month gets its own memory", () => {
  const anomalies = record(3, 2000, (month) => (month === 5 ? -0.5 : 0.7)).map((flow, at) => flow - seasonalMean(at));
  expect(fitAutoregression(anomalies, 5)).toEqual([expect.closeTo(-0.5, 1)]);
  expect(fitAutoregression(anomalies, 0)).toEqual([expect.closeTo(0.7, 1)]);
});

test("the order is found: two for two lags, and none for noise or a steady river", () => {
  const random = new Random(4);
  const noise = Array.from({ length: 24_000 }, () => random.between(-1, 1));
  const series = [0, 0];
  for (const shock of noise) series.push(0.5 * series.at(-1) + 0.3 * series.at(-2) + shock);
  expect(fitAutoregression(series, 3)).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.3, 1)]);
  expect(fitAutoregression(noise, 3)).toEqual([]);
  expect(fitAutoregression(Array(600).fill(0), 3)).toEqual([]);
});

test("on a river with memory the autoregression forecasts unseen months better than the mean", () => {
  const flows = record(5, 60);
  const tested = flows.slice(12 * 50 + 3, 12 * 58 + 3);
  const squaredError = (model) => {
    const [forecast] = fitForecaster(river(flows, tested.length), 2021, model).forecasts;
    return tested.reduce((sum, flow, month) => sum + (forecast(tested.slice(0, month), 1)[0] - flow) ** 2, 0);
  };
  expect(squaredError("autoregressive")).toBeLessThan(0.6 * squaredError("mean"));
});

test("a forecast keeps within what the calendar month has seen", () => {
  const flows = record(6, 30);
  const mays = flows.slice(0, 12 * 25).filter((_, position) => position % 12 === 4);
  const [forecast] = fitForecaster(river(flows), 1996, "autoregressive").forecasts;
  expect(forecast([-1000], 1)).toEqual([Math.min(...mays)]);
});
