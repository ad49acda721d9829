// usage: node client.ts URL
// Uses the types that openapi-typescript makes, against a server that holds the sample.

import assert from "node:assert/strict";
import createClient from "openapi-fetch";

import type { components, paths } from "./api.ts";

type Schemas = components["schemas"];

const client = createClient<paths>({ baseUrl: process.argv[2] });
const path = { version: "demo@stable" };
const LIST = "/api/v2/schemas/{version}/elements";
const VALIDATE = "/api/v2/schemas/{version}/validate";

async function walk(
  query: paths[typeof LIST]["get"]["parameters"]["query"],
): Promise<Schemas["ServedElement"][]> {
  const found: Schemas["ServedElement"][] = [];
  const params = { path, query: { ...query } };
  do {
    const { data, error } = await client.GET(LIST, { params });
    if (error) throw new Error(error.errors[0].message);
    found.push(...data.elements);
    params.query.cursor = data.meta.next_cursor ?? undefined;
  } while (params.query.cursor);
  return found;
}

const all = await walk({ limit: 200, fields: "shape" });
const wanted = all.filter(({ id, shape }) => id.includes("a") && (shape === "circle" || shape === "hexagon"));
const found = await walk({
  limit: 3,
  fields: "shape",
  sort: "-position",
  "shape[in]": ["circle", "hexagon"],
  "id[like]": "%a%",
});
assert.ok(wanted.length > 3 && wanted.length < all.length);
assert.deepEqual(found, wanted.reverse());

// The example in the OpenAPI document, which lacks a required category.
const draft: Schemas["DatachainInstance"] = {
  id: "library-door-counter",
  schema_version: "demo@2026-01-15",
  created_at: "2026-09-01T10:00:00Z",
  elements: [{ element_id: "crowd_management" }],
};

async function errorCodes(body: Schemas["DatachainInstance"]): Promise<string[]> {
  const { data: verdict } = await client.POST(VALIDATE, { params: { path }, body });
  assert.ok(verdict);
  return verdict.ok ? [] : verdict.errors.map(({ code }) => code);
}

assert.deepEqual(await errorCodes(draft), ["REQUIRED_CATEGORY_MISSING"]);
draft.elements.push({
  element_id: "city_department",
  variables: [{ id: "name", value: [{ locale: "en", value: "Libraries" }] }],
});
assert.deepEqual(await errorCodes(draft), []);

/** Never run. The compiler fails if any of these lines compiles. */
export async function wrongUses(
  element: Schemas["ServedElement"],
  verdict: Schemas["Verdict"],
): Promise<void> {
  // @ts-expect-error A projection may have left it out.
  element.sources.length;
  // @ts-expect-error Only a verdict that is not `ok` has errors.
  verdict.errors;
  // @ts-expect-error The body is no datachain.
  await client.POST(VALIDATE, { params: { path }, body: 42 });
  // @ts-expect-error A placement needs its element.
  await client.POST(VALIDATE, { params: { path }, body: { ...draft, elements: [{}] } });
  // @ts-expect-error A position is a number.
  await walk({ "position[gt]": "first" });
  // @ts-expect-error There is no such operator.
  await walk({ "title[near]": "camera" });
}
