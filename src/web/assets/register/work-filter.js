// Finds the drafts in the work list that have some words.

/**
 * What a person has written, and none of the keys and ids around it.
 * @param {any} value
 * @returns {string[]}
 */
function textsIn(value) {
  if (!value || typeof value !== "object") return [];
  if (typeof value.locale === "string") return [String(value.value)];
  const own = [value.target, value.name].filter((text) => typeof text === "string");
  const parts = Object.entries(value).filter(([key]) => key !== "schema_snapshot");
  return [...own, ...parts.flatMap(([, part]) => textsIn(part))];
}

/** @param {string} text */
const folded = (text) =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .toLowerCase();

/**
 * The words must stand together in one text, so "Health Canada" does not find the Public Health Agency of Canada.
 * @template {{id: string, datachain: object, notes?: Record<string, string>}} Entry
 * @param {Entry[]} entries
 * @param {string} words
 */
export function withWords(entries, words) {
  const phrase = folded(words);
  const has = (/** @type {Entry} */ { id, datachain, notes = {} }) =>
    [id, ...textsIn(datachain), ...Object.values(notes)].some((text) => folded(text).includes(phrase));
  return phrase ? entries.filter(has) : entries;
}
