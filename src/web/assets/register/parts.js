// Small parts that the register's views share.

import { button, failure, h, notice } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { changed, elsewhere, go } from "../shared/state.js";
import { languageName, pick } from "../shared/text.js";

/** What has just been done. The next view shows it, once. */
let news = "";

export function takeNews() {
  const taken = news;
  news = "";
  return taken;
}

/**
 * Draws a view, which by default is the present one, with a line that says what has been done.
 * @param {string} message
 * @param {string} [href]
 */
export function done(message, href) {
  news = message;
  go(href ?? changed({}), { replace: !href });
}

/**
 * @param {string} page
 * @param {string} [id]
 */
export function addressOf(page, id) {
  return elsewhere({ view: "register", page, id });
}

/** Buttons and forms whose failures are shown in one place. While one is at work, the others wait. */
export function actions() {
  const trouble = h("div");
  let isBusy = false;
  const attempt = async (/** @type {() => unknown} */ run) => {
    if (isBusy) return;
    isBusy = true;
    trouble.replaceChildren();
    try {
      await run();
    } catch (error) {
      trouble.replaceChildren(failure(error));
      trouble.scrollIntoView({ block: "nearest" });
    }
    isBusy = false;
  };
  return {
    trouble,
    attempt,
    /** @type {(label: string, run: () => unknown, kind?: string) => HTMLButtonElement} */
    button: (label, run, kind) => button(label, () => attempt(run), kind),
    /** @type {(run: () => unknown, ...content: import("../shared/dom.js").Child[]) => HTMLFormElement} */
    form(run, ...content) {
      const node = h("form", { class: "fields" }, h("section", {}, content, trouble));
      node.addEventListener("submit", (event) => {
        event.preventDefault();
        attempt(run);
      });
      return node;
    },
  };
}

/**
 * A draft need not have the right shape.
 * @param {{id: string, title?: import("../shared/api.js").Text}} datachain
 * @param {string} lang
 */
export function titleOf({ id, title }, lang) {
  const entries = Array.isArray(title) ? title.filter((it) => typeof it?.value === "string") : [];
  return pick(entries, lang).value || id;
}

/**
 * What a difference or a conflict is about.
 * @param {{subject: string, language?: string, is_first_language?: boolean}} field
 */
export function subjectOf({ subject, language, is_first_language: isFirstLanguage }) {
  if (isFirstLanguage) return t("The language that comes first");
  return language ? `${subject} (${languageName(language)})` : subject;
}

/**
 * What is public, and what the draft has.
 * @param {{before?: string, after?: string, unchanged_in: string[]}} difference
 */
export function differenceCells({ before, after, unchanged_in: stale }) {
  const warning = t("Not changed in: {0}", stale.map(languageName).join(", "));
  return [
    before ?? "–",
    h("div", {}, after ?? "–", stale.length > 0 && h("p", { class: "finding blocks" }, warning)),
  ];
}

/**
 * The view of a page for many disclosures, when it is opened without any.
 * @param {string} title
 */
export function nothingSelected(title) {
  const link = h("a", { href: addressOf("") }, t("Select some in the list."));
  return { title, node: h("div", {}, h("h1", {}, title), notice(t("Nothing is selected"), link)) };
}

/** @param {string} [name] Of a key. What a command did has none. */
export function who(name) {
  return name ?? t("the command line");
}

/**
 * Whether this is the id of a spare copy, which earlier versions of the program made in a conflict.
 * @param {string} id
 */
export function isConflictCopy(id) {
  return /-copy-[0-9a-z]{8,9}$/.test(id);
}

/** @param {{id: string, has_draft: boolean, status?: string, upgrade_to?: string, is_due?: boolean}} entry */
export function stateTags({ id, has_draft: hasDraft, status, upgrade_to: upgradeTo, is_due: isDue }) {
  const tag = (/** @type {string} */ kind, /** @type {string} */ label) =>
    h("span", { class: `tag ${kind}` }, label);
  return h(
    "span",
    { class: "tags" },
    status && (status === "retired" ? tag("", t("Retired")) : tag("good", t("Published"))),
    hasDraft && tag("warning", status ? t("Changes not yet published") : t("Draft")),
    !status && isConflictCopy(id) && tag("error", t("Spare copy")),
    isDue && tag("warning", t("Due to be checked")),
    upgradeTo && tag("", t("Can be upgraded")),
  );
}

/**
 * A link to pass on, with a button that copies it.
 * @param {string} id
 * @param {string} label
 * @param {string} href
 */
export function linkToCopy(id, label, href) {
  const input = h("input", { id, readonly: true, value: new URL(href, location.href).href, dir: "ltr" });
  const copy = button(t("Copy"), async (node) => {
    input.select();
    // Only a page on HTTPS may use the clipboard. Elsewhere the link is at least selected.
    if (!navigator.clipboard) return;
    await navigator.clipboard.writeText(input.value);
    node.textContent = t("Copied");
  });
  return h(
    "div",
    { class: "to-copy" },
    h("label", { for: id }, label),
    h("p", { class: "actions" }, input, copy),
  );
}

/**
 * The first cell of each row is its heading.
 * @param {string[]} headings
 * @param {import("../shared/dom.js").Child[][]} rows
 */
export function table(headings, rows) {
  const row = (/** @type {import("../shared/dom.js").Child[]} */ [first, ...cells]) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, first),
      cells.map((it, at) => h("td", { dir: "auto", "data-heading": headings[at + 1] }, it)),
    );
  const head = h(
    "tr",
    {},
    headings.map((it) => h("th", { scope: "col" }, it)),
  );
  return h("table", {}, h("thead", {}, head), h("tbody", {}, rows.map(row)));
}

/**
 * A list of terms and what is said of each, folded away.
 * @param {string} summary
 * @param {Iterable<[string, string]>} pairs
 */
export function foldedList(summary, pairs, isOpen = false) {
  const lines = [...pairs].flatMap(([term, text]) => [
    h("dt", { dir: "auto" }, term),
    h("dd", { dir: "auto" }, text),
  ]);
  return h(
    "details",
    { class: "folded", open: isOpen },
    h("summary", { dir: "auto" }, summary),
    h("dl", {}, lines),
  );
}

/** @param {Record<string, string> | undefined} notes */
export function notesPart(notes) {
  return notes && foldedList(t("Private notes from the spreadsheet"), Object.entries(notes));
}
