// Fills the forms of /docs with releases, ids and bodies that this server has.

import { address, json, loadRelease, postJson } from "./shared/api.js";
import { exampleDisclosure } from "./shared/example.js";

/** @typedef {Awaited<ReturnType<typeof loadExamples>>} Examples */

/** The register's drafts and changes never default to a real disclosure, which one click could retire. */
const DRAFT_ID = "example";

export async function loadExamples() {
  const { defaults, register } = await json("api/v2/schemas");
  /** @type {string | undefined} */
  const version = defaults.read ?? undefined;
  const published = register ? (await json("api/register/disclosures?limit=1")).disclosures[0] : undefined;
  if (!version) return { published };
  const release = await loadRelease(version);
  const [element] = (await json(address(version, "elements", { limit: 1, fields: "symbol_id" }))).elements;
  const disclosure = await exampleDisclosure(
    release,
    release.locales.includes("en") ? "en" : release.locales[0],
  );
  const resolved = await postJson(address(version, "resolve"), disclosure);
  return { published, version, element, disclosure, resolved };
}

/**
 * A path parameter's value, or nothing where the OpenAPI document's own example will do.
 * @param {import("./docs.js").Route} route
 * @param {string} name
 * @param {Examples} examples
 * @returns {string | undefined}
 */
export function exampleValue({ method, path }, name, { version, element, published }) {
  if (name === "version" || name === "new") return version;
  if (name === "name") return published?.name;
  if (name !== "id") return undefined;
  if (path.includes("/symbols/")) return element?.symbol_id;
  if (!path.startsWith("/api/register/")) return element?.id;
  return (method === "GET" && !path.includes("/drafts/") && published?.id) || DRAFT_ID;
}

/**
 * The document's example, with a disclosure of this server's in the place of the sample's.
 * @param {import("./docs.js").Route} route
 * @param {Examples} examples
 */
export function exampleBody({ path, operation }, { disclosure, resolved }) {
  const example = operation.requestBody.content["application/json"].example ?? {};
  if (path.endsWith("/validate_resolved")) return resolved ?? example;
  if (example.datachain?.schema_version) return { ...example, datachain: disclosure ?? example.datachain };
  return example.schema_version ? (disclosure ?? example) : example;
}
