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

/** By request. @type {Map<string, Promise<import("../shared/api.js").Item[]>>} */
const asked = new Map();
/** @type {Promise<import("../shared/api.js").Item[]>} */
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
  if (question.kind === "category")
    suggest(datachain, question, onSuggestion).then((all) => suggestions.append(...all));
  return h(
    "li",
    {},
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
 * @param {import("../write/drafts.js").Datachain} datachain
 * @param {Question} question
 * @param {(answer: import("./questions.js").Answer) => void} onChoice
 */
async function suggest({ title = [], description = [] }, { vocabulary, category }, onChoice) {
  if (!vocabulary || !category) return [];
  const { release, items, lang } = vocabulary;
  const { locale, value } = pick(description.length ? description : title, lang);
  const text = [...`${pick(title, locale).value}. ${description.length ? value : ""}`]
    .slice(0, LONGEST_TEXT)
    .join("");
  const request = { text, locale, category_id: category.id, limit: 3 };
  const key = JSON.stringify([release.id, request]);
  // One request at a time, as a long list would overflow the server's queue for the model.
  if (!asked.has(key)) {
    lastAsked = lastAsked.then(() => suggestedElements(release.id, request)).catch(() => []);
    asked.set(key, lastAsked);
  }
  const found = (await asked.get(key)) ?? [];
  const offer = (/** @type {import("../shared/api.js").Item} */ item) => {
    const choose = button(plain(item.title, lang), () => {
      items.set(item.id, item);
      onChoice(placing(item, category));
    });
    choose.title = plain(item.description, lang);
    return choose;
  };
  return found.length
    ? [h("span", { class: "quiet" }, t("Suggested from the description:")), ...found.map(offer)]
    : [];
}
