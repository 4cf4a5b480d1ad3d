import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SCHEMAS } from "../../scripts/schemas.js";

test.each(Object.keys(SCHEMAS))("schema/%s is current (if not, npm run schema)", (name) => {
  expect(JSON.parse(readFileSync(`schema/${name}`, "utf8"))).toEqual(SCHEMAS[name]);
});

test.each([
  ["case", "Case", "Plan", "ratedHead"],
  ["plan", "Case", "Study", "waterValue"],
  ["hedge", "Case", "Backtest", "riskWeight"],
  ["study", "Plan", "Backtest", "penalties"],
])("the manual names every field of a %s", (format, from, until, deepField) => {
  const [manual] = readFileSync("docs/file-formats.md", "utf8").match(new RegExp(`^## ${from}$.*^## ${until}$`, "ms"));
  const fieldsOf = ({ properties = {}, items, anyOf = [], oneOf = [] }) => [
    ...[...anyOf, ...oneOf].flatMap(fieldsOf),
    ...Object.entries(properties).flatMap(([field, schema]) => [field, ...fieldsOf(schema)]),
    ...(items ? fieldsOf(items) : []),
  ];
  const fields = fieldsOf(SCHEMAS[`${format}.schema.json`]);
  expect(fields).toContain(deepField);
  expect(fields.filter((field) => !manual.includes(`\`${field}\``))).toEqual([]);
});
