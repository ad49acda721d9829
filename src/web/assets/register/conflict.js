// What an editor sees when a colleague was faster: both versions, and a choice that loses neither.

import { h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { actions, done, table, who } from "./parts.js";
import { loadEntry, saveDraft, statusOf } from "./session.js";
import { DATES, statements } from "./statements.js";

/** @typedef {import("../write/drafts.js").Datachain} Datachain */
/** @typedef {import("../write/placement.js").Form} Form */

const CLASH = Symbol("both have changed one thing");

/**
 * @param {Form} form
 * @param {import("./saving.js").Saver} saver
 */
export async function conflict(form, saver) {
  const mine = form.draft.datachain;
  const theirs = await loadEntry(mine.id).catch((error) => {
    if (statusOf(error) !== 404) throw error;
    return undefined;
  });
  const { button, trouble } = actions();
  const settle = async (/** @type {boolean} */ keepsMine) => {
    // A published version is in the history already, and needs no copy.
    const other = keepsMine ? theirs?.has_draft && theirs.datachain : mine;
    const id = `${mine.id.slice(0, 180)}-copy-${Date.now().toString(36)}`;
    if (other) await saveDraft({ ...other, id });
    if (keepsMine) await saveDraft(mine, theirs?.etag);
    saver.release();
    done(other ? t("The other version is kept as the draft “{0}”.", id) : t("Saved"));
  };
  const both = theirs && merged(JSON.parse(saver.saved), mine, theirs.datachain);
  const keepBoth = async () => {
    await saveDraft(both, theirs?.etag);
    saver.release();
    done(t("Both sets of changes are saved."));
  };
  const [own, others] = [statements(mine, form), statements(theirs?.datachain, form)];
  const subjects = [...new Set([...own.keys(), ...others.keys()])].filter(
    (it) => own.get(it) !== others.get(it),
  );
  let cause = t("A colleague has deleted this draft.");
  if (theirs)
    cause = theirs.has_draft
      ? t("Another version has been saved by {0}.", who(theirs.saved_by))
      : t("This disclosure has been published or retired meanwhile.");
  return h(
    "div",
    { class: "notice bad", role: "alert", tabindex: -1 },
    h("h2", {}, t("Your last change is not saved yet")),
    h("p", {}, cause, " ", theirs && t("Choose the version to go on with. The other one is kept too.")),
    theirs &&
      table(
        [t("What"), t("Your version"), t("Their version")],
        subjects.map((it) => [it, own.get(it) ?? "–", others.get(it) ?? "–"]),
      ),
    h(
      "p",
      { class: "actions more" },
      theirs && both !== CLASH && button(t("Keep the changes of both"), keepBoth, "primary"),
      button(t("Go on with mine"), () => settle(true)),
      theirs && button(t("Go on with theirs"), () => settle(false)),
    ),
    trouble,
  );
}

/**
 * `base` with the changes of both versions, or CLASH. Lists are merged only if neither version has
 * added, removed or moved an item.
 * @param {any} base
 * @param {any} mine
 * @param {any} theirs
 * @returns {any}
 */
function merged(base, mine, theirs) {
  const same = (/** @type {unknown} */ a, /** @type {unknown} */ b) =>
    JSON.stringify(a) === JSON.stringify(b);
  if (same(base, mine) || same(mine, theirs)) return theirs;
  if (same(base, theirs)) return mine;
  const versions = [base, mine, theirs];
  const items = versions.map(
    (it) => Array.isArray(it) && it.map((item) => item?.element_id ?? item?.id ?? item?.locale ?? item),
  );
  if (versions.some((it) => !it || typeof it !== "object") || items.some((it) => !same(it, items[0])))
    return CLASH;
  const keys = [...new Set(versions.flatMap(Object.keys))];
  const parts = keys.map((key) =>
    DATES.includes(key) ? theirs[key] : merged(base[key], mine[key], theirs[key]),
  );
  if (parts.includes(CLASH)) return CLASH;
  return Array.isArray(base) ? parts : Object.fromEntries(keys.map((key, at) => [key, parts[at]]));
}
