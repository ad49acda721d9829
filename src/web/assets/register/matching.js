// The controls that match a spreadsheet's columns, and its own words, to what a disclosure has.

import { identificationChoices, statusChoices } from "../write/about.js";
import { address, json } from "../shared/api.js";
import { button, h, placeholderInput } from "../shared/dom.js";
import { factNames } from "../write/facts.js";
import { t } from "../shared/labels.js";
import { languageName, pick, plain } from "../shared/text.js";

/**
 * @typedef {import("./session.js").StaffPage} StaffPage
 * @typedef {import("../shared/api.js").Schemas} Schemas
 * @typedef {Pick<Schemas["SheetRequest"], "worksheet" | "header_row" | "source" | "encoding">} Layout
 * @typedef {Required<Pick<Schemas["SheetRequest"], "columns" | "values" | "set" | "where">> & Layout} Matching
 * @typedef {[value: string, name: string, group?: string]} Choice
 * @typedef {Omit<Schemas["ImportSheetReply"], "preview"> & {preview: import("../write/drafts.js").Datachain[]}} Report
 */

/** A choice that no id can be mistaken for. */
const LATER = "?";
const MOST_VALUES_SHOWN = 150;

/**
 * @param {Record<string, string>} attributes
 * @param {Choice[]} choices
 * @param {string} chosen It is offered even if it is not among them.
 */
function selectOf(attributes, choices, chosen) {
  const known = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  const optionsOf = (/** @type {string | undefined} */ wanted) =>
    known
      .filter(([, , group]) => group === wanted)
      .map(([value, name]) => h("option", { value, selected: value === chosen }, name));
  const groups = [...new Set(known.flatMap(([, , group]) => group ?? []))];
  return h(
    "select",
    attributes,
    optionsOf(undefined),
    groups.map((label) => h("optgroup", { label }, optionsOf(label))),
  );
}

/**
 * A label with a remark under it, and a choice beside it.
 * @param {string} id
 * @param {string} label
 * @param {string} remark
 * @param {Choice[]} choices
 * @param {string} chosen
 * @param {(value: string) => void} onChoice
 */
function matchRow(id, label, remark, choices, chosen, onChoice) {
  const select = selectOf({ id }, choices, chosen);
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
 * @returns {Choice[]}
 */
function targetsFor({ release, lang, settings }) {
  const languages = [...new Set([...settings.locales, lang, ...release.locales])];
  const plainTargets = Object.entries({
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
  const facts = languages.flatMap((locale) =>
    [["", t("Under the column’s own name")], ...Object.entries(factNames())].map(
      ([id, name]) =>
        /** @type {Choice} */ ([
          ["fact", id, locale].filter(Boolean).join("."),
          `${name} (${languageName(locale)})`,
          `${t("Further facts")} (${languageName(locale)})`,
        ]),
    ),
  );
  return [...plainTargets, ...facts];
}

/**
 * @param {StaffPage} page
 * @param {Matching} matching
 * @param {Report} report
 * @param {() => void} onChange
 */
export function columnsPart(page, matching, { headers }, onChange) {
  const targets = targetsFor(page);
  // The first title's language is that of the main page, so the register's order decides. Facts keep the sheet's.
  const place = (/** @type {Matching["columns"][number]} */ { target, header }) =>
    target.startsWith("fact.")
      ? targets.length + headers.findIndex(({ name }) => name === header)
      : targets.findIndex(([name]) => name === target);
  const rows = headers.map(({ name: header, examples }, at) => {
    const [chosen, ...label] = (matching.columns.find((it) => it.header === header)?.target ?? "").split(":");
    let target = chosen;
    const hasOwnLabel = () => /^fact\.[^.]+$/.test(target);
    const match = () => {
      const whole = hasOwnLabel() && heading.value.trim() ? `${target}:${heading.value.trim()}` : target;
      const others = matching.columns.filter((it) => it.header !== header);
      matching.columns = [...others, ...(target ? [{ target: whole, header }] : [])].sort(
        (a, b) => place(a) - place(b),
      );
      heading.hidden = !hasOwnLabel();
      onChange();
    };
    const heading = placeholderInput(t("Its heading on the page"), { value: label.join(":"), dir: "auto" });
    heading.hidden = !hasOwnLabel();
    heading.addEventListener("change", match);
    const row = matchRow(`column-${at}`, header, examples.join(" · "), targets, chosen, (choice) => {
      target = choice;
      match();
    });
    row.append(heading);
    return row;
  });
  const help = t("Columns that you match become public when a draft is published. The others stay private.");
  const settable = targets.filter(([name]) =>
    /^(title\.|description\.|organization|vendor|contact)/.test(name),
  );
  const columns = headers.map(({ name }) => /** @type {Choice} */ ([name, name]));
  return [
    h("section", {}, h("h2", {}, t("What is in each column?")), h("p", { class: "quiet" }, help), rows),
    pairsPart("target", matching.set, settable, onChange, [
      t("The same for all rows"),
      t("If the rows are the places of one system, give its title here."),
      t("Add a value"),
    ]),
    pairsPart("header", matching.where, columns, onChange, [
      t("Keep only some rows"),
      t("For example, only those with 2026 in the column for the year."),
      t("Add a condition"),
    ]),
  ];
}

/**
 * A list of choices, each with a text. It edits `pairs` in place.
 * @template {string} Key
 * @param {Key} key Where a pair has its choice.
 * @param {Record<Key | "value", string>[]} pairs
 * @param {Choice[]} choices
 * @param {() => void} onChange
 * @param {string[]} words The heading, its explanation, and the button that adds a pair.
 */
function pairsPart(key, pairs, choices, onChange, [heading, help, addLabel]) {
  const list = h("div");
  const row = (/** @type {Record<Key | "value", string>} */ pair) => {
    const select = selectOf({ "aria-label": heading }, choices, pair[key]);
    const input = h("input", { value: pair.value, dir: "auto", "aria-label": t("Value") });
    // A new pair counts once it has been typed in, as an empty one would match only empty cells.
    const take = () => {
      Object.assign(pair, { [key]: select.value, value: input.value.trim() });
      if (pair.value && !pairs.includes(pair)) pairs.push(pair);
      onChange();
    };
    const remove = button(t("Remove"), () => {
      if (pairs.includes(pair)) pairs.splice(pairs.indexOf(pair), 1);
      line.remove();
      add.focus();
      onChange();
    });
    const line = h("p", { class: "actions pair" }, select, input, remove);
    line.addEventListener("change", take);
    return line;
  };
  const add = button(addLabel, () => {
    const line = row(/** @type {Record<Key | "value", string>} */ ({ [key]: choices[0]?.[0], value: "" }));
    list.append(line);
    line.querySelector("select")?.focus();
  });
  list.append(...pairs.map(row));
  return h("section", {}, h("h2", {}, heading), h("p", { class: "quiet" }, help), list, add);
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
