// Runs a change to many drafts, and says exactly which it has reached.

import { Answers, forEachDraft, publish } from "./batch.js";
import { button, failure, h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { actions, titleOf } from "./parts.js";
import { unsavedIds } from "./saving.js";

/**
 * @typedef {import("./batch.js").Entry} Entry
 * @typedef {import("./batch.js").Tally} Tally
 */

/**
 * The titles of some entries, folded away.
 * @param {string} summary
 * @param {Entry[]} entries
 * @param {string} lang
 */
export function titlesPart(summary, entries, lang) {
  const line = (/** @type {Entry} */ { id, datachain }) =>
    h("li", {}, h("bdi", {}, titleOf(datachain, lang)), " ", h("code", {}, id));
  return h("details", { class: "folded" }, h("summary", {}, summary), h("ul", {}, entries.map(line)));
}

/**
 * @param {object} view
 * @param {HTMLElement} view.body It cannot be used while a change runs.
 * @param {string} view.lang
 * @param {() => (tally: Tally | undefined) => unknown} view.prepare
 *   It is called before a change, and gives what draws the view after it. That tells whether it has moved the focus.
 */
export function batchRunner({ body, lang, prepare }) {
  const [answers, { attempt, trouble }] = [new Answers(), actions()];
  const news = h("p", { class: "actions work-news", role: "status", tabindex: -1 });
  const details = h("div");

  /**
   * @param {() => Promise<Tally>} change
   * @param {(count: number) => string} message
   */
  function run(change, message) {
    const redraw = prepare();
    attempt(async () => {
      [body.ariaBusy, body.inert] = ["true", true];
      // The news of an import is old by now.
      document.querySelector(".register > .verdict")?.remove();
      let tally;
      try {
        tally = await change();
        if (tally.left.length) throw tally.failure;
      } finally {
        tell(tally, message);
        body.inert = false;
        try {
          if (!(await redraw(tally))) news.focus({ preventScroll: true });
        } finally {
          body.ariaBusy = "false";
        }
      }
    });
  }

  /**
   * @param {Tally | undefined} tally
   * @param {(count: number) => string} message
   */
  function tell(tally, message) {
    const { done = [], refused = [], notReady = [], left = [] } = tally ?? {};
    /** @type {[string, Entry[]][]} */
    const all = [
      [message(done.length), done],
      [
        t("Changed by someone else meanwhile, and left alone: {0}. Reload to see them.", refused.length),
        refused,
      ],
      [t("No longer ready to publish: {0}.", notReady.length), notReady],
      [t("Not done, because of the fault below: {0}.", left.length), left],
    ];
    const parts = all.filter(([, some], at) => some.length || (!at && tally));
    const undo = () =>
      run(
        () => answers.undo(),
        (count) => t("Undone for drafts: {0}.", count),
      );
    news.replaceChildren(
      h("strong", {}, parts.map(([text]) => text).join(" ")),
      answers.history.length ? button(t("Undo"), undo) : "",
    );
    const others = [...refused, ...notReady, ...left];
    details.replaceChildren(
      ...(others.length
        ? [titlesPart(t("These were done"), done, lang), titlesPart(t("These were not"), others, lang)]
        : []),
    );
  }

  return {
    nodes: [news, details, trouble],

    /** @type {(some: Entry[], answer: import("./questions.js").Answer) => void} */
    give: (some, answer) =>
      run(
        () => answers.give(some, answer),
        (count) => t("Answered for drafts: {0}.", count),
      ),

    /**
     * @param {Entry[]} some
     * @param {(entry: Entry) => unknown} onPublished
     */
    publish(some, onPublished) {
      const unsaved = some.find(({ id }) => unsavedIds().has(id));
      if (unsaved)
        return trouble.replaceChildren(
          failure(t("Your last change is not saved yet"), titleOf(unsaved.datachain, lang)),
        );
      if (!confirm(t("Publish these drafts now? There are {0}.", some.length))) return;
      // What is published is no draft any more, so no earlier answer can be undone.
      answers.history = [];
      run(
        () => forEachDraft(some, (entry) => publish(entry).then(() => onPublished(entry))),
        (count) => t("Published: {0}.", count),
      );
    },

    /** For when a draft has changed in another way, which an undo would take back too. */
    forgetAnswers() {
      answers.history = [];
      news.replaceChildren();
    },
  };
}
