// A draft's verdict: each finding beside its question, and a summary of what is left to do.

import { button, failure, h } from "../shared/dom.js";
import { keep } from "./drafts.js";
import { remarks } from "./findings.js";
import { t } from "../shared/labels.js";
import { changed, go } from "../shared/state.js";

const TYPING_PAUSE_MS = 250;

/** @typedef {import("./findings.js").Verdict} Verdict */

/**
 * The panel beside the form. `refresh` takes down at once all that it shows, so that nothing stale
 * can be read or saved, and runs `check` when typing pauses.
 * @param {import("./placement.js").Form} form
 * @param {HTMLElement} fields The element that holds the form's slots.
 * @param {HTMLElement[]} controls They stay in place.
 * @param {(show: (verdict: Verdict) => boolean, say: (text: string) => void) => Promise<HTMLElement[]>} check
 *   It passes the verdict to `show`, which tells whether to go on, or else tells `say` why there is none.
 *   It gives what is to stand below.
 */
export function verdictPanel(form, fields, controls, check) {
  const { draft } = form;
  const status = h("p", { class: "verdict", role: "status" });
  const [general, results] = [h("div"), h("div")];
  const heading = h("h2", {}, t("Your disclosure"));
  const node = h("section", { class: "outcome" }, heading, status, general, controls, results);
  let [latest, timer] = [0, 0];

  /** @param {import("./findings.js").Remark[]} found */
  function showRemarks(found) {
    const slots = new Map([...fields.querySelectorAll(".findings")].map((it) => [it.id, it]));
    for (const place of [general, ...slots.values()]) place.replaceChildren();
    const lines = found.map(({ key, text, blocks, isOnChecklist }) => {
      const line = h(
        "p",
        { class: blocks || isOnChecklist ? "finding blocks" : "finding", tabindex: -1 },
        text,
      );
      (slots.get(`findings-${key}`) ?? slots.get(`findings-${key.split(/[.:]/)[0]}`) ?? general).append(line);
      return line;
    });
    const errors = lines.filter((_, at) => found[at].blocks);
    const open = lines.filter((_, at) => found[at].isOnChecklist);
    const [next] = [...errors, ...open];
    // After an upgrade, the checklist's questions are not on the page yet.
    const inBold = errors.length + (draft.upgrade ? 0 : open.length);
    if (errors.length) status.textContent = t("Left to do: {0}", inBold);
    else if (open.length)
      status.textContent = t("Valid. Left to settle before you publish: {0}", open.length);
    else status.textContent = t("Valid, and ready to publish");
    status.className = next ? "verdict" : "verdict good";
    const goToNext = () => {
      // After an upgrade the form shows only some of its questions.
      if (draft.upgrade && !errors.length) return showWholeForm();
      const control = next
        .closest("fieldset, section")
        ?.querySelector("textarea, input:not([type=search]), summary");
      /** @type {HTMLElement} */ (control ?? next).focus();
    };
    if (next) general.append(h("p", {}, button(t("Go to the next"), goToNext)));
    return !errors.length;
  }

  function showWholeForm() {
    keep(Object.assign(draft, { upgrade: undefined }));
    go(changed({}), { replace: true });
  }

  function refresh() {
    const turn = ++latest;
    [status.textContent, status.className, node.ariaBusy] = [t("Checking…"), "verdict", "true"];
    for (const part of [general, results]) part.replaceChildren();
    clearTimeout(timer);
    timer = window.setTimeout(async () => {
      let withoutVerdict = t("It could not be checked just now. Try again later.");
      const parts = await check(
        (verdict) => turn === latest && showRemarks(remarks(verdict, form)),
        (text) => (withoutVerdict = text),
      ).catch((error) => [failure(error, button(t("Try again"), refresh))]);
      if (turn !== latest) return;
      results.replaceChildren(...parts);
      if (status.textContent === t("Checking…")) status.textContent = withoutVerdict;
      node.ariaBusy = "false";
    }, TYPING_PAUSE_MS);
  }

  return { node, refresh };
}
