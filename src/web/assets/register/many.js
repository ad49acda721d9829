// The disclosures that were selected in the list: one change for all of them, its review, and publishing.

import { vocabulariesOf } from "./batch.js";
import { batchRunner, titlesPart } from "./batch-runner.js";
import { changes } from "./changes.js";
import { button, h } from "../shared/dom.js";
import { languagesIn } from "../write/drafts.js";
import { groupedReview, groupsOf, keysOf } from "./grouped-review.js";
import { t } from "../shared/labels.js";
import { nothingSelected } from "./parts.js";
import { loadSelected, loadSelection, openSelection } from "./selection.js";

/** @typedef {import("./selection.js").Selected} Selected */

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function many(page) {
  const { lang, me } = page;
  const title = t("Change and review many");
  const entries = await loadSelection(lang);
  if (!entries.length) return nothingSelected(title);
  const vocabularies = await vocabulariesOf(entries, page);
  const [menu, panel, review, body] = [h("ul"), h("section", { class: "outcome" }), h("section"), h("div")];
  /** The ids of those that were published here, and got another sign by that. @type {Set<string>} */
  const newSigns = new Set();
  let shown = 0;

  // Work that was waiting before is left unticked, unless most of the selection shares it, as it does
  // when a colleague has prepared this change.
  const waiting = groupsOf(entries);
  const isCommon = (/** @type {string} */ key) =>
    key.startsWith("{") && (waiting.get(key)?.entries.length ?? 0) > Math.max(1, entries.length / 2);
  const ticked = new Set([...waiting.keys()].filter(isCommon));
  const seen = new Set(waiting.keys());

  /** @param {import("./batch.js").Tally | undefined} tally */
  async function redraw(tally) {
    const changed = new Set(tally?.done);
    // Whatever was typed while these load would be lost when the controls are drawn again.
    body.inert = true;
    try {
      for (const entry of entries.filter((it) => changed.has(it))) {
        const [etag, stored] = [entry.etag, await loadSelected(entry.id, lang)];
        // A field that the new reply lacks must not stay.
        Object.assign(entry, { differences: undefined }, stored);
        // What a colleague has added in between is not part of this change.
        const isOurs = (/** @type {string} */ key) => stored.etag === etag && key.startsWith("{");
        keysOf(entry).forEach((key) => !seen.has(key) && isOurs(key) && ticked.add(key));
        keysOf(entry).forEach((key) => seen.add(key));
        changed.delete(entry);
      }
    } finally {
      // Their differences are not known, so they cannot be published from here.
      changed.forEach((entry) => Object.assign(entry, { differences: undefined }));
      body.inert = false;
      draw();
    }
  }
  const runner = batchRunner({ body, lang, prepare: () => redraw });

  /** @param {Selected[]} some */
  function publish(some) {
    const withNewSign = new Set(some.filter((it) => it.changes_sign && it.datachain.status !== "retired"));
    runner.publish(some, (entry) => {
      entry.has_draft = false;
      if (withNewSign.has(/** @type {Selected} */ (entry))) newSigns.add(entry.id);
    });
  }

  function drawPanel() {
    const all = changes();
    const choice = (/** @type {(typeof all)[number]} */ [label], /** @type {number} */ at) => {
      const choose = button(label, () => {
        shown = at;
        drawPanel();
        document.getElementById(choose.id)?.focus();
      });
      return h("li", {}, Object.assign(choose, { id: `change-${at}`, ariaPressed: String(at === shown) }));
    };
    menu.replaceChildren(...all.map(choice));
    /** @type {import("./questions.js").Answer | undefined} */
    let answer;
    const apply = button(
      t("Make this change in drafts"),
      () => answer && runner.give(entries, answer),
      "primary",
    );
    apply.disabled = true;
    const datachains = entries.map(({ datachain }) => datachain);
    const written = languagesIn(datachains.map((datachain) => datachain.title));
    const subject = { datachains, vocabularies, languages: written.length ? written : [lang], lang };
    const controls = all[shown][1](subject, (given) => ([answer, apply.disabled] = [given, !given]));
    panel.replaceChildren(
      h("h2", {}, all[shown][0]),
      h("div", {}, controls, h("p", { class: "more" }, apply)),
    );
  }

  function draw() {
    drawPanel();
    const print = () => openSelection("signs", newSigns);
    review.replaceChildren(
      h("h2", {}, t("Review")),
      h(
        "div",
        {},
        newSigns.size > 0 &&
          h("p", {}, button(t("Print the signs that changed ({0})", newSigns.size), print, "primary")),
        groupedReview(entries, ticked, lang, me.role === "publisher" ? publish : undefined),
      ),
    );
  }

  body.append(
    titlesPart(t("Selected: {0}", entries.length), entries, lang),
    h(
      "p",
      { class: "quiet" },
      t("A change makes drafts. The public pages stay as they are until those are published."),
    ),
    h("div", { class: "questions" }, menu),
    h("div", { class: "work fields" }, h("div", {}, panel), h("div", {}, review)),
  );
  draw();
  return { title, node: h("div", {}, h("h1", {}, title), runner.nodes, body) };
}
