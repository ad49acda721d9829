// Drafts, kept in this browser. Opening, upgrading and starting anew each add one, and replace none.

/**
 * @typedef {import("./api.js").Text} Text
 * @typedef {{id: string, value: any[]}} Answer Its value is a text, or the ids of options.
 * @typedef {{element_id: string, context_type_id?: string, variables?: Answer[]}} Placement
 * @typedef {{id: string, title?: Text, description?: Text, schema_version: string, created_at: string, elements: Placement[], schema_snapshot?: object}} Datachain
 * @typedef {object} Draft
 * @property {string} key
 * @property {Datachain} datachain
 * @property {string[]} languages Those that texts are typed in.
 * @property {number} [keptAt]
 * @property {boolean} [hasOwnId] Until then the id follows the title.
 * @property {boolean} [isEdited]
 * @property {string} [original] The file that it was opened from.
 * @property {string} [signUrl]
 * @property {{changes: {code: string, message: string, before?: string, after?: string}[], asked: string[]}} [upgrade]
 *   While it is set, the form shows only the parts whose keys are asked.
 */

const PREFIX = "dtpr-draft:";
/** What the browser would not store lasts as long as the page. @type {Map<string, Draft>} */
const unsaved = new Map();

/** @returns {Draft[]} The last one used comes first. */
export function allDrafts() {
  const drafts = new Map();
  try {
    for (const key of Object.keys(localStorage).filter((name) => name.startsWith(PREFIX))) drafts.set(key, JSON.parse(localStorage[key]));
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
  if (!unsaved.delete(key)) localStorage.removeItem(key);
}

/** Every language that a text anywhere in this value is written in. @returns {string[]} */
export function languagesIn(/** @type {any} */ value) {
  if (typeof value?.locale === "string") return [value.locale];
  if (!value || typeof value !== "object") return [];
  const own = Object.entries(value).filter(([key]) => key !== "schema_snapshot" && key !== "suggested_elements");
  return [...new Set(own.flatMap(([, part]) => languagesIn(part)))];
}

/**
 * @param {Datachain} datachain
 * @param {string} lang
 * @returns {Draft}
 */
export function draftOf(datachain, lang) {
  const written = languagesIn(datachain);
  return { key: `${PREFIX}${Date.now()}-${Math.random()}`, datachain, languages: written.length ? written : [lang] };
}

/**
 * @param {string} version
 * @param {string} lang
 */
export function emptyDraft(version, lang) {
  const now = new Date().toISOString().replace(/\.\d+/, "");
  return draftOf({ id: `disclosure-${Date.now().toString(36)}`, title: [], schema_version: version, created_at: now, elements: [] }, lang);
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
  return allDrafts().find(({ datachain }) => datachain.schema_version === version) ?? emptyDraft(version, lang);
}

/**
 * A context with one value leaves nothing to choose.
 * @param {Draft} draft
 * @param {import("./api.js").Item} item
 * @param {import("./api.js").Category | undefined} category
 */
export function place(draft, item, category) {
  const values = (item.context ?? category?.element_context)?.values;
  draft.datachain.elements.push({ element_id: item.id, ...(values?.length === 1 && { context_type_id: values[0].id }) });
  draft.isEdited = true;
}
