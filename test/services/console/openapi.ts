import { Ajv2020 } from "ajv/dist/2020.js";
import { build } from "esbuild";
import { generateSource } from "oazapfts";
import { expect } from "vitest";

/** Checks replies against a document. Its objects are closed here, so that a field that it does not describe fails. */
export function replyChecker(document) {
  const closed = JSON.parse(JSON.stringify(document), (_, value) =>
    value?.type === "object" && value.properties ? { additionalProperties: false, ...value } : value,
  );
  const ajv = new Ajv2020({ strict: false, validateFormats: false, inlineRefs: false, code: { optimize: false } });
  ajv.addSchema(closed, "api");
  const check = (steps, value) => {
    const pointer = steps.map((step) => encodeURIComponent(step.replaceAll("/", "~1"))).join("/");
    const validate = ajv.getSchema(`api#/${pointer}`);
    expect(validate(value) ? [] : validate.errors, steps.join(" ")).toEqual([]);
  };

  return (method, url, { ok, headers }, text) => {
    const type = headers.get("content-type").split(";")[0];
    const asked = new URL(url).pathname.replace(document.servers[0].url, "");
    const path = Object.keys(document.paths).find((each) => asked.match(`^${each.replace("{id}", "[^/]+")}$`));
    const response = ok
      ? ["paths", path, method.toLowerCase(), "responses", "200"]
      : ["components", "responses", "Failure"];
    const { content } = response.reduce((part, step) => part[step], document);
    expect(Object.keys(content)).toContain(type);
    const schema = [...response, "content", type, "schema"];
    if (type === "application/json") check(schema, JSON.parse(text));
    if (type !== "application/x-ndjson") return;
    for (const line of text.trim().split("\n")) check([...schema, "x-line"], JSON.parse(line));
  };
}

/** The module that oazapfts makes of a document. */
export async function generatedClient(document) {
  const contents = await generateSource(structuredClone(document), { optimistic: true, argumentStyle: "object" });
  const stdin = { contents, loader: "ts", resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
