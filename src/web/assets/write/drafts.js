// Drafts, kept in this browser. Opening, upgrading and starting anew each add one, and replace none.
// Each tab remembers which draft it has open, and stores a draft only when its user changes it.

import { postJson } from "../shared/api.js";

/**
 * @typedef {import("../shared/api.js").Schemas} Schemas
 * @typedef {import("../shared/api.js").Text} Text
 * @typedef {{id: string, value: any[]}} Answer Its value is a text, or the ids of options.
 * @typedef {Schemas["Action"]} Action
 * @typedef {{name: Text | string, latitude?: number | string, longitude?: number | string}} Place
 * @typedef {{id?: string, label?: Text, value?: Text}} Fact
 * @typedef {Omit<Schemas["Placement"], "variables"> & {variables?: Answer[]}} Placement
 * @typedef {Omit<Schemas["DatachainInstance"], keyof AsEdited> & AsEdited} Datachain
 * @typedef {object} AsEdited The keys in which a draft's datachain differs from a valid one.
 * @property {Placement[]} elements
 * @property {string} [personal_data]
 * @property {string} [status]
 * @property {Place[]} [places]
 * @property {Fact[]} [facts]
 * @property {object} [schema_snapshot]
 * @typedef {object} Draft
 * @property {string} key
 * @property {Datachain} datachain
 * @property {string[]} languages Those that texts are typed in.
 * @property {number} [keptAt]
 * @property {boolean} [hasOwnId] Until then the id follows the title.
 * @property {boolean} [awaitsId] The server has not yet given the id for the latest title.
 * @property {boolean} [isSaved] Whether a file, a page or a sign has been made of it.
 * @property {boolean} [isEdited]
 * @property {boolean} [isInRegister] Its id is then fixed.
 * @property {string} [original] The file that it was opened from.
 * @property {string[]} [doubts] About text that YAML has probably cut short in that file.
 * @property {string} [signUrl]
 * @property {string} [signId] The id that the draft had when it got that address.
 * @property {string} [placesToAdd] The text in that box. Its lines are among the places already.
 * @property {{changes: Schemas["Change"][], asked: string[]}} [upgrade]
 *   While it is set, the form shows only the parts whose keys are asked.
 */

const PREFIX = "dtpr-draft:";
const OPEN = "dtpr-open-draft";
const NEW = "new";
/** The key of the draft that this tab has open, or NEW. */
let openKey = "";
try {
  openKey = sessionStorage.getItem(OPEN) ?? "";
} catch {
  // Storage is switched off.
}
/** What the browser would not store lasts as long as the page. @type {Map<string, Draft>} */
const unsaved = new Map();

/** @returns {Draft[]} The last one used comes first. */
export function allDrafts() {
  const drafts = new Map();
  try {
    for (const key of Object.keys(localStorage).filter((name) => name.startsWith(PREFIX)))
      drafts.set(key, JSON.parse(localStorage[key]));
  } catch {
    // Storage is switched off.
  }
  return [...new Map([...drafts, ...unsaved]).values()].sort((a, b) => b.keptAt - a.keptAt);
}

/**
 * Says whether the browser stored it.
 * @param {Draft} draft
 */
export function keep(draft) {
  draft.keptAt = Date.now();
  openInThisTab(draft);
  try {
    localStorage.setItem(draft.key, JSON.stringify(draft));
    unsaved.delete(draft.key);
  } catch {
    unsaved.set(draft.key, draft);
  }
  return !unsaved.has(draft.key);
}

/** @param {Draft} draft */
export function forget({ key }) {
  if (!unsaved.delete(key) && allDrafts().some((it) => it.key === key)) localStorage.removeItem(key);
  openKey = "";
}

/** @param {Draft} [draft] With none, the tab has an empty draft. */
export function openInThisTab(draft) {
  openKey = draft?.key ?? NEW;
  try {
    sessionStorage.setItem(OPEN, openKey);
  } catch {
    // It is then remembered until the page is closed.
  }
}

/** The draft that this tab has open. A new tab opens the one that was changed last. */
export function openDraft() {
  const drafts = allDrafts().filter((it) => !isUntouched(it));
  const draft = openKey === NEW ? undefined : (drafts.find(({ key }) => key === openKey) ?? drafts[0]);
  openInThisTab(draft);
  return draft;
}

