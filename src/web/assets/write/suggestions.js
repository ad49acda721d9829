// Suggests elements under each of the form's questions, from a description in the author's own words.

import { LONGEST_TEXT, suggestedElements } from "../shared/api.js";
import { button, failure, h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { tile } from "./picker.js";
import { pick } from "../shared/text.js";

/** @typedef {import("../shared/api.js").Item} Item */
/** @typedef {import("./placement.js").Form} Form */

/** Over all questions, so a question that the text says nothing about gets none. */
const MOST_ASKED_FOR = 30;
const MOST_UNDER_A_QUESTION = 3;

/**
 * The box to write in, and what it has led to. The text is no part of the disclosure, and nothing is
 * placed until a person chooses it.
 * @param {Form} form
 * @param {() => void} redraw
 */
export function suggester(form, redraw) {
  /** @type {Item[]} */
  let found = [];
  const written = pick(form.draft.datachain.description ?? [], form.lang);
  const text = h("textarea", {
    id: "own-words",
    rows: 4,
    maxlength: LONGEST_TEXT,
    dir: "auto",
    "aria-describedby": "own-words-help",
  });
  text.value = written.value.slice(0, LONGEST_TEXT);
  const status = h("div", { class: "quiet", role: "status" });

  async function ask() {
    if (!text.value.trim()) return status.replaceChildren(t("Write a few sentences first."));
    status.replaceChildren(t("Reading your description…"));
    const locale = text.value === written.value ? written.locale : form.lang;
    try {
      found = await suggestedElements(form.release.id, { text: text.value, locale, limit: MOST_ASKED_FOR });
    } catch (error) {
      return status.replaceChildren(failure(error));
    }
    redraw();
    submit.focus();
    status.replaceChildren(
      form.release.categories.some((category) => offered(category.id).length)
        ? t("Suggestions now appear under the questions below. Choose only those that are true.")
        : t("Nothing new fits these words. Say what the system collects, and what it is for."),
    );
  }

  function offered(/** @type {string} */ category) {
    const placed = new Set(form.draft.datachain.elements.map(({ element_id: id }) => id));
    const best = found.filter((item) => item.category_id === category).slice(0, MOST_UNDER_A_QUESTION);
    return best.filter((item) => !placed.has(item.id));
  }

  const submit = button(t("Suggest answers"), ask);
  return {
    node: h(
      "section",
      { class: "own-words" },
      h("h2", {}, h("label", { for: text.id }, t("Describe the system in your own words"))),
      h(
        "p",
        { id: "own-words-help", class: "quiet" },
        t("This is optional. The text is used only to suggest answers, and is not kept or published."),
      ),
      text,
      h("p", {}, submit),
      status,
    ),
    /**
     * @param {string} category
     * @param {(item: Item) => void} onPick
     */
    under(category, onPick) {
      const tiles = offered(category).map((item) => tile(form.release.id, item, form.lang, onPick));
      if (!tiles.length) return "";
      const label = t("Suggested from the description:");
      return h(
        "div",
        { class: "suggested", role: "group", "aria-label": label },
        h("p", { class: "quiet" }, label),
        h("div", { class: "tiles" }, tiles),
      );
    },
  };
}
