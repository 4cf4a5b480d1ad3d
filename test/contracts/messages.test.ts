import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { expect, test } from "vitest";
import { z } from "zod";
import { caseSchema } from "../../lib/case/case.js";
import { caseFromParts, caseToParts } from "../../lib/contracts/case.js";
import { descriptorSet } from "../../lib/contracts/generated/descriptors.js";
import { Case } from "../../lib/contracts/generated/jusante/v1/case.js";
import { Plan } from "../../lib/contracts/generated/jusante/v1/plan.js";
import { optionsFromMessage, optionsToMessage } from "../../lib/contracts/options.js";
import { planFromParts, planToParts } from "../../lib/contracts/plan.js";
import { inputErrorOfStatus, statusOfInputError } from "../../lib/contracts/problems.js";
import { InputError, solve, validateCase } from "../../lib/index.js";
import { planSchema, withCase } from "../../lib/plan/plan.js";
import { randomSystem } from "../support/cases/random-system.js";
import { smallCase } from "../support/cases/small-case.js";
import { problemsOf } from "../support/problems.js";
import { example } from "../support/solved.js";

const encode = (Type, parts) => parts.map((part) => Buffer.from(Type.encode(part).finish()));
const overTheWire = (Type, parts) => encode(Type, parts).map((bytes) => Type.decode(bytes));
const asJson = (value) => JSON.parse(JSON.stringify(value));
const shape = { months: 6, hydroPlants: 12, thermalPlants: 5, subsystems: 4, limits: "soft" };

test.each([1, 2, 3, 4, 5])("random case %i and its plan come back as they went", async (seed) => {
  const { system } = randomSystem(seed, shape);
  expect(asJson(caseFromParts(overTheWire(Case, caseToParts(system))))).toEqual(asJson(system));
  const plan = await solve(system);
  expect(asJson(planFromParts(overTheWire(Plan, planToParts(plan))))).toEqual(asJson(plan));
});

const contracts = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptorSet));

/** The paths of the fields within a JSON schema or a message, at every depth. A series counts as one field. */
const pathsWithin = (fields, inner) =>
  fields.flatMap(([name, field]) => [name, ...inner(field).map((path) => `${name}.${path}`)]).sort();
const schemaPaths = ({ properties, items, additionalProperties }) =>
  properties
    ? pathsWithin(Object.entries(properties), schemaPaths)
    : [items, additionalProperties].filter(Boolean).flatMap(schemaPaths);
const messagePaths = (message) =>
  !message || /Series$|^(Struct|RecentInflow)$/.test(message.name)
    ? []
    : pathsWithin(
        message.fields.map((field) => [field.jsonName, field.message]),
        messagePaths,
      );

test.each([
  ["Case", caseSchema.omit({ $schema: true })],
  ["Plan", planSchema.omit({ case: true })],
])("the message %s has the fields of its file, at every depth", (name, schema) => {
  const paths = schemaPaths(z.toJSONSchema(schema));
  expect(paths).toContain("hydroPlants.byLevel");
  const sent = messagePaths(contracts.getMessage(`jusante.v1.${name}`));
  expect(sent.filter((path) => !path.startsWith("missedGroupLimits"))).toEqual(paths);
});

test("levels, absent bounds, cuts and risk come back as they went", () => {
  const input = { ...example("levels-didactic"), loadLevelMonths: 0, risk: { alpha: 0.25, lambda: 0 } };
  input.groupLimits[2].byLevel = { peak: { min: null }, light: { min: 0 } };
  const saved = (each) => withCase({}, each).case;
  expect(saved(caseFromParts(overTheWire(Case, caseToParts(input))))).toStrictEqual(saved(input));
});

test("missed group limits travel apart from those that earlier clients know, and come back in order", async () => {
  const miss = (limit) => ({ limit, id: "any", month: "2009-05", amount: 1, unit: "MW", message: limit });
  const missedLimits = ["groupMin", "surplus", "groupMax", "groupMin", "water", "groupMax"].map(miss);
  const parts = overTheWire(Plan, planToParts({ ...(await solve(smallCase())), missedLimits }));
  expect(parts[0].missedLimits.map(({ message }) => message)).toEqual(["surplus", "water"]);
  expect(planFromParts(parts).missedLimits).toEqual(missedLimits);
});

