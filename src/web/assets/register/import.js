// Imports a spreadsheet: the editor matches its columns and its words, and sees the drafts beforehand.

import { loadItems } from "../shared/api.js";
import { button, failure, fileInput, h, notice, withCode } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { columnsPart, recall, remember, valuesPart } from "./matching.js";
import { actions, addressOf, done, foldedList, titleOf } from "./parts.js";
import { call } from "./session.js";
import { statements } from "./statements.js";

/** @typedef {import("./matching.js").Matching} Matching */
/** @typedef {import("./matching.js").Report} Report */
/** @typedef {import("./session.js").StaffPage} StaffPage */

const LARGEST_FILE = 12_000_000;

/**
 * @param {StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function importSheet(page) {
  const [{ attempt, trouble }, place] = [actions(), h("div")];
  const input = fileInput({ accept: ".csv,.tsv,.txt,.xlsx", hidden: true }, (file) =>
    attempt(async () => {
      place.replaceChildren();
      if (file.size > LARGEST_FILE)
        throw new Error(t("This file is over 12 MB. Split it, or have it imported on the command line."));
      place.append(await matcher(page, file.name, await inBase64(file)));
    }),
  );
  const node = h(
    "div",
    { class: "narrow" },
    h("h1", {}, t("Import a spreadsheet")),
    h(
      "p",
      { class: "quiet" },
      t("Each row becomes a draft. Rows with the same short name become one draft with several places."),
    ),
    h(
      "p",
      {},
      button(t("Choose a CSV or .xlsx file"), () => input.click(), "primary"),
      input,
    ),
    trouble,
    place,
  );
  return { title: t("Import a spreadsheet"), node };
}

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/**
 * @param {StaffPage} page
 * @param {string} name
 * @param {string} file
 */
async function matcher(page, name, file) {
  /** @type {Matching} */
  const matching = { columns: [], values: [] };
  const [source, columns, values, outcome] = [h("div"), h("div"), h("div"), h("div")];
  const node = h(
    "div",
    { class: "fields" },
    h("h2", { dir: "auto" }, name),
    source,
    columns,
    values,
    outcome,
  );
  let latest = 0;

  /** @type {(isDryRun: boolean) => Promise<Report>} */
  function send(isDryRun) {
    // Our own export names the version of each row, unless the editor has chosen one at the top.
    const hasOwnVersions =
      matching.columns.some((it) => it.target === "schema_version") && !page.state.version;
    const isMatched = (/** @type {{target: string}} */ { target }) =>
      matching.columns.some((it) => it.target === target);
    const version = hasOwnVersions ? undefined : page.release.id;
    return call("POST", "import", {
      ...matching,
      values: matching.values.filter(isMatched),
      version,
      file,
      dry_run: isDryRun,
    });
  }

  async function refresh() {
    const [turn, focused] = [++latest, document.activeElement?.id];
    node.ariaBusy = "true";
    outcome.replaceChildren();
    try {
      const hasTitle = matching.columns.some((it) => it.target.startsWith("title."));
      const report = hasTitle ? await send(true) : undefined;
      const parts = report && [
        await valuesPart(page, matching, report, refresh),
        await outcomePart(page, report, store),
      ];
      if (turn !== latest) return;
      const isInValues = values.contains(document.activeElement);
      const focus = isInValues ? document.activeElement?.id : focused;
      values.replaceChildren(parts?.[0] ?? "");
      outcome.replaceChildren(
        parts?.[1] ??
          h("p", { class: "finding blocks" }, t("Choose at least the column with the system’s name.")),
      );
      if (isInValues && focus) document.getElementById(focus)?.focus();
    } catch (error) {
      if (turn === latest) outcome.replaceChildren(failure(error, button(t("Try again"), refresh)));
    }
    if (turn === latest) node.ariaBusy = "false";
  }

  /** @param {Report} report */
  async function store(report) {
    remember(report, matching);
    const { created, updated, skipped } = await send(false);
    const left = skipped.length
      ? t("Edited in the register, and so left as they are: {0}", skipped.length)
      : "";
    done(`${t("New drafts: {0}. Updated: {1}.", created, updated)} ${left}`, addressOf("work"));
  }

  /** Reads the header anew, and begins with what is known of its columns. */
  async function readHeader() {
    Object.assign(matching, { columns: [], values: [] });
    const report = await send(true);
    Object.assign(matching, { columns: report.columns }, recall(report), { worksheet: report.worksheets[0] });
    source.replaceChildren(
      sourcePart(matching, report, () =>
        readHeader().catch((error) => outcome.replaceChildren(failure(error))),
      ),
    );
    columns.replaceChildren(columnsPart(page, matching, report, refresh));
    await refresh();
  }

  await readHeader();
  return node;
}

/**
 * @param {Matching} matching
 * @param {Report} report
 * @param {() => unknown} onChange
 */
function sourcePart(matching, { worksheets, header_row: headerRow }, onChange) {
  const select = h(
    "select",
    { id: "worksheet" },
    worksheets.map((value) => h("option", { value }, value)),
  );
  select.addEventListener("change", () => {
    Object.assign(matching, { worksheet: select.value, header_row: undefined });
    onChange();
  });
  const row = h("input", { id: "header-row", type: "number", min: 1, max: 1000, value: headerRow });
  row.addEventListener("change", () => {
    matching.header_row = row.valueAsNumber || undefined;
    onChange();
  });
  return h(
    "p",
    { class: "actions" },
    worksheets.length > 1 && [h("label", { for: select.id }, t("Worksheet")), select],
    h("label", { for: row.id }, t("The row that names the columns")),
    row,
  );
}

/**
 * @param {StaffPage} page
 * @param {Report} report
 * @param {(report: Report) => Promise<void>} store
 */
async function outcomePart({ release, lang }, report, store) {
  const { problems, remarks, preview, created, updated, unchanged, skipped } = report;
  if (problems.length) {
    const faults = notice(
      t("The spreadsheet cannot be imported as it is"),
      ...problems.map((it) => withCode(`${it.message} ${it.fix_hint ?? ""}`)),
    );
    faults.classList.add("bad");
    return faults;
  }
  const vocabulary = { release, lang, items: new Map() };
  await loadItems(
    vocabulary,
    preview.flatMap(({ elements }) => elements.map((it) => it.element_id)),
  );
  const { button: action, trouble } = actions();
  const left = skipped.map(({ id, title, row }) =>
    h(
      "li",
      {},
      h(
        "a",
        { href: `?${addressOf("review", id).split("?")[1]}`, target: "_blank", dir: "auto" },
        title || id,
      ),
      ` · ${t("Row {0}", row)}`,
    ),
  );
  return h(
    "section",
    {},
    h("h2", {}, t("The first drafts")),
    preview.map((it, at) => foldedList(titleOf(it, lang), statements(it, vocabulary), at === 0)),
    remarks.map((it) => h("p", { class: "finding", lang: "en" }, withCode(it))),
    left.length > 0 && [
      h(
        "p",
        { class: "finding blocks" },
        t("These rows have changed, but were also edited in the register. Make the change there by hand."),
      ),
      h("ul", {}, left),
    ],
    h(
      "p",
      { class: "verdict", role: "status" },
      t("New drafts: {0}. Updated: {1}.", created, updated),
      " ",
      t("Unchanged: {0}.", unchanged),
    ),
    h(
      "p",
      {},
      action(t("Import"), () => store(report), "primary"),
    ),
    trouble,
  );
}
