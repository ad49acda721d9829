// Imports a spreadsheet: the editor matches its columns and its words, and sees the drafts beforehand.

import { loadItems } from "../shared/api.js";
import { button, failure, fileInput, h, notice, withCode } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { columnsPart, valuesPart } from "./matching.js";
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
      file_name: name,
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

  async function store() {
    const { created, updated, skipped } = await send(false);
    const left = skipped.length ? t("Rows that were set aside: {0}", skipped.length) : "";
    done(`${t("New drafts: {0}. Updated: {1}.", created, updated)} ${left}`, addressOf("work"));
  }

  /** Reads the header anew, and begins with what is known of its columns. */
  async function readHeader() {
    Object.assign(matching, { columns: [], values: [] });
    const report = await send(true);
    Object.assign(matching, { columns: report.columns, worksheet: report.worksheets[0] });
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
function sourcePart(matching, { worksheets, header_row: headerRow, source, is_new_source: isNew }, onChange) {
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
  const name = h("input", { id: "source", value: source, maxlength: 200, dir: "auto" });
  name.addEventListener("change", () => {
    matching.source = name.value.trim() || undefined;
    onChange();
  });
  return h(
    "div",
    {},
    h(
      "p",
      { class: "actions" },
      worksheets.length > 1 && [h("label", { for: select.id }, t("Worksheet")), select],
      h("label", { for: row.id }, t("The row that names the columns")),
      row,
    ),
    h("p", { class: "actions" }, h("label", { for: name.id }, t("The register remembers it as")), name),
    !isNew &&
      h(
        "p",
        { class: "finding" },
        t(
          "It has been imported before, and is matched as it was then. If this is another spreadsheet, give it another name.",
        ),
      ),
  );
}

/** @param {Report["coded_remarks"][number]} remark */
function remarkText(remark) {
  switch (remark.code) {
    case "above_header":
      return t("Row {0} (“{1}”) is left out, as it is above the column names.", remark.row, remark.text);
    case "footer":
      return t(
        "Row {0} (“{1}”) is left out, as it looks like a footnote or a total.",
        remark.row,
        remark.text,
      );
    case "other_worksheets":
      return t("Only the worksheet “{0}” is read, and not: {1}.", remark.read, remark.others);
    case "missing_columns":
      return t(
        "These columns were matched before, and are missing now: {0}. If one has a new name, match that.",
        remark.headers,
      );
    case "no_status":
      return t("No column says whether a system is in use, so every new one counts as in use.");
    case "no_title":
      return t("These rows have a short name, but no title: {0}.", remark.rows);
  }
}

/** @param {Report["skipped"][number]} skipped */
function skippedRow({ id, title, row, reason, other_title: otherTitle }) {
  const why =
    reason === "namesakes"
      ? t("It cannot be told from others with the same title. Add a column with each one’s short name.")
      : t(
          "Its short name belongs to another system. Give the row another, or first change the title in the register.",
        );
  const other = h(
    "a",
    { href: `?${addressOf("review", id).split("?")[1]}`, target: "_blank", dir: "auto" },
    otherTitle || id,
  );
  return h("li", {}, `${t("Row {0}", row)} · `, h("bdi", {}, title), ` · ${why} (`, other, ")");
}

/**
 * @param {StaffPage} page
 * @param {Report} report
 * @param {() => Promise<void>} store
 */
async function outcomePart({ release, lang }, report, store) {
  const { problems, preview, created, updated, unchanged, skipped, disputed, gone, dismissed } = report;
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
    preview.flatMap(({ elements = [] }) => elements.map((it) => it.element_id)),
  );
  const { button: action, trouble } = actions();
  const remarks = [
    ...report.coded_remarks.map(remarkText),
    disputed.length > 0 &&
      t(
        "Changed both here and in the register: {0}. The work list will ask which is right.",
        disputed.length,
      ),
    gone.length > 0 &&
      t("No longer in the spreadsheet: {0}. The work list will ask about them.", gone.length),
    dismissed.length > 0 &&
      t(
        "These rows stay out, as their drafts were deleted: {0}.",
        dismissed.map((row) => t("Row {0}", row)).join(", "),
      ),
  ];
  return h(
    "section",
    {},
    h("h2", {}, t("The first drafts")),
    preview.map((it, at) => foldedList(titleOf(it, lang), statements(it, vocabulary), at === 0)),
    remarks.map((text) => text && h("p", { class: "finding" }, text)),
    gone.length > 0 &&
      updated + unchanged === 0 &&
      h(
        "p",
        { class: "finding blocks" },
        t(
          "None of the earlier rows is here. If this is another spreadsheet, give it another name at the top.",
        ),
      ),
    skipped.length > 0 && [
      h("p", { class: "finding blocks" }, t("Rows that were set aside: {0}", skipped.length)),
      h("ul", {}, skipped.map(skippedRow)),
    ],
    h(
      "p",
      { class: "verdict", role: "status" },
      t("New drafts: {0}. Updated: {1}.", created, updated),
      " ",
      t("Unchanged: {0}.", unchanged),
    ),
    h("p", {}, action(t("Import"), store, "primary")),
    trouble,
  );
}
