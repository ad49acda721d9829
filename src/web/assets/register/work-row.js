// One draft in the work list, with the elements that are suggested from its own words.

import { LONGEST_TEXT, suggestedElements } from "../shared/api.js";
import { button, h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { addressOf, foldedList, notesPart, titleOf } from "./parts.js";
import { placing } from "./questions.js";
import { statements } from "./statements.js";
import { pick, plain } from "../shared/text.js";

/** @typedef {import("./batch.js").Entry} Entry */
/** @typedef {import("./questions.js").Question} Question */

/** @typedef {import("../shared/api.js").Item} Item */

/** By request. @type {Map<string, Promise<Item[]>>} */
const asked = new Map();
/** The same, once they have come. A row that is drawn again then has its height at once. @type {Map<string, Item[]>} */
const answered = new Map();
/** @type {Promise<Item[]>} */
let lastAsked = Promise.resolve([]);

/**
 * @param {Entry} entry
 * @param {Question} question
 * @param {object} list
 * @param {string} list.lang
 * @param {Set<Entry>} list.selected
 * @param {import("../shared/api.js").Vocabulary} [list.vocabulary]
 * @param {() => void} list.onSelect
 * @param {(answer: import("./questions.js").Answer) => void} list.onSuggestion
 */
export function workRow(entry, question, { lang, selected, vocabulary, onSelect, onSuggestion }) {
  const { datachain } = entry;
  const box = h("input", { type: "checkbox", checked: selected.has(entry) });
  box.addEventListener("change", () => {
    selected[box.checked ? "add" : "delete"](entry);
    onSelect();
  });
  const isReady = question.kind === "ready";
  const suggestions = h("p", { class: "actions suggestions" });
  if (question.kind === "category") suggest(suggestions, datachain, question, onSuggestion);
  return h(
    "li",
    { "data-id": entry.id },
    h(
      "div",
      { class: "title-row" },
      h("label", { class: "choice" }, box, h("strong", { dir: "auto" }, titleOf(datachain, lang))),
      h("a", { href: addressOf(isReady ? "review" : "edit", entry.id) }, isReady ? t("Review") : t("Edit")),
    ),
    question.kind !== "other" &&
      h("p", { class: "summary", dir: "auto" }, pick(datachain.description ?? [], lang).value),
    suggestions,
    question.kind !== "other" &&
      vocabulary &&
      foldedList(t("All that the draft says"), statements(datachain, vocabulary)),
    notesPart(entry.notes),
  );
}

/**
 * Nothing is placed until a person chooses it. If the request fails, there are just no suggestions.
 * @param {HTMLElement} node Where they go.
 * @param {import("../write/drafts.js").Datachain} datachain
 * @param {Question} question
 * @param {(answer: import("./questions.js").Answer) => void} onChoice
 */
async function suggest(node, { title = [], description = [] }, { vocabulary, category }, onChoice) {
  if (!vocabulary || !category) return;
  const { release, items, lang } = vocabulary;
  const { locale, value } = pick(description.length ? description : title, lang);
  const text = [...`${pick(title, locale).value}. ${description.length ? value : ""}`]
    .slice(0, LONGEST_TEXT)
    .join("");
  const request = { text, locale, category_id: category.id, limit: 3, only_likely: true };
  const key = JSON.stringify([release.id, request]);
  // One request at a time, as a long list would overflow the server's queue for the model.
  if (!asked.has(key)) {
    lastAsked = lastAsked.then(() => suggestedElements(release.id, request)).catch(() => []);
    asked.set(key, lastAsked);
  }
  const found = answered.get(key) ?? (await asked.get(key)) ?? [];
  answered.set(key, found);
  const offer = (/** @type {Item} */ item) => {
    const choose = button(plain(item.title, lang), () => {
      items.set(item.id, item);
      onChoice(placing(item, category));
    });
    choose.title = plain(item.description, lang);
    return choose;
  };
  if (found.length)
    node.append(h("span", { class: "quiet" }, t("Suggested from the description:")), ...found.map(offer));
}

/**
 * Gives a function to call when the rows have been drawn anew. It scrolls the row that the person was at
 * back to its place, or the next one if that is answered, and tells whether it gave that row the focus.
 * @param {HTMLElement} list
 */
export function rememberPlace(list) {
  const rows = () => [...list.querySelectorAll("li[data-id]")];
  const idOf = (/** @type {Element} */ row) => row.getAttribute("data-id");
  const before = rows();
  const focused = before.findIndex((row) => row.contains(document.activeElement));
  const at = focused < 0 ? before.findIndex((row) => row.getBoundingClientRect().bottom > 0) : focused;
  const top = before[at]?.getBoundingClientRect().top;
  return () => {
    const now = new Map(rows().map((row) => [idOf(row), row]));
    const nearest = [...before.slice(at), ...before.slice(0, at).reverse()];
    const row = nearest.map((old) => now.get(idOf(old))).find(Boolean);
    if (!row || top === undefined) return false;
    scrollBy(0, row.getBoundingClientRect().top - top);
    if (focused >= 0) row.querySelector("input")?.focus({ preventScroll: true });
    return focused >= 0;
  };
}
