// Checks a pasted or dropped datachain, and shows its findings and its rendered page.

import { address, json, send } from "./api.js";
import { button, counted, failure, h, notice, withCode } from "./dom.js";

/** @typedef {import("./state.js").Page} Page */
/** @typedef {{code: string, message: string, severity: string, path: string, fix_hint: string}} Finding */

// Too long and too private for the address, so it lasts only as long as the page.
const draft = { text: "", usesPinned: true };

/**
 * @param {Page} page
 * @returns {Promise<import("./state.js").View>}
 */
export async function datachain(page) {
  const input = h("textarea", { id: "datachain", rows: 10, spellcheck: "false", dir: "ltr" }, draft.text);
  const file = h("input", { type: "file", accept: ".json,.yaml,.yml" });
  const pinned = h("input", { type: "checkbox", checked: draft.usesPinned });
  const result = h("div", { id: "verdict" });
  let latest = 0;

  /** @param {string | Promise<string>} text */
  async function check(text) {
    const turn = ++latest;
    try {
      input.value = draft.text = await text;
      draft.usesPinned = pinned.checked;
      const nodes = await judge(page);
      if (turn === latest) result.replaceChildren(...nodes);
    } catch (error) {
      if (turn === latest) result.replaceChildren(failure(error));
    }
  }

  const form = h(
    "form",
    { class: "drop" },
    h("label", { for: "datachain" }, "Paste a datachain as JSON or YAML, or drop its file here"),
    input,
    h("label", {}, pinned, " Use the version that it names, if that is stored"),
    h(
      "div",
      { class: "actions" },
      h("button", { class: "primary" }, "Check"),
      button("Try an example", () => check(example(page))),
      h("label", {}, h("span", { class: "unseen" }, "Choose a file"), file),
    ),
  );
  const checkFile = (/** @type {File | undefined} */ chosen) => chosen && check(readFile(chosen));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    check(input.value);
  });
  input.addEventListener("input", () => (draft.text = input.value));
  file.addEventListener("change", () => checkFile(file.files?.[0]));
  const intro = h("p", { class: "quiet" }, "A datachain is one system’s public disclosure. It is sent to this server to be checked, and is not kept.");
  const node = h("div", {}, h("h1", {}, "Check a datachain"), intro, form, result);
  node.addEventListener("dragover", (event) => event.preventDefault());
  node.addEventListener("drop", (event) => checkFile(event.dataTransfer?.files[0]) && event.preventDefault());
  if (draft.text) await check(draft.text);
  return { title: "Check a datachain", node };
}

/** @param {File} file */
async function readFile(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("This file is not UTF-8 text.", { cause: "Save it as UTF-8, and try again." });
  }
}

/** @param {Page} page */
async function judge({ versions, release, lang }) {
  if (!draft.text.trim()) return [notice("There is nothing to check yet", "Paste a datachain, or try the example.")];
  // The server reads the text, as it may be YAML. These two keys only choose where to send it.
  const pin = /schema_version["']?\s*:\s*["']?([\w@-]+)/.exec(draft.text)?.[1];
  const version = (draft.usesPinned && versions.find(({ id }) => id === pin)?.id) || release.id;
  const isResolved = /(^|["'{,])schema_snapshot["']?\s*:/m.test(draft.text);
  const post = { method: "POST", body: draft.text };
  const route = isResolved && draft.usesPinned ? "validate_resolved" : "validate";
  const { ok, errors = [], warnings = [], advice = [] } = await json(address(version, route), post);

  const summary = notice(`${ok ? "Valid" : "Not valid"} against ${version}`, `${counted(errors.length, "error")}, ${counted(warnings.length, "warning")}.`);
  summary.classList.add(ok ? "good" : "bad");
  summary.setAttribute("role", "status");
  const findings = h("ul", { class: "rows", dir: "ltr" }, [...errors, ...warnings, ...advice].map(finding));
  if (!ok) return [summary, findings];
  const html = await (await send(address(version, "render", { locale: lang }), post)).text();
  return [summary, findings, preview(html)];
}

/** @param {Finding} finding */
function finding({ code, message, severity, path, fix_hint: hint }) {
  return h(
    "li",
    {},
    h("span", { class: `tag ${severity}` }, severity),
    " ",
    h("strong", {}, withCode(message)),
    h("p", {}, withCode(hint)),
    h("p", { class: "quiet" }, h("code", {}, path || "the document"), ` ${code}`),
  );
}

/** @param {string} html */
function preview(html) {
  const sandbox = "allow-same-origin allow-popups allow-popups-to-escape-sandbox";
  const frame = h("iframe", { title: "The rendered disclosure", sandbox, srcdoc: html });
  frame.addEventListener("load", () => {
    const body = frame.contentDocument?.body;
    if (!body) return;
    for (const link of body.querySelectorAll("a")) link.target = "_blank";
    new ResizeObserver(() => requestAnimationFrame(() => (frame.height = String(body.offsetHeight + 2)))).observe(body);
  });
  const href = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  return h("section", {}, h("h2", {}, "The disclosure"), h("p", {}, h("a", { href, download: "disclosure.html" }, "Download this page")), frame);
}

/**
 * The smallest datachain that the chosen release allows.
 * @param {Page} page
 */
async function example({ release, lang }) {
  const text = (/** @type {string} */ value) => [{ locale: lang, value }];
  const placements = release.categories.filter((it, at) => it.required || at === 0).map(async (category) => {
    const { elements } = await json(address(release.id, "elements", { category_id: category.id, limit: 1, fields: "context" }));
    return elements.map((/** @type {import("./api.js").Item} */ item) => ({
      element_id: item.id,
      context_type_id: (item.context ?? category.element_context)?.values[0].id,
      variables: category.element_variables.filter(({ required }) => required).map(({ id, options }) => {
        const option = options?.find((it) => it.applies_to.includes(item.id));
        return { id, value: option ? [option.id] : text("Your own words go here") };
      }),
    }));
  });
  const elements = (await Promise.all(placements)).flat();
  const head = { id: "example", title: text("An example system"), schema_version: release.id, created_at: new Date().toISOString() };
  return JSON.stringify({ ...head, elements }, null, 2);
}
