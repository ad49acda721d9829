// Tells of changes that are not saved. It stays in view, wherever the editor is on the page or in the register.

import { button, h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { changed, current, go } from "../shared/state.js";
import { addressOf, titleOf } from "./parts.js";
import { unsaved } from "./saving.js";

/** @typedef {import("./saving.js").Saver} Saver */

const banner = h("div", { class: "unsaved", role: "alert", hidden: true });
/** What it says now. Drawing the same again would have a screen reader repeat it at every try. */
let shown = "";

export function watchSaving() {
  if (banner.isConnected) return;
  document.body.prepend(banner);
  addEventListener("saving", (event) => {
    draw();
    const { page, id } = current();
    /** @type {Saver} */
    const saver = event instanceof CustomEvent && event.detail;
    const isReviewed =
      page === "review" && id === saver.draft.datachain.id && document.getElementById("unsaved-warning");
    if (isReviewed && !saver.isUnsaved()) go(changed({}), { replace: true, keepFocus: true });
  });
}

function draw() {
  const troubled = unsaved().filter(
    (saver) => saver.error || saver.isSlow || saver.isDeleted || saver.conflicts.length,
  );
  const lines = troubled.map(line);
  const text = lines.map((node) => node.textContent).join();
  if (text !== shown) banner.replaceChildren(...lines);
  [shown, banner.hidden] = [text, !lines.length];
}

/** @param {Saver} saver */
function line(saver) {
  const { datachain } = saver.draft;
  const toForm = h(
    "a",
    { href: addressOf("edit", datachain.id), dir: "auto" },
    titleOf(datachain, document.documentElement.lang),
  );
  return h(
    "p",
    { class: "actions" },
    h("strong", {}, t("Your last change is not saved yet")),
    !saver.form && toForm,
    causeAndWays(saver),
  );
}

/** @param {Saver} saver */
function causeAndWays(saver) {
  const says = (/** @type {string} */ text) => h("span", {}, text);
  if (saver.isDeleted) {
    const discard = () => {
      if (!confirm(t("Delete this draft? That cannot be undone."))) return;
      const wasOpen = Boolean(saver.form);
      saver.discard();
      if (wasOpen) go(addressOf(""));
    };
    return [
      says(t("A colleague has deleted this draft.")),
      button(t("Save it again"), () => saver.saveAgain().catch(() => {})),
      button(t("Delete"), discard),
    ];
  }
  if (saver.error instanceof Error)
    return [
      says(`${saver.error.message} ${t("This browser keeps it, and keeps trying.")}`),
      button(t("Try again"), () => saver.save()),
    ];
  if (saver.isSlow)
    return [says(`${t("The server is slow to answer.")} ${t("This browser keeps it, and keeps trying.")}`)];
  const show = () => /** @type {HTMLElement | null} */ (document.querySelector(".conflict"))?.focus();
  return [says(t("A colleague has changed the same thing.")), saver.form && button(t("Show it"), show)];
}
