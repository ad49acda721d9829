// The controls that match a spreadsheet's columns, and its own words, to what a disclosure has.

import { identificationChoices, statusChoices } from "../write/about.js";
import { address, json } from "../shared/api.js";
import { h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { languageName, pick, plain } from "../shared/text.js";

/**
 * @typedef {import("./session.js").StaffPage} StaffPage
 * @typedef {import("../shared/api.js").Schemas} Schemas
 * @typedef {Pick<Schemas["SheetRequest"], "worksheet" | "header_row" | "source">} Layout
 * @typedef {Required<Pick<Schemas["SheetRequest"], "columns" | "values">> & Layout} Matching
 * @typedef {Omit<Schemas["ImportSheetReply"], "preview"> & {preview: import("../write/drafts.js").Datachain[]}} Report
 */

/** A choice that no id can be mistaken for. */
const LATER = "?";
const MOST_VALUES_SHOWN = 150;

/**
 * A label with a remark under it, and a choice beside it.
 * @param {string} id
 * @param {string} label
 * @param {string} remark
 * @param {[string, string][]} choices
 * @param {string} chosen
 * @param {(value: string) => void} onChoice
 */
function matchRow(id, label, remark, choices, chosen, onChoice) {
  const known = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  const select = h(
    "select",
    { id },
    known.map(([value, name]) => h("option", { value, selected: value === chosen }, name)),
  );
  select.addEventListener("change", () => onChoice(select.value));
  return h(
    "div",
    { class: "match" },
    h(
      "div",
      {},
      h("label", { for: id, dir: "auto" }, label),
      h("small", { class: "summary", dir: "auto" }, remark),
    ),
    select,
  );
}

/**
 * @param {StaffPage} page
 * @param {Matching} matching
 * @param {Report} report
 * @param {() => void} onChange
 */
export function columnsPart({ release, lang, settings }, matching, { headers }, onChange) {
  const languages = [...new Set([...settings.locales, lang, ...release.locales])];
  const targets = Object.entries({
    "": t("Keep as a private note"),
    id: t("Short name, for the web address"),
    ...Object.fromEntries(languages.map((it) => [`title.${it}`, `${t("Title")} (${languageName(it)})`])),
    ...Object.fromEntries(
      languages.map((it) => [`description.${it}`, `${t("Description")} (${languageName(it)})`]),
    ),
    organization: t("The accountable organization"),
    vendor: t("The vendor"),
    contact: t("A contact for the public"),
    status: t("Is it in use?"),
    personal_data: t("Can people be identified?"),
    place: t("Places"),
    latitude: t("Latitude"),
    longitude: t("Longitude"),
    schema_version: t("Version"),
    ...Object.fromEntries(release.categories.map((it) => [it.id, pick(it.name, lang).value])),
  });
  // The first title's language is that of the main page, so the register's order decides.
  const place = (/** @type {{target: string}} */ { target }) =>
    targets.findIndex(([name]) => name === target);
  const rows = headers.map(({ name: header, examples }, at) => {
    const chosen = matching.columns.find((it) => it.header === header)?.target ?? "";
    return matchRow(`column-${at}`, header, examples.join(" · "), targets, chosen, (target) => {
      const others = matching.columns.filter((it) => it.header !== header);
      matching.columns = [...others, ...(target ? [{ target, header }] : [])].sort(
        (a, b) => place(a) - place(b),
      );
      onChange();
    });
  });
  const help = t("Columns that you match become public when a draft is published. The others stay private.");
  return h("section", {}, h("h2", {}, t("What is in each column?")), h("p", { class: "quiet" }, help), rows);
}

/**
 * @param {StaffPage} page
 * @param {Matching} matching
 * @param {Report} report
 * @param {() => void} onChange
 */
export async function valuesPart({ release, lang }, matching, { values }, onChange) {
  if (!values.length) return "";
  const shown = values.slice(0, MOST_VALUES_SHOWN).sort((a, b) => a.header.localeCompare(b.header));
  /** @type {Map<string, {id: string, name?: import("../shared/api.js").Text, title?: import("../shared/api.js").Text}[]>} */
  const choices = new Map([
    ["status", statusChoices()],
    ["personal_data", identificationChoices()],
  ]);
  for (const { target } of shown) {
    const request = { category_id: target, limit: 200, sort: "title", locale: lang };
    if (!choices.has(target))
      choices.set(target, (await json(address(release.id, "elements", request))).elements);
  }
  const rows = shown.map(({ target, cell, id, count, header }, at) => {
    const later = t("Not matched: answer it later");
    /** @type {[string, string][]} */
    const open = cell
      ? [["", later]]
      : [
          ["", t("Not matched: counts as in use")],
          [LATER, later],
        ];
    /** @type {[string, string][]} */
    const known = (choices.get(target) ?? []).map((it) => [it.id, plain(it.name ?? it.title ?? [], lang)]);
    return matchRow(
      `value-${at}`,
      cell || t("(empty)"),
      `${header} · ${t("Drafts: {0}", count)}`,
      [...open, ...known],
      id === "" && !cell ? LATER : (id ?? ""),
      (chosen) => {
        const others = matching.values.filter((it) => it.target !== target || it.cell !== cell);
        // Every choice is sent, as the server would otherwise use the one that it remembers.
        const id = chosen === LATER ? "" : chosen || (cell ? "" : "in_use");
        matching.values = [...others, { target, cell, id }];
        onChange();
      },
    );
  });
  return h("section", {}, h("h2", {}, t("What do the spreadsheet’s own words mean?")), rows);
}
