// The part of the work list that asks what an import could not decide: a field that both the spreadsheet
// and the register have changed, a row that has gone, and a row that may have been renamed.

import { h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { actions, addressOf, done, subjectOf, titleOf } from "./parts.js";
import { call, loadEntry, saveDraft, statusOf } from "./session.js";

/** @typedef {import("../shared/api.js").Schemas["SheetQuestion"]} Question */

const MOST_SHOWN = 20;

/**
 * @param {import("./session.js").StaffPage} page
 * @param {(id: string) => Promise<unknown>} onDraftChanged
 */
export async function sheetQuestions({ lang, me }, onDraftChanged) {
  const { button, trouble } = actions();
  const [heading, list] = [h("h2", { tabindex: -1 }), h("ul", { class: "rows" })];
  const node = h("section", { class: "sheet-questions" }, heading, trouble, list);

  async function load() {
    /** @type {import("../shared/api.js").Schemas["ListQuestionsReply"]} */
    const { questions, total } = await call("GET", `questions?locale=${lang}`);
    heading.textContent = t("Questions from spreadsheets ({0})", total);
    list.replaceChildren(...questions.slice(0, MOST_SHOWN).map(row));
    node.hidden = !total;
  }

  /**
   * @param {Question} question
   * @param {boolean} accept
   */
  async function settle({ kind, source, id, key }, accept) {
    const place = [...list.children].findIndex((item) => item.contains(document.activeElement));
    try {
      await call("POST", "questions/settle", { source, id, key, accept });
    } catch (error) {
      if (statusOf(error) === 409) await load();
      throw error;
    }
    if (accept && kind === "renamed") return done(t("Saved"));
    if (accept) await onDraftChanged(id);
    await load();
    (list.children[place]?.querySelector("button") ?? heading).focus({ preventScroll: true });
  }

  /** @param {Question} question */
  async function takeAway({ id, is_published: isPublished }) {
    const asking = isPublished
      ? t("Retire this system? Its page stays, and will say at once that it is no longer in use.")
      : t("Delete this draft? That cannot be undone.");
    if (!confirm(asking)) return;
    const { etag, has_draft: hasDraft, datachain } = await loadEntry(id);
    const [path, headers] = [encodeURIComponent(id), { "If-Match": etag }];
    if (isPublished) await call("POST", `disclosures/${path}/retire`, undefined, headers);
    else await call("DELETE", `drafts/${path}`, undefined, headers);
    // Publishing a waiting draft would otherwise put the system back in use.
    if (isPublished && hasDraft) await saveDraft({ ...datachain, status: "retired" }, etag);
    done(isPublished ? t("Its page now says that it is retired.") : t("The draft is deleted."));
  }

  /** @param {Question} question */
  function body(question) {
    const { conflict, old_id: oldId = "", old_title: oldTitle, is_published: isPublished } = question;
    const answer = (/** @type {string} */ label, /** @type {boolean} */ accept) =>
      button(label, () => settle(question, accept));
    if (conflict) {
      const side = (
        /** @type {string} */ whose,
        /** @type {string | undefined} */ value,
        /** @type {HTMLElement} */ choose,
      ) =>
        h(
          "div",
          {},
          h("p", { class: "quiet" }, whose),
          h("blockquote", { dir: "auto" }, value ?? t("(empty)")),
          choose,
        );
      return [
        h("p", {}, subjectOf(conflict)),
        h(
          "div",
          { class: "side-by-side" },
          side(t("In the register"), conflict.ours, answer(t("Keep the register’s"), false)),
          side(t("In the spreadsheet"), conflict.theirs, answer(t("Take the spreadsheet’s"), true)),
        ),
      ];
    }
    if (question.kind === "renamed")
      return [
        h(
          "p",
          {},
          t(
            "This row is new, and the row of “{0}” has gone. Is it the same system?",
            titleOf({ id: oldId, title: oldTitle }, lang),
          ),
        ),
        h(
          "p",
          { class: "actions" },
          answer(t("Yes, it was renamed"), true),
          answer(t("No, it is another system"), false),
        ),
      ];
    const mayTakeAway = !isPublished || me.role === "publisher";
    return [
      h(
        "p",
        {},
        t("The spreadsheet no longer has its row."),
        !mayTakeAway && ` ${t("A publisher can retire it.")}`,
      ),
      h(
        "p",
        { class: "actions" },
        mayTakeAway && button(isPublished ? t("Retire") : t("Delete the draft"), () => takeAway(question)),
        answer(t("Keep it"), false),
      ),
    ];
  }

  /** @param {Question} question */
  function row(question) {
    const title = h("a", { href: addressOf("review", question.id), dir: "auto" }, titleOf(question, lang));
    return h(
      "li",
      {},
      h("div", { class: "title-row" }, h("strong", {}, title), h("bdi", { class: "quiet" }, question.source)),
      body(question),
    );
  }

  await load();
  return node;
}
