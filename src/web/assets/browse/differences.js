// Breaks a changed field down into the single values that differ.

/**
 * @typedef {object} Difference
 * @property {string[]} path Field names and ids, from the changed field inwards.
 * @property {string} [locale] Of a text.
 * @property {string} before Empty if there was no such value.
 * @property {string} after
 */

/**
 * Texts are paired by their locale, and other items of a list by their id, or else by their place.
 * @param {string[]} path
 * @param {any} before
 * @param {any} after
 * @returns {Difference[]}
 */
export function differences(path, before, after) {
  if (JSON.stringify(before ?? null) === JSON.stringify(after ?? null)) return [];
  const sides = [before, after];
  if (!sides.every((side) => isAbsent(side) || hasParts(side)))
    return [{ path, before: plain(before), after: plain(after) }];

  const [old, now] = sides.map(parts);
  const isText = sides.flat().some(isTranslation);
  const found = [...new Set([...old.keys(), ...now.keys()])].flatMap((key) =>
    isText
      ? differences(path, old.get(key), now.get(key)).map((difference) => ({ ...difference, locale: key }))
      : differences([...path, key], old.get(key), now.get(key)),
  );
  const [oldOrder, newOrder] = [old, now].map((side) =>
    [...side.keys()].filter((key) => old.has(key) && now.has(key)).join(", "),
  );
  if (Array.isArray(before) && oldOrder !== newOrder)
    found.push({ path: [...path, "order"], before: oldOrder, after: newOrder });
  return found;
}

/** @param {any} value */
const isAbsent = (value) => value === null || value === undefined || value?.length === 0;

/**
 * A list of plain values reads better whole.
 * @param {any} value
 */
const hasParts = (value) => typeof (Array.isArray(value) ? value[0] : value) === "object";

/** @param {any} item */
const isTranslation = (item) => typeof item?.locale === "string" && typeof item.value === "string";

/**
 * @param {any} value
 * @returns {Map<string, any>}
 */
function parts(value) {
  if (!Array.isArray(value)) return new Map(Object.entries(value ?? {}));
  return new Map(
    value.map((item, at) =>
      isTranslation(item) ? [item.locale, item.value] : [String(item?.id ?? at + 1), item],
    ),
  );
}

/**
 * @param {any} value
 * @returns {string}
 */
function plain(value) {
  if (isAbsent(value)) return "";
  if (Array.isArray(value)) return value.map(plain).join(", ");
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/**
 * Cuts a text in three: the words at its start that `other` shares, those that differ, and the shared
 * ones at its end.
 * @param {string} text
 * @param {string} other
 * @returns {[string, string, string]}
 */
export function aroundChange(text, other) {
  const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });
  const [own, theirs] = [text, other].map((side) => Array.from(segmenter.segment(side), (it) => it.segment));
  const shortest = Math.min(own.length, theirs.length);
  let start = 0;
  while (start < shortest && own[start] === theirs[start]) start += 1;
  let end = 0;
  while (end < shortest - start && own.at(-1 - end) === theirs.at(-1 - end)) end += 1;
  const stop = own.length - end;
  return [own.slice(0, start).join(""), own.slice(start, stop).join(""), own.slice(stop).join("")];
}
