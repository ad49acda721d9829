// Shows openapi.json, with a form to try each route.

import { exampleBody, exampleValue, loadExamples } from "./docs-examples.js";
import { json } from "./shared/api.js";
import { byId, codeBlock, failure, h, withCode } from "./shared/dom.js";
import { outline } from "./schema.js";

/**
 * @typedef {{name: string, in: string, description: string, example?: string, schema: any}} Parameter
 * @typedef {object} Operation
 * @property {string} summary
 * @property {string[]} tags
 * @property {Parameter[]} parameters
 * @property {string} [description]
 * @property {object[]} [security] Present if it needs a key.
 * @property {any} [requestBody]
 * @property {Record<string, any>} responses
 * @typedef {{method: string, path: string, operation: Operation}} Route
 * @typedef {{method: string, url: URL, headers: Record<string, string>, body?: string}} Call
 * @typedef {import("./docs-examples.js").Examples} Examples
 */

const LONGEST_SHOWN = 20000;

/** One key for all the forms. It is not stored. */
const keyBox = h("input", { type: "password", name: "key", autocomplete: "off" });

/**
 * @param {string} name
 * @param {string} help
 * @param {HTMLElement} control
 */
function field(name, help, control) {
  return h(
    "label",
    { class: "field" },
    h("span", {}, h("code", {}, name), h("small", { class: "quiet" }, withCode(help))),
    control,
  );
}

/**
 * @param {Route} route
 * @param {Examples} examples
 */
function fieldsOf(route, examples) {
  const { parameters, requestBody } = route.operation;
  const fields = parameters
    .filter(({ name }) => !name.includes("["))
    .map(({ name, in: place, description, example }) => {
      const value = (place === "path" && exampleValue(route, name, examples)) || example;
      return field(name, description, h("input", { name, value, required: place === "path" }));
    });
  const filters = parameters.map(({ name }) => name.split(/[[\]]/)).filter((parts) => parts.length > 1);
  if (filters.length) {
    const [names, operators] = [0, 1].map((at) => [...new Set(filters.map((parts) => parts[at]))].join(", "));
    const help = `\`FIELD[OPERATOR]=VALUE\`, joined by &. Fields: ${names}. Operators: ${operators}.`;
    fields.push(field("filters", help, h("input", { name: "filters", placeholder: "title[like]=%data%" })));
  }
  if (requestBody) {
    const body = JSON.stringify(exampleBody(route, examples), null, 2);
    fields.push(field("body", "JSON.", h("textarea", { name: "body", rows: 8 }, body)));
  }
  return fields;
}

/**
 * The request that a form describes. Both the button and the curl line send exactly this.
 * @param {Route} route
 * @param {HTMLFormElement} form
 * @returns {Call}
 */
function callOf({ method, path, operation }, form) {
  const values = new FormData(form);
  const value = (/** @type {string} */ name) => String(values.get(name) ?? "");
  const given = (/** @type {string} */ place) =>
    operation.parameters
      .filter((parameter) => parameter.in === place && value(parameter.name))
      .map(({ name }) => [name, value(name)]);
  const query = new URLSearchParams(given("query"));
  for (const filter of value("filters").split("&").filter(Boolean)) {
    const [name, ...rest] = filter.split("=");
    query.append(name, rest.join("="));
  }
  const filled = path.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(value(name)).replace("%40", "@"));
  const headers = Object.fromEntries(given("header"));
  if (operation.security && keyBox.value.trim()) headers.Authorization = `Bearer ${keyBox.value.trim()}`;
  const body = operation.requestBody ? value("body") : undefined;
  if (body !== undefined) headers["Content-Type"] = "application/json";
  return {
    method,
    url: new URL(`.${filled}${query.size ? "?" : ""}${query}`, document.baseURI),
    headers,
    body,
  };
}

/**
 * @param {Call} call
 * @param {Operation} operation
 */
function curlLine({ method, url, headers, body }, { responses }) {
  const quoted = (/** @type {string} */ word) => `'${word.replaceAll("'", "'\\''")}'`;
  const words = [
    "curl",
    method !== "GET" && `-X ${method}`,
    (responses[302] ?? responses[308]) && "-L",
    quoted(url.href),
    ...Object.entries(headers).map(([name, value]) => `-H ${quoted(`${name}: ${value}`)}`),
    // curl refuses to print a ZIP on a terminal.
    responses[200]?.content?.["application/zip"] && "-o package.zip",
    body !== undefined && `--data-raw ${quoted(body.replace(/\s*\n\s*/g, " "))}`,
  ];
  return words.filter(Boolean).join(" ");
}

/**
 * @param {Route} route
 * @param {Examples} examples
 */
function tryForm(route, examples) {
  const { method, operation } = route;
  const keyNote =
    operation.security &&
    h(
      "p",
      { class: "quiet" },
      "It needs a key, in the box above the register's routes. ",
      method !== "GET" && h("strong", {}, "Sending it changes this server's real register."),
    );
  const command = h("div", {});
  const result = h("div", { role: "status" });
  const send = h("button", { class: "primary" }, "Send");
  const form = h("form", {}, keyNote, fieldsOf(route, examples), command, send, result);
  const showCommand = () => command.replaceChildren(codeBlock(curlLine(callOf(route, form), operation)));
  showCommand();
  form.addEventListener("input", showCommand);
  keyBox.addEventListener("input", showCommand);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    result.replaceChildren(...(await exchange(callOf(route, form)).catch((error) => [failure(error)])));
  });
  return form;
}

/** @param {Call} call */
async function exchange({ url, ...options }) {
  const reply = await fetch(url, options);
  const type = reply.headers.get("Content-Type") ?? "";
  const raw = await reply.text();
  const text = raw && type.includes("json") ? JSON.stringify(JSON.parse(raw), null, 2) : raw;
  const picture = { class: "icon", alt: "The returned picture", width: 72, height: 72 };
  return [
    h("p", {}, h("strong", {}, `${reply.status} ${reply.statusText}`), ` ${type}`),
    type.includes("svg") && options.method === "GET" ? h("img", { ...picture, src: url.href }) : "",
    type.includes("zip")
      ? ""
      : codeBlock(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}\n…` : text),
  ];
}

/**
 * @param {Route} route
 * @param {Examples} examples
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
        operation.description && h("p", {}, withCode(operation.description)),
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
  const [api, examples] = await Promise.all([json("openapi.json"), loadExamples()]);
  /** @type {Route[]} */
  const routes = Object.entries(api.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ method: method.toUpperCase(), path, operation })),
  );
  for (const tag of new Set(routes.map(({ operation }) => operation.tags[0]))) {
    const tagged = routes.filter(({ operation }) => operation.tags[0] === tag);
    const entries = tagged.map((route) => entry(route, examples, api.components.schemas));
    const key =
      !keyBox.isConnected &&
      tagged.some(({ operation }) => operation.security) &&
      field(
        "key",
        "Your key for the register. It will show in the curl lines. The draft `example` exists once you have saved it with PUT.",
        keyBox,
      );
    byId("view").append(h("section", {}, h("h2", {}, tag), key, h("ul", { class: "rows" }, entries)));
  }
} catch (error) {
  byId("view").replaceChildren(failure(error));
}
