import { expect, test, vi } from "vitest";
import { verdictOf } from "../../lib/report/page/backtest/verdict.js";

vi.stubGlobal("document", { documentElement: { lang: "en" } });

const rival = (policy, low, high) => {
  const mean = (low + high) / 2;
  return { policy, cost: 1000 + mean, difference: { mean, ...(low < high && { interval: { low, high } }) } };
};
const completed = (...years) => years.map((year) => ({ year, status: "completed" }));

function verdict(rivals, members = completed(1980, 1982, 1984), months = 24) {
  const comparison = { reference: "conditioned", policies: [{ policy: "conditioned", cost: 1000 }, ...rivals] };
  return verdictOf({ members, horizon: { months } }, comparison).join(" ");
}

test("a policy wins only if its interval keeps clear of 0, however low its mean", () => {
  expect(verdict([rival("mean", -300, 10), rival("hedge", -30, -10)])).toBe(
    "These 3 years show that the hedge costs less on average than the conditioned mean. " +
      "On average the hedge cost R$ 20 less than the conditioned mean, with a 95% interval from R$ 30 less to R$ 10 less.",
  );
  expect(verdict([rival("hedge", -300, 10)])).toMatch(/do not show.*from R\$ 300 less to R\$ 10 more/);
});

test("the reference wins only against every other policy", () => {
  expect(verdict([rival("mean", 10, 30)])).toContain("the conditioned mean costs less on average than the long-term");
  expect(verdict([rival("mean", 10, 30), rival("hedge", -10, 90)])).toContain("do not show");
});

test("perfect foresight, rounding, one year and no year prove nothing", () => {
  expect(verdict([rival("perfect", -90, -80), rival("hedge", -10, 10)])).toContain("do not show");
  expect(verdict([rival("perfect", -90, -80)])).toContain("No policy that an operator could follow");
  expect(verdict([rival("hedge", -2e-4, -1e-4)])).toContain("do not show");
  expect(verdict([rival("hedge", -50, -50)], completed(1980))).toMatch(/^One year cannot show.*R\$ 50 less/);
  expect(verdict([], [])).toContain("No year was completed");
});

test("tests that overlap, a year that failed or a broken hard limit weaken a win", () => {
  const winner = [rival("hedge", -30, -10)];
  const broken = { year: 1990, status: "completed", policies: [{ hardLimitsMissed: ["2025-04"] }] };
  expect(verdict(winner, completed(1982, 1980), 25)).toContain("2 years suggest");
  expect(verdict(winner, [...completed(1980, 1984), { year: 1990, status: "stalled" }])).toContain("2 years suggest");
  expect(verdict(winner, [...completed(1980), broken])).toContain("2 years suggest");
});
