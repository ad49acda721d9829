// The form, for a draft of the register. It saves by itself whenever typing pauses.

import { loadRelease } from "../shared/api.js";
import { h, notice, withCode } from "../shared/dom.js";
import { draftOf, languagesIn, now } from "../write/drafts.js";
import { editor } from "../write/form.js";
import { t } from "../shared/labels.js";
import { preview } from "../shared/preview.js";
import { conflict } from "./conflict.js";
import { actions, addressOf, done, notesPart, titleOf } from "./parts.js";
import { Saver } from "./saving.js";
import { loadEntry, statusOf } from "./session.js";
import { upgradeEntry } from "./upgrade.js";
import { verdictPanel } from "../write/verdict.js";
import { shapeFault } from "../write/findings.js";
import { when } from "../shared/text.js";

/** @typedef {import("./session.js").StaffPage} StaffPage */
/** @typedef {import("./session.js").Review} Review */

/**
 * @param {StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function edit(page) {
  const entry = await loadEntry(page.state.id ?? "");
  const title = titleOf(entry.datachain, page.lang);
  const intro = entry.status
    ? t("The public sees none of your changes until they are published.")
    : t("Only the staff can see a draft. It is saved as you type.");
  const node = h(
    "div",
    {},
    h("h1", { dir: "auto" }, title),
    h("p", { class: "quiet" }, intro),
    notesPart(entry.notes),
  );
  node.append(obstacle(page, entry) ?? (await form(page, entry)));
  return { title, node };
}

/**
 * Why the form cannot open it, if it cannot.
 * @param {StaffPage} page
 * @param {Review} entry
 */
function obstacle({ versions, release, lang }, entry) {
  const { elements = [], schema_version: pin } = entry.datachain;
  const fault = shapeFault(entry.verdict.errors ?? [], elements);
  if (fault)
    return notice(
      t("The form cannot open this draft"),
      withCode(`\`${fault.path}\`: ${fault.message}`),
      t("Correct the file that it came from, and import it again."),
    );
  if (versions.some(({ id }) => id === pin)) return undefined;
  const [target, { button, trouble }] = [entry.upgrade_to ?? release.id, actions()];
  const upgrade = () => upgradeEntry(entry, lang, target).then(() => done(t("Upgraded to {0}", target)));
  const node = notice(
    t("This server does not have {0}", pin),
    t("Upgrade the draft, or have that version imported."),
    button(t("Upgrade to {0}", target), upgrade, "primary"),
  );
  node.append(trouble);
  return node;
}

/**
 * @param {StaffPage} page
 * @param {Review} entry
 */
async function form({ lang, settings }, { id, datachain, etag }) {
  datachain.elements ??= [];
  datachain.created_at ??= now();
  const draft = { ...draftOf(datachain, lang), hasOwnId: true, isSaved: true, isInRegister: true };
  const languages = [...new Set([...languagesIn([datachain.title, datachain]), ...settings.locales])];
  if (languages.length) draft.languages = languages;
  const [saver, node] = [new Saver(draft, etag), h("div")];

  /** @type {typeof import("../write/outcome.js").outcome} */
  const outcome = (shown, fields) => {
    const saved = h("span", { class: "quiet", id: "saved" });
    const controls = h(
      "p",
      { class: "actions" },
      h("a", { class: "button", href: addressOf("review", id) }, t("Review")),
      saved,
    );
    const panel = verdictPanel(shown, fields, [controls], async (show) => {
      try {
        await saver.save();
      } catch (error) {
        saved.textContent = t("Your last change is not saved yet");
        if (statusOf(error) !== 412) throw error;
        const choice = await conflict(shown, saver);
        node.replaceChildren(choice);
        choice.focus();
        return [];
      }
      const entry = await loadEntry(id, draft.languages.includes(lang) ? lang : "");
      const isValid = show(entry.verdict);
      saved.textContent = entry.saved_at ? `${t("Saved")}: ${when(entry.saved_at)}` : "";
      return isValid && entry.page ? [preview(entry.page)] : [];
    });
    const refresh = () => {
      saved.textContent = "";
      panel.refresh();
    };
    return { node: panel.node, refresh };
  };
  const release = await loadRelease(datachain.schema_version);
  node.append(await editor(draft, release, lang, { keep: () => saver.keep(), outcome }));
  return node;
}