test("cuts past 4 MB go in small parts, however long the ids that key them", () => {
  const waterValues = Object.fromEntries(Array.from({ length: 160 }, (_, index) => [`${index}`.padEnd(40, "x"), 1]));
  const encoded = encode(
    Case,
    caseToParts({ ...smallCase(), futureCost: Array(600).fill({ constant: 1, waterValues }) }),
  );
  expect(Buffer.concat(encoded).length).toBeGreaterThan(4 * 2 ** 20);
  expect(Math.max(...encoded.map(({ length }) => length))).toBeLessThan(2 ** 20);
});

test("zero and false stay apart from absent", () => {
  const input = { ...smallCase(), penalties: { surplus: 0 } };
  Object.assign(input.hydroPlants[1], { inflow: 0, spillRaisesTailrace: false, minFinalVolume: 0, maxSpilled: 0 });
  expect(caseFromParts(overTheWire(Case, caseToParts(input)))).toStrictEqual(input);
});

test("a typed case is validated as a file is", () => {
  const input = smallCase();
  delete input.hydroPlants[0].initialVolume;
  input.hydroPlants[1].downstream = "nowhere";
  const problems = problemsOf(() => caseFromParts(overTheWire(Case, caseToParts(input))));
  expect(problems).toHaveLength(2);
  expect(problems).toEqual(problemsOf(() => validateCase(input)));
  expect(() => caseFromParts([])).toThrow(InputError);
  expect(() => caseFromParts([{ ...caseToParts(smallCase())[0], headAt: 9 }])).toThrow(/headAt/);
});

test("an infeasible plan keeps its diagnosis", async () => {
  const input = smallCase();
  input.subsystems[0].demand = 9000;
  const plan = await solve(input);
  expect(plan.conflicts).not.toEqual([]);
  expect(asJson(planFromParts(overTheWire(Plan, planToParts(plan))))).toEqual(asJson(plan));
});

test("a plan past 4 MB goes in small parts, which protobuf's own merge joins too", async () => {
  const small = await solve(example("thesis-didactic-free"));
  const volume = Array.from({ length: 600 }, (_, month) => month + 0.5);
  const hydroPlants = Array.from({ length: 1200 }, (_, index) => ({ ...small.hydroPlants[0], id: `${index}`, volume }));
  const plan = { ...small, hydroPlants };
  const encoded = encode(Plan, planToParts(plan));
  expect(Buffer.concat(encoded).length).toBeGreaterThan(4 * 2 ** 20);
  expect(Math.max(...encoded.map(({ length }) => length))).toBeLessThan(1.1 * 2 ** 20);
  for (const parts of [encoded, [Buffer.concat(encoded)]]) {
    const joined = planFromParts(parts.map((bytes) => Plan.decode(bytes)));
    expect(JSON.stringify(joined.hydroPlants) === JSON.stringify(hydroPlants)).toBe(true);
    expect(asJson({ ...joined, hydroPlants: [] })).toEqual(asJson({ ...small, hydroPlants: [] }));
  }
});

test("options come back with their method named, and an unknown one is refused", () => {
  const options = { method: "thesis", timeLimitSeconds: 1.5, iterationLimit: 7 };
  expect(optionsFromMessage(optionsToMessage(options))).toStrictEqual(options);
  expect(optionsFromMessage(undefined)).toStrictEqual({ method: "default" });
  expect(() => optionsFromMessage({ method: 9 })).toThrow(InputError);
});

test("problems pass through a status, and those that do not fit are counted", () => {
  const problems = Array.from({ length: 500 }, (_, index) => ({ place: `usina ${index}`, cause: "não é válida" }));
  expect(inputErrorOfStatus(statusOfInputError(new InputError(problems.slice(0, 3)))).problems).toEqual(
    problems.slice(0, 3),
  );
  const status = statusOfInputError(new InputError(problems));
  const received = inputErrorOfStatus(status).problems;
  expect(received.slice(0, -1)).toEqual(problems.slice(0, received.length - 1));
  expect(received.at(-1).cause).toContain(`${501 - received.length} more`);
  const trailers = JSON.stringify(status.metadata.toHttp2Headers()) + encodeURI(status.details);
  expect(trailers.length).toBeLessThan(8000);
});
