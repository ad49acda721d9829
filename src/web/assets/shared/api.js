// The public API, by relative addresses, so that the page works under any path prefix.

import { t } from "./labels.js";

/**
 * @typedef {import("api").components["schemas"]} Schemas They are generated from the OpenAPI document.
 * @typedef {Schemas["Localized"][]} Text
 * @typedef {{id: string, name: Text, description: Text}} Named
 * @typedef {Schemas["Context"]} Context
 * @typedef {Schemas["Variable"]} Variable
 * @typedef {Schemas["Category"]} Category
 * @typedef {Required<Omit<Schemas["ServedElement"], "context">> & Pick<Schemas["ServedElement"], "context">} Item
 *   An element with all its fields.
 * @typedef {Schemas["VersionEntry"]} Version
 * @typedef {Schemas["Defaults"]} Defaults The releases to offer first.
 * @typedef {object} Release
 * @property {string} id
 * @property {string[]} locales
 * @property {Text} name
 * @property {Text} description
 * @property {Category[]} categories In display order.
 * @typedef {{release: Release, items: Map<string, Item>, lang: string}} Vocabulary
 *   A release, and those of its elements that are loaded.
 */

const IDS_IN_ONE_REQUEST = 50;

/**
 * @param {string} version
 * @param {string} rest
 * @param {Record<string, string | number | undefined>} [parameters]
 */
export function address(version, rest, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `api/v2/schemas/${encodeURIComponent(version).replace("%40", "@")}/${rest}${query && "?"}${query}`;
}

/**
 * @param {string} version
 * @param {string} id
 */
export function iconAddress(version, id, variant = "default") {
  return address(version, `elements/${id}/icon${variant === "default" ? "" : `.${variant}`}.svg`);
}

/**
 * Throws an error whose cause is the hint. If the server answered, the error has its `status`.
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function send(path, options) {
  const reply = await fetch(path, options).catch(() => {
    throw new Error(t("The server cannot be reached."), {
      cause: t("Check that it is running, then try again."),
    });
  });
  if (reply.ok) return reply;
  const error = (await reply.json().catch(() => null))?.errors?.[0];
  const message = error?.message ?? t("The server answered {0}.", reply.status);
  throw Object.assign(new Error(message, { cause: error?.fix_hint }), { status: reply.status });
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<any>}
 */
export async function json(path, options) {
  return (await send(path, options)).json();
}

/**
 * @param {string} path
 * @param {unknown} value
 */
export function postJson(path, value) {
  return json(path, { method: "POST", body: JSON.stringify(value) });
}

/** @type {Map<string, Release>} */
const releases = new Map();

/**
 * @param {string} version
 * @returns {Promise<Release>}
 */
export async function loadRelease(version) {
  const known = releases.get(version);
  if (known) return known;
  const parts = ["manifest", "datachain-type", "categories"].map((part) => json(address(version, part)));
  const [{ manifest }, { datachain_type: type }, { categories }] = await Promise.all(parts);
  const place = (/** @type {Category} */ { id }) =>
    type.categories.indexOf(id) + 1 || Number.MAX_SAFE_INTEGER;
  categories.sort((/** @type {Category} */ a, /** @type {Category} */ b) => place(a) - place(b));
  const release = {
    id: manifest.version,
    locales: manifest.locales,
    name: type.name,
    description: type.description,
    categories,
  };
  releases.set(version, release);
  return release;
}

/**
 * The variant that stands for an element: its context's value if there is only one, else the plain icon.
 * @param {{icon_variants: string[]}} item
 */
export function ownVariant({ icon_variants: variants }) {
  const values = variants.filter((name) => name !== "default" && !/(^|\.)dark$/.test(name));
  return values.length === 1 ? values[0] : "default";
}

/**
 * Adds to `items` those of these elements that it lacks and the release has.
 * @param {Vocabulary} vocabulary
 * @param {string[]} ids
 */
export async function loadItems({ release, items }, ids) {
  const unknown = [...new Set(ids)].filter((id) => !items.has(id));
  for (let at = 0; at < unknown.length; at += IDS_IN_ONE_REQUEST) {
    const request = {
      "id[in]": unknown.slice(at, at + IDS_IN_ONE_REQUEST).join(),
      fields: "all",
      limit: IDS_IN_ONE_REQUEST,
    };
    for (const item of (await json(address(release.id, "elements", request))).elements)
      items.set(item.id, item);
  }
}

/** The most characters that the server takes for suggestions. */
export const LONGEST_TEXT = 10000;

/**
 * The elements that fit a description, the best first.
 * @param {string} version
 * @param {{text: string, locale: string, limit: number, category_id?: string, only_likely?: boolean}} request
 * @returns {Promise<Item[]>}
 */
export async function suggestedElements(version, request) {
  return (await postJson(address(version, "suggest", { fields: "all" }), request)).elements;
}
