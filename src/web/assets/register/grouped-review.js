// The review of many drafts: each distinct difference once, with the drafts that have it.

import { titlesPart } from "./batch-runner.js";
import { button, h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { addressOf, differenceCells, subjectOf, titleOf } from "./parts.js";

/**
 * @typedef {import("./selection.js").Selected} Selected
 * @typedef {NonNullable<Selected["differences"]>[number]} Difference
 * @typedef {{difference?: Difference, entries: Selected[]}} Group
 *   Without a difference, it is one draft that must be read by itself.
 */

/**
 * What a publisher must have seen of a draft.
 * @param {Selected} entry
 */
export function keysOf({ id, has_draft: hasDraft, differences, open_questions: openQuestions }) {
  if (!hasDraft) return [];
  const keys = (differences ?? []).map((difference) => JSON.stringify(difference));
  return differences && !openQuestions ? keys : [...keys, `whole ${id}`];
}

/**
 * By key. The commonest comes first.
 * @param {Selected[]} entries
 */
export function groupsOf(entries) {
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const entry of entries)
    for (const key of new Set(keysOf(entry))) {
      if (!groups.has(key))
        groups.set(key, { difference: key.startsWith("{") ? JSON.parse(key) : undefined, entries: [] });
      groups.get(key)?.entries.push(entry);
    }
  return new Map([...groups].sort(([, a], [, b]) => b.entries.length - a.entries.length));
}

/**
 * A draft is published only if each of its differences is ticked.
 * @param {Selected[]} entries
 * @param {Set<string>} ticked The keys of the groups. It is changed in place.
 * @param {string} lang
 * @param {((some: Selected[]) => void) | undefined} onPublish An editor has none.
 */
export function groupedReview(entries, ticked, lang, onPublish) {
  const drafts = entries.filter((entry) => entry.has_draft);
  if (!drafts.length) return [h("p", { class: "quiet" }, t("None of these has a draft that is waiting."))];
  const unready = drafts.filter(({ lacks }) => lacks.length);
  const chosen = () =>
    drafts.filter((entry) => !entry.lacks.length && keysOf(entry).every((key) => ticked.has(key)));
  const publish = button("", () => onPublish?.(chosen()), "primary");
  const heldBack = h("div");
  const count = () => {
    const some = new Set(chosen());
    const others = drafts.filter((entry) => !some.has(entry) && !entry.lacks.length);
    publish.textContent = t("Publish the selected drafts ({0})", some.size);
    publish.disabled = !some.size;
    heldBack.replaceChildren(
      others.length
        ? titlesPart(
            t("These stay drafts, as something in them is not ticked: {0}", others.length),
            others,
            lang,
          )
        : "",
    );
  };
  const row = (/** @type {[string, Group]} */ [key, { difference, entries: own }]) => {
    const box = h("input", { type: "checkbox", checked: ticked.has(key), hidden: !onPublish });
    box.addEventListener("change", () => {
      ticked[box.checked ? "add" : "delete"](key);
      count();
    });
    const [first] = own;
    const name = difference ? subjectOf(difference) : titleOf(first.datachain, lang);
    const heading = h("label", { class: "choice" }, box, h("strong", { dir: "auto" }, name));
    if (!difference) {
      const why = first.status
        ? t("Questions from spreadsheets ({0})", first.open_questions)
        : t("It has never been published.");
      return h(
        "li",
        {},
        heading,
        h("p", {}, why, " ", h("a", { href: addressOf("review", first.id) }, t("Review"))),
      );
    }
    const sides = differenceCells(difference).map((cell, at) =>
      h(
        "div",
        {},
        h("p", { class: "quiet" }, at ? t("In the draft") : t("Public now")),
        h("blockquote", { dir: "auto" }, cell),
      ),
    );
    return h(
      "li",
      {},
      heading,
      h("div", { class: "side-by-side" }, sides),
      titlesPart(t("Drafts: {0}", own.length), own, lang),
    );
  };
  const newSigns = drafts.filter((entry) => entry.status && entry.changes_sign);
  count();
  return [
    onPublish &&
      h("p", { class: "quiet" }, t("A draft is published only if all its differences are ticked.")),
    h("ul", { class: "rows grouped" }, [...groupsOf(drafts)].map(row)),
    newSigns.length > 0 && titlesPart(t("Signs that will change: {0}", newSigns.length), newSigns, lang),
    unready.length > 0 && titlesPart(t("Not ready to publish: {0}", unready.length), unready, lang),
    onPublish
      ? [heldBack, h("p", { class: "more" }, publish)]
      : h("p", {}, t("A publisher can publish these.")),
  ].flat();
}
