// Imports a spreadsheet: the editor matches its columns and its words, and sees the drafts beforehand.

import { button, failure, fileInput, h } from "../shared/dom.js";
import { outcomePart } from "./import-outcome.js";
import { t } from "../shared/labels.js";
import { columnsPart, valuesPart } from "./matching.js";
import { actions, addressOf, done } from "./parts.js";
import { call } from "./session.js";

/** @typedef {import("./matching.js").Matching} Matching */
/** @typedef {import("./matching.js").Report} Report */
/** @typedef {import("./session.js").StaffPage} StaffPage */

const LARGEST_FILE = 12_000_000;
/** The code pages that spreadsheets save in, each with a few of its letters. */
const ENCODINGS = {
  "windows-1252": "é ñ ß",
  "windows-1250": "č ł ő",
  "windows-1251": "ж ї",
  "windows-1253": "λ ώ",
  "windows-1254": "ğ ş",
  "windows-1255": "ש",
  "windows-1256": "ع",
  "windows-1257": "ā ė",
  "windows-1258": "ơ ư",
  "windows-874": "ก",
  macintosh: "Mac",
  Shift_JIS: "日本語",
  GBK: "简体",
  Big5: "繁體",
  "EUC-KR": "한국어",
};

/**
 * @param {StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function importSheet(page) {
  const [{ attempt, trouble }, place] = [actions(), h("div")];
  const input = fileInput({ accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods", hidden: true }, (file) =>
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
      button(t("Choose a CSV file or a workbook"), () => input.click(), "primary"),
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
  const matching = { columns: [], values: [], set: [], where: [] };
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
      [...matching.columns, ...matching.set].some((it) => it.target === target);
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
      const hasTitle = [...matching.columns, ...matching.set].some((it) => it.target.startsWith("title."));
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
    const { created, updated, skipped, unreadable } = await send(false);
    const count = skipped.length + unreadable.length;
    const left = count ? t("Rows that were set aside: {0}", count) : "";
    done(`${t("New drafts: {0}. Updated: {1}.", created, updated)} ${left}`, addressOf("work"));
  }

  /** Reads the header anew, and begins with what is known of its columns. */
  async function readHeader() {
    Object.assign(matching, { columns: [], values: [], set: [], where: [] });
    const report = await send(true);
    Object.assign(matching, {
      columns: report.columns,
      set: report.set,
      where: report.where,
      worksheet: report.worksheets[0],
    });
    source.replaceChildren(
      sourcePart(matching, report, () =>
        readHeader().catch((error) => outcome.replaceChildren(failure(error))),
      ),
    );
    columns.replaceChildren(...columnsPart(page, matching, report, refresh));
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
function encodingPart(matching, { coded_remarks: remarks }, onChange) {
  const used = remarks.find((remark) => remark.code === "encoding");
  if (!used) return "";
  const choices = Object.entries({ [used.encoding]: "", ...ENCODINGS }).map(([value, letters]) =>
    h("option", { value, selected: value === used.encoding }, letters ? `${value} (${letters})` : value),
  );
  const select = h("select", { id: "encoding" }, choices);
  select.addEventListener("change", () => {
    matching.encoding = select.value;
    onChange();
  });
  return h(
    "p",
    { class: "actions" },
    h("label", { for: select.id }, t("Encoding")),
    select,
    h("span", { class: "quiet", dir: "auto" }, used.words),
  );
}

/**
 * @param {Matching} matching
 * @param {Report} report
 * @param {() => unknown} onChange
 */
function sourcePart(matching, report, onChange) {
  const { worksheets, header_row: headerRow, source, is_new_source: isNew } = report;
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
    encodingPart(matching, report, onChange),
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
