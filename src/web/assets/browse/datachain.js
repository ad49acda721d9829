// Checks a pasted or dropped datachain, and shows its findings and its rendered page.

import { address, json, send } from "../shared/api.js";
import { button, counted, download, failure, fileInput, h, notice, withCode } from "../shared/dom.js";
import { readFile } from "../write/files.js";
import { exampleDisclosure } from "../shared/example.js";
import { t } from "../shared/labels.js";
import { preview } from "../shared/preview.js";

/** @typedef {import("../shared/state.js").Page} Page */
/** @typedef {import("../shared/api.js").Schemas["Finding"]} Finding */

// Too long and too private for the address, so it lasts only as long as the page.
const draft = { text: "", usesPinned: true };

/**
 * @param {Page} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function datachain(page) {
  const input = h("textarea", { id: "datachain", rows: 10, spellcheck: "false", dir: "ltr" }, draft.text);
  const file = fileInput({ accept: ".json,.yaml,.yml" }, (chosen) => checkFile(chosen));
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
    h("label", { for: "datachain" }, t("Paste a disclosure as JSON or YAML, or drop its file here")),
    input,
    h("label", {}, pinned, " ", t("Use the version that it names, if that is stored")),
    h(
      "div",
      { class: "actions" },
      h("button", { class: "primary" }, t("Check")),
      button(t("Try an example"), () =>
        check(exampleDisclosure(page.release, page.lang).then((example) => JSON.stringify(example, null, 2))),
      ),
      h("label", {}, h("span", { class: "unseen" }, t("Choose a file")), file),
    ),
  );
  const checkFile = (/** @type {File | undefined} */ chosen) => chosen && check(readFile(chosen));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    check(input.value);
  });
  form.addEventListener("input", () => {
    draft.text = input.value;
    latest++;
    result.replaceChildren();
  });
  const intro = h(
    "p",
    { class: "quiet" },
    t(
      "DTPR calls a disclosure’s file a datachain. It is sent to this server to be checked, and is not kept.",
    ),
  );
  const node = h("div", {}, h("h1", {}, t("Check a file")), intro, form, result);
  node.addEventListener("dragover", (event) => event.preventDefault());
  node.addEventListener("drop", (event) => checkFile(event.dataTransfer?.files[0]) && event.preventDefault());
  if (draft.text) await check(draft.text);
  return { title: t("Check a file"), node };
}

/** @param {Page} page */
async function judge({ versions, release, lang }) {
  if (!draft.text.trim())
    return [notice(t("There is nothing to check yet"), t("Paste a disclosure, or try the example."))];
  // The server reads the text, as it may be YAML. These two keys only choose where to send it.
  const pin = /schema_version["']?\s*:\s*["']?([\w@-]+)/.exec(draft.text)?.[1];
  const version = (draft.usesPinned && versions.find(({ id }) => id === pin)?.id) || release.id;
  const isResolved = /(^|["'{,])schema_snapshot["']?\s*:/m.test(draft.text);
  const post = { method: "POST", body: draft.text };
  const route = isResolved && draft.usesPinned ? "validate_resolved" : "validate";
  const {
    ok,
    errors = [],
    warnings = [],
    advice = [],
    checklist = [],
  } = await json(address(version, route), post);

  const summary = notice(
    ok ? t("Valid against {0}", version) : t("Not valid against {0}", version),
    `${counted(errors.length, "error")}, ${counted(warnings.length, "warning")}.`,
  );
  summary.classList.add(ok ? "good" : "bad");
  summary.setAttribute("role", "status");
  const findings = h(
    "ul",
    { class: "rows", dir: "ltr" },
    [...errors, ...warnings, ...advice, ...checklist].map(finding),
  );
  if (!ok) return [summary, findings];
  const html = await (await send(address(version, "render", { locale: lang }), post)).text();
  const save = button(t("Download this page"), () => download("disclosure.html", html, "text/html"));
  return [
    summary,
    findings,
    h("section", {}, h("h2", {}, t("The public page")), h("p", {}, save), preview(html)),
  ];
}

/** @param {Finding} finding */
function finding({ code, message, severity, path, fix_hint: hint }) {
  return h(
    "li",
    {},
    h("span", { class: `tag ${severity}` }, t(severity)),
    " ",
    h("strong", {}, withCode(message)),
    h("p", {}, withCode(hint)),
    h("p", { class: "quiet" }, h("code", {}, path || "the document"), ` ${code}`),
  );
}
