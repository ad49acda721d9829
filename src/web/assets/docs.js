// Shows openapi.json, with a form to try each route.

import { address, json } from "./shared/api.js";
import { byId, codeBlock, failure, h, withCode } from "./shared/dom.js";
import { outline } from "./schema.js";

/**
 * @typedef {{name: string, in: string, description: string, example?: string, schema: any}} Parameter
 * @typedef {object} Operation
 * @property {string} summary
 * @property {string[]} tags
 * @property {Parameter[]} parameters
 * @property {any} [requestBody]
 * @property {Record<string, any>} responses
 * @typedef {{method: string, path: string, operation: Operation}} Route
 */

const LONGEST_SHOWN = 20000;

/**
 * Path parameters that exist on this server.
 * @returns {Promise<Record<string, string>>}
 */
async function liveExamples() {
  const { versions } = await json("api/v2/schemas");
  const version = versions.at(-1)?.id;
  if (!version) return {};
  const [first] = (await json(address(version, "elements", { limit: 1, fields: "symbol_id" }))).elements;
  return { version, new: version, id: first?.id, symbol: first?.symbol_id };
}

/**
 * @param {Route} route
 * @param {Record<string, string>} examples
 */
function tryForm({ method, path, operation }, examples) {
  const plain = operation.parameters.filter(({ name }) => !name.includes("["));
  const filters = operation.parameters
    .map(({ name }) => name.split(/[[\]]/))
    .filter((parts) => parts.length > 1);
  const field = (
    /** @type {string} */ name,
    /** @type {string} */ help,
    /** @type {HTMLElement} */ control,
  ) =>
    h(
      "label",
      { class: "field" },
      h("span", {}, h("code", {}, name), h("small", { class: "quiet" }, withCode(help))),
      control,
    );
  const fields = plain.map(({ name, in: place, description, example }) => {
    const live = examples[name === "id" && path.includes("/symbols/") ? "symbol" : name];
    const value = place === "path" ? (live ?? example) : "";
    return field(name, description, h("input", { name, value, required: place === "path" }));
  });
  if (filters.length) {
    const [names, operators] = [0, 1].map((at) => [...new Set(filters.map((parts) => parts[at]))].join(", "));
    const help = `\`FIELD[OPERATOR]=VALUE\`, joined by &. Fields: ${names}. Operators: ${operators}.`;
    fields.push(field("filters", help, h("input", { name: "filters", placeholder: "title[like]=%data%" })));
  }
  const body = operation.requestBody?.content["application/json"];
  if (body)
    fields.push(
      field(
        "body",
        "JSON.",
        h("textarea", { name: "body", rows: 8 }, JSON.stringify(body.example ?? {}, null, 2)),
      ),
    );

  const result = h("div", { role: "status" });
  const form = h("form", {}, fields, h("button", { class: "primary" }, "Send"), result);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const values = new FormData(form);
    const value = (/** @type {string} */ name) => String(values.get(name) ?? "");
    const query = new URLSearchParams(
      plain.filter((it) => it.in === "query" && value(it.name)).map((it) => [it.name, value(it.name)]),
    );
    for (const [name, ...rest] of value("filters")
      .split("&")
      .filter(Boolean)
      .map((filter) => filter.split("=")))
      query.append(name, rest.join("="));
    const filled = path.replace(/\{(\w+)\}/g, (_, name) =>
      encodeURIComponent(value(name)).replace("%40", "@"),
    );
    const url = new URL(`.${filled}${query.size ? "?" : ""}${query}`, document.baseURI);
    result.replaceChildren(
      ...(await exchange(method, url, body && value("body")).catch((error) => [failure(error)])),
    );
  });
  return form;
}

/**
 * @param {string} method
 * @param {URL} url
 * @param {string | undefined} body
 */
async function exchange(method, url, body) {
  const reply = await fetch(url, {
    method,
    body,
    headers: body ? { "Content-Type": "application/json" } : {},
  });
  const type = reply.headers.get("Content-Type") ?? "";
  const raw = await reply.text();
  const text = type.includes("json") ? JSON.stringify(JSON.parse(raw), null, 2) : raw;
  const quoted = (/** @type {string} */ word) => `'${word.replaceAll("'", "'\\''")}'`;
  return [
    codeBlock(`curl ${quoted(url.href)}${body ? ` --json ${quoted(body)}` : ""}`),
    h("p", {}, h("strong", {}, `${reply.status} ${reply.statusText}`), ` ${type}`),
    type.includes("svg")
      ? h("img", { class: "icon", src: url.href, alt: "The returned icon", width: 72, height: 72 })
      : "",
    codeBlock(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}\n…` : text),
  ];
}

/**
 * @param {Route} route
 * @param {Record<string, string>} examples
 * @param {Record<string, any>} schemas
 */
function entry(route, examples, schemas) {
  const { method, path, operation } = route;
  const name = h(
    "summary",
    {},
    h("span", { class: "tag" }, method),
    " ",
    h("code", {}, path),
    h("p", { class: "quiet" }, operation.summary),
  );
  const node = h("details", {}, name);
  const shape = (/** @type {any} */ holder) => {
    const schema = holder?.content?.["application/json"]?.schema;
    return schema && codeBlock(outline(schema, schemas));
  };
  const fill = () => {
    const replies = Object.entries(operation.responses).map(([status, reply]) =>
      h(
        "li",
        {},
        h("code", {}, status),
        ` ${reply.description} `,
        Object.keys(reply.content ?? {}).join(", "),
        ["200", "400"].includes(status) && shape(reply),
      ),
    );
    const body = operation.requestBody && [h("h3", {}, "Body"), shape(operation.requestBody)];
    node.append(
      h(
        "div",
        { class: "operation" },
        tryForm(route, examples),
        body,
        h("h3", {}, "Replies"),
        h("ul", {}, replies),
      ),
    );
  };
  node.addEventListener("toggle", fill, { once: true });
  return h("li", {}, node);
}

try {
  const [api, examples] = await Promise.all([json("openapi.json"), liveExamples()]);
  /** @type {Route[]} */
  const routes = Object.entries(api.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ method: method.toUpperCase(), path, operation })),
  );
  for (const tag of new Set(routes.map(({ operation }) => operation.tags[0]))) {
    const entries = routes
      .filter(({ operation }) => operation.tags[0] === tag)
      .map((it) => entry(it, examples, api.components.schemas));
    byId("view").append(h("section", {}, h("h2", {}, tag), h("ul", { class: "rows" }, entries)));
  }
} catch (error) {
  byId("view").replaceChildren(failure(error));
}