/** @param {Draft} draft */
export function isOpenInThisTab({ key }) {
  return key === openKey;
}

/**
 * Whether another tab has changed the draft that this one has open.
 * @param {StorageEvent} event
 */
export function changesOpenDraft({ key, newValue }) {
  return key === openKey && newValue !== null;
}

/**
 * Records a change. Until a draft has left the browser, it has no earlier state to be an update of.
 * @param {Draft} draft
 */
export function markChanged(draft) {
  draft.isEdited = true;
  draft.datachain[draft.isSaved || draft.original ? "updated_at" : "created_at"] = now();
}

/**
 * From now on an address may lead to the draft, so its id stays.
 * @param {Draft} draft
 */
export function markSaved(draft) {
  if (draft.isSaved) return;
  draft.isSaved = draft.hasOwnId = true;
  keep(draft);
}

export function now() {
  return new Date().toISOString().replace(/\.\d+/, "");
}

let idRequests = Promise.resolve();

/**
 * Asks the server for the id that goes with the draft's title, unless the draft has an id of its own. If
 * another draft has that id, a part of this draft's random key follows it.
 * @param {Draft} draft
 * @param {(id: string) => void} onId It is not called if the title has changed again meanwhile.
 */
export function followTitle(draft, onId) {
  const titleNow = () => draft.datachain.title?.[0]?.value ?? "";
  const title = titleNow();
  const isWanted = () => !draft.hasOwnId && titleNow() === title;
  const ask = async () => {
    if (!isWanted()) return;
    const { id } = await postJson("api/v2/datachains/id", { title });
    const isTaken = allDrafts().some(({ key, datachain }) => key !== draft.key && datachain.id === id);
    const random = Number(draft.key.split(".").at(-1)?.slice(0, 10)).toString(36);
    if (isWanted()) onId(isTaken || id === "disclosure" ? `${id}-${random}` : id);
  };
  // Without an answer, the draft keeps the id that it has.
  idRequests = idRequests.then(ask).catch(() => {});
}

/** Wait for this before a draft's id is used. */
export function idHasFollowed() {
  return idRequests;
}

/** Every language that a text anywhere in this value is written in. @returns {string[]} */
export function languagesIn(/** @type {any} */ value) {
  if (typeof value?.locale === "string") return [value.locale];
  if (!value || typeof value !== "object") return [];
  const own = Object.entries(value).filter(
    ([key]) => !["schema_snapshot", "suggested_elements", "places"].includes(key),
  );
  return [...new Set(own.flatMap(([, part]) => languagesIn(part)))];
}

/**
 * @param {Datachain} datachain
 * @param {string} lang
 * @returns {Draft}
 */
export function draftOf(datachain, lang) {
  const written = languagesIn(datachain);
  return {
    key: `${PREFIX}${Date.now()}-${Math.random()}`,
    datachain,
    languages: written.length ? written : [lang],
  };
}

/**
 * @param {string} version
 * @param {string} lang
 */
export function emptyDraft(version, lang) {
  return draftOf(
    {
      id: `disclosure-${Date.now().toString(36)}`,
      title: [],
      schema_version: version,
      created_at: now(),
      elements: [],
    },
    lang,
  );
}

/** @param {Draft} draft */
export function isUntouched({ isEdited, original }) {
  return !isEdited && !original;
}

/**
 * @param {string} version
 * @param {string} lang
 */
export function draftFor(version, lang) {
  const drafts = [openDraft(), ...allDrafts()];
  return drafts.find((it) => it?.datachain.schema_version === version) ?? emptyDraft(version, lang);
}

/**
 * A context with one value leaves nothing to choose, unless it is optional.
 * @param {Draft} draft
 * @param {import("../shared/api.js").Item} item
 * @param {import("../shared/api.js").Category | undefined} category
 */
export function place(draft, item, category) {
  const context = item.context ?? category?.element_context;
  const isSettled = context?.values.length === 1 && context.required !== false;
  // A new placement comes after those that the author has put in order.
  const priority = Math.max(0, ...draft.datachain.elements.map((it) => it.priority ?? 0));
  draft.datachain.elements.push({
    element_id: item.id,
    ...(priority > 0 && { priority }),
    ...(isSettled && { context_type_id: context.values[0].id }),
  });
  markChanged(draft);
}
