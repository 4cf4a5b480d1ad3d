import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { problemsOf } from "../../services/ingestion/status/problems.js";

const FOLDER = "deploy/monitoring";
const { rules } = parse(readFileSync(`${FOLDER}/alerts.yaml`, "utf8")).groups[0];
const entries = [...readFileSync("docs/monitoring.md", "utf8").matchAll(/^### (\w+)\n\n\w/gm)].map(([, name]) => name);
const promtool = (...words) => spawnSync("promtool", words, { cwd: FOLDER, encoding: "utf8" });

test("every alert has its entry in the runbook, and a test", () => {
  expect(rules.map(({ alert, annotations }) => [alert, annotations.runbook])).toEqual(
    entries.map((name) => [`Jusante${name}`, `docs/monitoring.md#${name.toLowerCase()}`]),
  );
  const { tests } = parse(readFileSync(`${FOLDER}/alerts.test.yaml`, "utf8"));
  expect(tests.map((each) => each.alert_rule_test[0].alertname)).toEqual(rules.map(({ alert }) => alert));
});

test("every problem of a status has its entry, and a figure at its limit is no problem", () => {
  const kindsOf = (status) => problemsOf(status).map(({ kind }) => kind);
  const [up, down, one] = [{ up: true }, { up: false }, { count: 1, first: [{ name: "a", cause: "b" }] }];
  const sound = { store: up, bus: up, services: [up], queue: { oldestSeconds: 1800 }, events: { oldestSeconds: 60 } };
  expect(kindsOf({ ...sound, disk: { freeBytes: 5 * 2 ** 30, sizeBytes: 1e12 } })).toEqual([]);
  expect(kindsOf({ ...sound, disk: { freeBytes: 45e6, sizeBytes: 450e6 } })).toEqual([]);
  const kinds = kindsOf({
    store: down,
    bus: down,
    services: [down],
    solvers: { threads: 0 },
    queue: { oldestSeconds: 1801 },
    events: { oldestSeconds: 61 },
    disk: { freeBytes: 44e6, sizeBytes: 450e6 },
    missedReplans: one,
    refusedData: one,
  });
  const needingHistory = ["DiskFilling", "RunsFailed", "MetricsMissing"];
  expect(new Set([...kinds, ...needingHistory])).toEqual(new Set(entries));
});

test.skipIf(promtool("--version").error)("the rules pass their own tests, where promtool is installed", () => {
  const { status, stdout, stderr } = promtool("test", "rules", "alerts.test.yaml");
  expect(status, stdout + stderr).toBe(0);
});
