// What an import would do: its first drafts, its doubts, and the rows that it sets aside.

import { loadItems } from "../shared/api.js";
import { button, download, h, notice, withCode } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { actions, addressOf, foldedList, titleOf } from "./parts.js";
import { statements } from "./statements.js";

/** @typedef {import("./matching.js").Report} Report */
/** @typedef {import("./session.js").StaffPage} StaffPage */
/** @typedef {Report["coded_remarks"][number]} Remark */

const MOST_ROWS_NAMED = 20;

/** @param {Extract<Remark, {code: "cells"}>} remark */
function cellsText({ doubt, header, rows, text }) {
  const explanation = {
    hidden_column: () => t("This column is hidden, but it is matched, so it becomes public."),
    struck_words: () => t("Words that are struck through are left out."),
    no_result: () => t("The file lacks this formula’s result. Open it in a spreadsheet, and save it again."),
    error_code: () => t("“{0}” is a spreadsheet’s error code, so the cell is not read.", text),
    link: () => t("The address of a link becomes public too, such as {0}", text),
    no_contact: () => t("“{0}” is no way to get in touch, so it is kept as a private note.", text),
    postal_address: () => t("“{0}” will be shown as a postal address.", text),
    zero_point: () => t("Coordinates of 0, 0 are taken to mean that they are not known."),
    swapped_point: () => t("The point {0} is far from the others. Its two numbers may be swapped.", text),
    far_point: () => t("The point {0} is far from the others. Check it.", text),
  }[doubt];
  return `${t("Row {0}", rows)} · ${header} · ${explanation()}`;
}

/** @param {Remark} remark */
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
    case "encoding":
      return t(
        "Check the accents in these words: {0}. If they look wrong, choose another encoding above.",
        remark.words,
      );
    case "old_workbook":
      return t(
        "In an .xls file, number formats, links, struck words and hidden rows cannot be seen. If it has any, save it as .xlsx.",
      );
    case "heading":
      return t("Row {0} (“{1}”) is left out, as it looks like a heading.", remark.row, remark.text);
    case "hidden_rows":
      return t("Hidden rows are left out ({0}): {1}.", remark.count, remark.rows);
    case "filtered":
      return t("Only the rows with {0} are kept. That leaves out {1}.", remark.conditions, remark.count);
    case "one_fact":
      return t("These columns are read as one fact in several languages: {0}.", remark.headers);
    case "cells":
      return cellsText(remark);
    case "all_places_new":
      return t(
        "“{0}” keeps none of its earlier places. If this is another spreadsheet, give it another name at the top.",
        remark.title,
      );
    case "namesakes":
      return t(
        "{0} rows have the same title and organization as another, such as “{1}” in rows {2}. Each becomes a draft of its own.",
        remark.count,
        remark.title,
        remark.rows,
      );
    case "spellings":
      return t(
        "One organization seems to be spelt in several ways, in rows {0}: {1}.",
        remark.rows,
        remark.names,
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

/** @param {Report} report */
function setAsidePart({ skipped, unreadable, set_aside_csv: csv }) {
  const rows = [
    ...unreadable
      .slice(0, MOST_ROWS_NAMED)
      .map((it) => h("li", {}, withCode(`${it.message} ${it.fix_hint}`))),
    ...skipped.slice(0, MOST_ROWS_NAMED).map(skippedRow),
  ];
  const save = () => download("set-aside.csv", csv, "text/csv");
  return (
    rows.length > 0 && [
      h(
        "p",
        { class: "finding blocks" },
        t("Rows that were set aside: {0}", skipped.length + unreadable.length),
      ),
      h("ul", {}, rows),
      h("p", { class: "set-aside" }, button(t("Download those rows, with the reasons"), save)),
    ]
  );
}

/**
 * @param {StaffPage} page
 * @param {Report} report
 * @param {() => Promise<void>} store
 */
export async function outcomePart({ release, lang }, report, store) {
  const { problems, preview, created, updated, unchanged, disputed, gone, dismissed } = report;
  if (problems.length) {
    const faults = notice(
      t("The spreadsheet cannot be imported as it is"),
      ...report.coded_remarks.filter(({ code }) => code === "encoding").map(remarkText),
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
    setAsidePart(report),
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
