// The form, for a draft of the register. It saves by itself whenever typing pauses.

import { loadItems, loadRelease } from "../shared/api.js";
import { h, notice, withCode } from "../shared/dom.js";
import { draftOf, languagesIn, now } from "../write/drafts.js";
import { editor } from "../write/form.js";
import { t } from "../shared/labels.js";
import { preview } from "../shared/preview.js";
import { showConflicts } from "./conflict.js";
import { actions, addressOf, done, notesPart, titleOf } from "./parts.js";
import { saverFor, unsaved } from "./saving.js";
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
  const entry = await loadEntry(page.state.id ?? "").catch((error) => entryOfUnsaved(page.state.id, error));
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
 * A draft that a colleague has deleted still opens while this browser has changes to it.
 * @param {string | undefined} id
 * @param {unknown} error
 * @returns {Review}
 */
function entryOfUnsaved(id, error) {
  const saver = unsaved().find(({ draft }) => draft.datachain.id === id);
  if (!saver || statusOf(error) !== 404) throw error;
  return /** @type {Review} */ ({ id, datachain: saver.draft.datachain, verdict: {} });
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
async function form({ lang, settings }, entry) {
  entry.datachain.elements ??= [];
  entry.datachain.created_at ??= now();
  const saver = saverFor(entry);
  const { id, schema_version: version } = saver.draft.datachain;
  const draft = {
    ...draftOf(saver.draft.datachain, lang),
    hasOwnId: true,
    isSaved: true,
    isInRegister: true,
  };
  saver.draft = draft;
  const languagesWith = (/** @type {string[]} */ more) => [
    ...new Set([...languagesIn([draft.datachain.title, draft.datachain]), ...more]),
  ];
  if (languagesWith(settings.locales).length) draft.languages = languagesWith(settings.locales);

  /** @type {typeof import("../write/outcome.js").outcome} */
  const outcome = (shown, fields) => {
    const saved = h("span", { class: "quiet", id: "saved" });
    const controls = h(
      "p",
      { class: "actions" },
      h("a", { class: "button", href: addressOf("review", id) }, t("Review")),
      saved,
    );
    let isChecking = false;
    const panel = verdictPanel(shown, fields, [controls], async (show, say) => {
      isChecking = true;
      await saver.save();
      isChecking = false;
      // The verdict would be that of a version which is not the one in the form.
      if (saver.error || saver.isDeleted || saver.conflicts.length) {
        say(t("Your last change is not saved yet"));
        return [];
      }
      const stored = await loadEntry(id, draft.languages.includes(lang) ? lang : "");
      const isValid = show(stored.verdict);
      if (!saver.isUnsaved() && stored.saved_at)
        saved.textContent = `${t("Saved")}: ${when(stored.saved_at)}`;
      return isValid && stored.page ? [preview(stored.page)] : [];
    });
    const refresh = () => {
      saved.textContent = "";
      panel.refresh();
    };
    saver.form = {
      prepare: (datachain) =>
        loadItems(shown, datachain.elements?.map(({ element_id: element }) => element) ?? []),
      replace(datachain) {
        if (datachain.schema_version !== version) {
          // A colleague has upgraded it, so it needs another form. This one must take no more typing.
          [draft.datachain, fields.inert] = [datachain, true];
          setTimeout(() => done(t("Upgraded to {0}", datachain.schema_version)));
          return true;
        }
        return shown.replace(datachain, () => (draft.languages = languagesWith(draft.languages)));
      },
      onChange() {
        showConflicts(fields, saver);
        // A try that the panel did not start has ended, so its verdict is out of date.
        if (!isChecking && !saver.running && !saver.error && !saver.isDeleted) panel.refresh();
        if (saver.isUnsaved()) saved.textContent = t("Your last change is not saved yet");
      },
    };
    return { node: panel.node, refresh };
  };
  return editor(draft, await loadRelease(version), lang, { keep: () => saver.keep(), outcome });
}
