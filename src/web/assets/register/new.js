// Begins a draft in the register: an empty one, a duplicate, or one from a file or from this browser.

import { button, fileInput, h, notice, withCode } from "../shared/dom.js";
import {
  allDrafts,
  draftOf,
  emptyDraft,
  followTitle,
  forget,
  idHasFollowed,
  isUntouched,
  now,
} from "../write/drafts.js";
import { group, textBoxes } from "../write/fields.js";
import { draftFromFile } from "../write/files.js";
import { t } from "../shared/labels.js";
import { actions, addressOf, done, titleOf } from "./parts.js";
import { loadEntry, saveDraft, statusOf } from "./session.js";

/** @typedef {import("../write/drafts.js").Draft} Draft */

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function begin({ state, release, lang, settings }) {
  const { attempt, trouble } = actions();
  const [place, others] = [h("div"), h("div")];
  const startFrom = (/** @type {Draft} */ draft) => {
    place.replaceChildren(naming(draft));
    place.querySelector("textarea")?.focus();
  };
  if (state.id) {
    const { datachain } = await loadEntry(state.id);
    const copy = draftOf({ ...datachain, id: "", created_at: now(), updated_at: undefined }, lang);
    // Otherwise the old title could stay in a language that the editor does not read.
    copy.datachain.title = [];
    delete copy.datachain.reviewed_at;
    if (datachain.status === "retired") delete copy.datachain.status;
    startFrom(copy);
    others.append(
      h(
        "p",
        { class: "finding blocks" },
        t(
          "It begins with all the answers of “{0}”. Check its description, its places and its facts, in every language.",
          titleOf(datachain, lang),
        ),
      ),
    );
  } else {
    startFrom({
      ...emptyDraft(release.id, lang),
      languages: settings.locales.length ? settings.locales : [lang],
    });
    const file = fileInput({ accept: ".json,.yaml,.yml,.zip", hidden: true }, (chosen) =>
      attempt(async () => startFrom(await draftFromFile(chosen, release.id, lang))),
    );
    others.append(
      h("h2", {}, t("Or begin from what you have")),
      h(
        "p",
        {},
        button(t("Open a file"), () => file.click()),
        file,
      ),
      trouble,
      inBrowser(lang, startFrom),
    );
  }
  const title = state.id ? t("Duplicate") : t("New disclosure");
  return { title, node: h("div", { class: "narrow" }, h("h1", {}, title), place, others) };
}

/**
 * Drafts that were written before signing in.
 * @param {string} lang
 * @param {(draft: Draft) => void} startFrom
 */
function inBrowser(lang, startFrom) {
  const row = (/** @type {Draft} */ draft) => {
    const remove = () => {
      if (!confirm(t("Delete this draft? That cannot be undone."))) return;
      forget(draft);
      done(t("The draft is deleted."));
    };
    const ways = [button(t("Move it to the register"), () => startFrom(draft)), button(t("Delete"), remove)];
    return h("li", {}, h("bdi", {}, titleOf(draft.datachain, lang)), h("span", { class: "actions" }, ways));
  };
  return h(
    "ul",
    { class: "rows entries" },
    allDrafts()
      .filter((it) => !isUntouched(it))
      .map(row),
  );
}

/**
 * Asks for the title and the id, since the id cannot change later.
 * @param {Draft} draft
 */
function naming(draft) {
  const { datachain } = draft;
  const id = h("input", {
    id: "disclosure-id",
    required: true,
    maxlength: 200,
    dir: "ltr",
    value: draft.hasOwnId || draft.isEdited ? datachain.id : "",
    "aria-label": t("Short name, for the web address"),
  });
  id.addEventListener("input", () => (draft.hasOwnId = id.required = true));
  const title = textBoxes("title", datachain.title ?? [], draft.languages, (entries) => {
    datachain.title = draft.languages.flatMap((locale) => entries.filter((it) => it.locale === locale));
    id.required = Boolean(draft.hasOwnId);
    followTitle(draft, (proposed) => (id.value = proposed));
  });
  const create = async () => {
    await idHasFollowed();
    datachain.id = id.value.trim();
    await saveDraft(datachain).catch((error) => {
      throw statusOf(error) === 412
        ? new Error(t("Another disclosure has this short name. Choose another."))
        : error;
    });
    forget(draft);
    done("", addressOf("edit", datachain.id));
  };
  return actions().form(
    create,
    Boolean(draft.doubts?.length) &&
      notice(t("Some of the file’s text may have been cut short"), ...(draft.doubts ?? []).map(withCode)),
    group("title", t("What is it called?"), title),
    group(
      "id",
      t("Short name, for the web address"),
      id,
      h("small", { class: "quiet" }, t("It goes into the address on the sign, and cannot be changed later.")),
    ),
    h(
      "p",
      { class: "actions more" },
      h("button", { class: "primary" }, t("Create the draft")),
      h("span", { class: "quiet" }, datachain.schema_version),
    ),
  );
}
