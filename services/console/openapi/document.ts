import { z } from "zod";
import { jusanteVersion } from "../../../lib/formats/loading/origin.js";
import { failureSchema } from "../failure.js";
import { API_ROOT, type Content, type Route, type Routes, roleOf } from "../routes/route.js";
import { Schemas, schemaOf } from "./schemas.js";

const INTRODUCTION = `Plans hydrothermal grids: upload a case, submit a run, watch it to its end, and fetch its result.

Messages are those of the gRPC contracts in protobuf's JSON form, which leaves out fields that are empty, zero or false.
A body's unknown fields are refused, and so are unknown parameters on a route that takes any. In a form, an empty field
counts as absent. Later releases may add fields to replies, and values to enums.`;

const FAILURES = `- 400: bad input, with the place and cause of each problem.
- 401, 403: the token is missing or unknown, or lacks the role.
- 404: no such case, version, run or schedule.
- 409: the key or name was used for another request, or the state does not allow this one.
- 413, 429: the upload is too large, or the queue is full.
- 500: a fault in the service.
- 503, 504: a service is down, or gave no answer in time. With an \`idempotencyKey\`, the write may have been stored.`;

const KEY = {
  name: "Idempotency-Key",
  in: "header",
  required: false,
  description: "A request that is repeated with the same key takes effect once",
  schema: { type: "string", maxLength: 200 },
};

/** What a path's `:id` is, by the path's first word. */
const IDS: Record<string, string> = {
  cases: "The case's id",
  runs: "The run's id, or its last 8 or more digits",
  schedules: "The schedule's name",
};

export function openApiDocument(routes: Routes) {
  const schemas = new Schemas();
  const paths: Record<string, Record<string, unknown>> = {};
  for (const [key, route] of Object.entries(routes)) {
    const [method, path] = key.replace(":id", "{id}").split(" ");
    paths[path] = { ...paths[path], [method.toLowerCase()]: operationOf(key, route, schemas) };
  }
  const failure = contentOf(() => ({ "application/json": schemas.refer("Failure", failureSchema, schemaOf) }), schemas);
  return {
    openapi: "3.1.0",
    info: {
      title: "Jusante",
      version: jusanteVersion(),
      description: INTRODUCTION,
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: API_ROOT }],
    paths,
    components: {
      schemas: schemas.byName,
      responses: { Failure: { description: FAILURES, content: failure } },
      securitySchemes: {
        token: {
          type: "http",
          scheme: "bearer",
          description: "A write token also reads. A console with no tokens set needs none.",
        },
      },
    },
  };
}

function operationOf(key: string, route: Route, schemas: Schemas) {
  const { name, summary, description, query = {}, takes, gives } = route;
  const [, subject] = key.split("/");
  const role = roleOf(key, route);
  const id = { name: "id", in: "path", required: true, description: IDS[subject], schema: { type: "string" } };
  return {
    operationId: name,
    tags: [subject],
    summary,
    description,
    security: role === "anyone" ? [] : [{ token: [role] }],
    parameters: [...(key.includes(":id") ? [id] : []), ...parametersOf(query), ...(key.startsWith("GET") ? [] : [KEY])],
    requestBody: takes && { required: true, content: contentOf(takes.content, schemas) },
    responses: {
      200: { description: "Success", content: contentOf(gives.content, schemas) },
      default: { $ref: "#/components/responses/Failure" },
    },
  };
}

function parametersOf(query: z.ZodRawShape) {
  const { properties = {}, required = [] } = schemaOf(z.object(query));
  return Object.entries(properties).map(([name, property]) => {
    const { description, ...schema } = Object(property);
    return { name, in: "query", required: required.includes(name), description, schema };
  });
}

function contentOf(content: Content, schemas: Schemas) {
  return Object.fromEntries(Object.entries(content(schemas)).map(([mediaType, schema]) => [mediaType, { schema }]));
}
