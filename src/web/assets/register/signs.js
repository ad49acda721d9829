// The signs of the disclosures that were selected, to print as one job with each on its own page.

import { titlesPart } from "./batch-runner.js";
import { button, h, notice } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { actions, nothingSelected, titleOf } from "./parts.js";
import { loadSelection } from "./selection.js";

/** @typedef {import("./selection.js").Selected} Selected */

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function signs({ lang, settings }) {
  const title = t("Print the signs");
  const entries = await loadSelection(lang);
  if (!entries.length) return nothingSelected(title);
  if (!settings.base_url) {
    const why = notice(t("The register has no public address yet"), t("Signs need one to lead to."));
    return { title, node: h("div", {}, h("h1", {}, title), why) };
  }
  const hasSign = (/** @type {Selected} */ { status }) => status && status !== "retired";
  const [all, without] = [entries.filter(hasSign), entries.filter((entry) => !hasSign(entry))];
  const [sheets, { attempt, trouble }] = [h("div", { class: "signs" }), actions()];
  const onlyChanged = h("input", { type: "checkbox" });
  // A blank page must not go unnoticed in a pile of them.
  const printAll = async () => {
    const pictures = [...sheets.querySelectorAll("img")];
    await Promise.all(
      pictures.map(
        (picture) => picture.complete || new Promise((end) => (picture.onload = picture.onerror = end)),
      ),
    );
    const missing = pictures.filter((picture) => !picture.naturalWidth);
    missing.forEach((picture) => picture.setAttribute("src", picture.src));
    if (missing.length) throw new Error(t("Signs that could not be loaded: {0}. Try again.", missing.length));
    print();
  };
  const start = button("", () => attempt(printAll), "primary");
  const draw = () => {
    // With a draft waiting, the server tells only of that, so such a sign is printed to be safe.
    const shown = all.filter((entry) => !onlyChanged.checked || entry.changes_sign || entry.has_draft);
    // The revision in the address keeps a browser from showing the picture that it had before.
    const picture = (/** @type {Selected} */ { name, revision, datachain }) =>
      h("img", { src: `register/${name}.svg?revision=${revision}`, alt: titleOf(datachain, lang) });
    sheets.replaceChildren(...shown.map(picture));
    start.textContent = t("Print ({0})", shown.length);
    start.disabled = !shown.length;
  };
  onlyChanged.addEventListener("change", draw);
  draw();
  const controls = h(
    "div",
    { class: "print-controls" },
    h("h1", {}, title),
    h("label", { class: "choice" }, onlyChanged, t("Only those that changed with their latest revision")),
    without.length > 0 &&
      titlesPart(t("Not published, or retired, and so without a sign: {0}", without.length), without, lang),
    h("p", {}, start),
    trouble,
  );
  return { title, node: h("div", {}, controls, sheets) };
}
