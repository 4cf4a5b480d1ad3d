"""Run by client.test.ts, which starts the services and fills the working folder."""

import unittest
from pathlib import Path

import grpc
import openpyxl
import pandas as pd

import jusante


class ClientTest(unittest.TestCase):
    def setUp(self):
        self.client = self.enterContext(jusante.Client())

    def assert_as_exported(self, result, workbook, names):
        for name in names:
            with self.subTest(name):
                frame = getattr(result, name)().dropna(axis="columns", how="all")
                sheet = pd.read_excel(workbook, name, dtype={"scenario": str})
                self.assertFalse(frame.empty)
                pd.testing.assert_frame_equal(frame, sheet[frame.columns], check_dtype=False, rtol=1e-12)

    def test_the_status_names_the_servers_that_are_up(self):
        status = self.client.status()
        servers = [(each.name, each.up) for each in (status.store, status.bus)]
        self.assertEqual(servers, [("store", True), ("bus", True)])

    def test_a_plan_has_the_tables_of_its_export(self):
        plan = self.client.plan(self.client.submit(self.client.upload("deck")).id)
        self.assert_as_exported(plan, "plan.xlsx", ["subsystems", "hydro_plants", "thermal_plants", "lines"])

    def test_levels_group_limits_and_penalties_are_as_exported(self):
        plan = self.client.plan(self.client.submit(self.client.upload("levels-didactic.json", level_months=2)))
        names = [f"{name}_by_level" for name in ("subsystems", "hydro_plants", "thermal_plants", "lines")]
        for name in [*names, "group_limits", "penalties", "missed_limits"]:
            with self.subTest(name):
                frame = getattr(plan, name)()
                sheet = pd.read_excel("levels.xlsx", name)[frame.columns]
                keys = [column for column in frame if frame[column].dtype != float]
                frame, sheet = (each.fillna("").sort_values(keys, ignore_index=True) for each in (frame, sheet))
                self.assertFalse(frame.empty)
                pd.testing.assert_frame_equal(frame, sheet, check_dtype=False, rtol=1e-12)
        self.assertEqual(plan.subsystems_by_level()["date"].nunique(), 2)
        self.assertLess(plan.operating_cost, plan.cost - plan.penalties()["penalty (R$)"].sum())

    def test_a_result_says_how_it_was_made(self):
        case = self.client.upload("deck", months=3, inflow_year=1932, physical_only=True)
        plan = self.client.plan(self.client.submit(case))
        study = self.client.study(self.client.submit(case, inflow_years=[1931]))
        for origin in (plan.origin, study.origin):
            self.assertEqual(origin["source"]["name"], "deck")
            self.assertEqual(repr(origin["options"]["inflowYear"]), "1932")
            self.assertIs(origin["options"]["physicalOnly"], True)
            self.assertEqual(origin["notes"]["summary"], list(case.notes.summary))
        self.assertTrue(plan.lines_by_level().empty and plan.group_limits().empty)

    def test_a_study_has_the_tables_of_its_export(self):
        run = self.client.submit(self.client.upload("deck", months=3), inflow_years=range(1931, 1933))
        names = ["members", "subsystems", "statistics", "deficit_risk"]
        self.assert_as_exported(self.client.study(run), "study.xlsx", names)

    def test_a_backtest_has_the_tables_of_its_export(self):
        case = self.client.upload("valley.json", months=2)
        run = self.client.submit_backtest(case, inflow_years=[1980, 1990], policies=["mean", "hedge"], scenario_count=3)
        self.assert_as_exported(self.client.backtest(run), "backtest.xlsx", ["members", "policies", "policy_years"])

    def test_a_hedge_has_the_tables_of_its_export(self):
        table = pd.read_csv("hedge-didactic.incremental.csv")
        case = self.client.upload("hedge-didactic.json")
        run = self.client.submit_hedge(case, scenarios=table, inflow_kind="incremental", risk=(0.5, 0.2))
        hedge = self.client.hedge(run)
        names = ["scenarios", "statistics", "deficit_risk", "subsystems", "hydro_plants", "thermal_plants", "lines"]
        self.assert_as_exported(hedge, "hedge.xlsx", [*names, "decision_thermal_plants"])
        prices = hedge.decision_prices_by_level().query("subsystem != 'imperatriz'")
        sheet = pd.read_excel("hedge.xlsx", "decision_prices_by_level")
        pd.testing.assert_frame_equal(prices, sheet[prices.columns], check_dtype=False, rtol=1e-12)
        for decision, plans in [("decision_subsystems", "subsystems"), ("decision_hydro_plants", "hydro_plants")]:
            first = getattr(hedge, plans)().query("scenario == 'bbc'").iloc[::12]
            pd.testing.assert_frame_equal(
                getattr(hedge, decision)(), first.drop(columns="scenario").reset_index(drop=True)
            )
        self.assertEqual(list(hedge.inflows().iloc[0, 1:]), ["aaa", "furnas", 743.25])
        self.assertEqual(hedge.cost, self.client.wait(run).hedge.summary.cost)
        self.assertLess(hedge.expected_cost, hedge.cost)

    def test_a_hedge_draws_its_scenarios_or_says_why_it_has_no_decision(self):
        case = self.client.upload("valley.json")
        options = {"scenario_model": "years", "scenario_count": 2, "seed": 5, "months": 3, "ending": "case"}
        hedge = self.client.hedge(self.client.submit_hedge(case, **options))
        self.assertEqual([hedge.assumptions[key] for key in ("scenarios", "seed", "ending")], ["years", 5, "case"])
        self.assertEqual(len(hedge.scenarios()), 2)

        table = pd.DataFrame({"scenario": ["dry", "wet"], "plant": "river", "2025-01": [5, 50]})
        with self.assertRaisesRegex(jusante.NotOptimalError, "hedge is not optimal.*infeasible") as caught:
            self.client.hedge(self.client.submit_hedge(self.client.upload("short.json"), scenarios=table))
        self.assertEqual(caught.exception.hedge.conflicts().loc[0, "limit"], "demand")
        self.assertTrue(caught.exception.hedge.decision_subsystems().empty)
        with self.assertRaisesRegex(jusante.InputError, "is not a hedge"):
            self.client.hedge(self.client.submit(case))

    def test_waiting_tells_of_the_plans_that_value_a_hedges_water(self):
        seen = []
        run = self.client.wait(self.client.submit_hedge(self.client.upload("valley.json")), on_run=seen.append)
        self.assertIn(180, [each.hedge.ending_plans.total for each in seen])
        self.assertEqual(seen[-1], run)

    def test_pandas_reads_the_brazilian_dialect(self):
        table = pd.read_csv("brazil.csv", sep=";", decimal=",", parse_dates=["date"], dayfirst=True)
        pd.testing.assert_frame_equal(table, pd.read_excel("plan.xlsx", "hydro_plants"), check_dtype=False)

    def test_names_stay_text_in_a_workbook(self):
        cells = [cell for sheet in openpyxl.load_workbook("hostile.xlsx") for row in sheet for cell in row]
        self.assertNotIn("f", {cell.data_type for cell in cells})
        values = {cell.value for cell in cells}
        self.assertIn("\"=cmd|' /C calc'!A0\"", values)
        self.assertIn("<script>alert(1)</script> & co", values)

    def test_a_forecast_is_a_frame_or_a_file(self):
        case = self.client.upload("deck", case_id="forecast")
        wide = pd.DataFrame({"ALTO": [1.234, 90.0]}, index=pd.date_range("2024-11", periods=2, freq="MS"))
        sent = self.client.send_forecast(case, inflows=wide, inflow_kind="incremental")
        self.assertEqual(sent.data_revision, 1)
        Path("load.csv").write_text("subsystem,month,demand\nSUL,2024-11,432\n")
        self.assertEqual(self.client.send_forecast("forecast", demand="load.csv").data_revision, 2)
        with self.assertRaisesRegex(jusante.InputError, "NOWHERE"):
            self.client.send_forecast(case, inflows=pd.DataFrame({"plant": ["NOWHERE"], "2024-11": [5]}))

    def test_a_frame_may_be_pivoted_or_indexed_by_codes(self):
        long = pd.DataFrame({"month": ["2025-01"], "plant": ["river"], "inflow": [7.0]}, index=[41])
        for frame in [long, long.pivot(index="month", columns="plant"), long.pivot(index="plant", columns="month")]:
            self.client.upload("short.json", months=1, inflows=frame)
        case = self.client.upload("deck", case_id="codes")
        codes = pd.DataFrame({"2024-11": [95, 90]}, index=[2, 1])
        sent = self.client.send_forecast(case, inflows=codes)
        self.assertEqual(sent.data_revision, 1)

    def test_a_frame_updates_an_upload_with_every_digit(self):
        inflows = pd.DataFrame({"date": [pd.Timestamp("2025-01")], "plant": ["river"], "inflow": [1.234]})
        run = self.client.submit(self.client.upload("short.json", months=1, inflows=inflows))
        with self.assertRaises(jusante.NotOptimalError) as caught:
            self.client.plan(run)
        first = caught.exception.plan.hydro_plants().iloc[0]
        self.assertAlmostEqual(first["turbined (m³/s)"] + first["spilled (m³/s)"], 1.234, places=4)

    def test_an_infeasible_plan_raises_with_its_diagnosis(self):
        run = self.client.submit(self.client.upload("short.json"))
        with self.assertRaisesRegex(jusante.NotOptimalError, "infeasible") as caught:
            self.client.plan(run)
        self.assertEqual(list(caught.exception.plan.missed_limits().loc[0, ["kind", "limit"]]), ["hard", "demand"])
        with self.assertRaisesRegex(jusante.InputError, "is not a study"):
            self.client.study(run)

    def test_bad_input_has_a_place_and_a_cause(self):
        Path("broken.json").write_text('{\n  "name": }')
        with self.assertRaises(jusante.InputError) as caught:
            self.client.upload("broken.json")
        self.assertIn("line 2", caught.exception.problems[0].place)
        with self.assertRaisesRegex(jusante.InputError, "not on record"):
            self.client.wait(self.client.submit(self.client.upload("deck"), inflow_years=[1800]))

    def test_a_key_gives_the_same_run_and_a_timeout_leaves_it_going(self):
        case = self.client.upload("deck")
        first, second = (self.client.submit(case, idempotency_key="once") for _ in range(2))
        self.assertEqual(first.id, second.id)
        with self.assertRaises(TimeoutError):
            self.client.wait(first, timeout=0)
        self.assertEqual(self.client.plan(first).status, "optimal")
        self.assertEqual(self.client.cancel(first), self.client.wait(first))

    def test_a_run_is_pinned_and_deleted_and_then_its_case(self):
        run = self.client.wait(self.client.submit(self.client.upload("deck", case_id="brief", months=1)))
        self.assertTrue(self.client.pin(run).pinned)
        with self.assertRaisesRegex(jusante.ServiceError, "it is pinned"):
            self.client.delete_run(run)
        self.assertFalse(self.client.unpin(run).pinned)
        self.assertIn(run.id, self.client.apply_retention(days=1e-9, dry_run=True).run_ids)
        self.client.delete_run(run)
        self.assertEqual(self.client.delete_case("brief"), [1])

    def test_a_wrong_token_is_refused(self):
        with jusante.Client(token="wrong") as stranger, self.assertRaises(jusante.ServiceError) as caught:
            stranger.upload("deck")
        self.assertEqual(caught.exception.code, grpc.StatusCode.UNAUTHENTICATED)


if __name__ == "__main__":
    unittest.main()
