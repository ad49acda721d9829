// The page's own words. The English text is the key, and `{0}` stands for a value.

import { TRANSLATIONS } from "./translations.js";

const LANGUAGES = ["fr", "es", "pt"];
let column = -1;

/**
 * Gives the language that the labels will be in.
 * @param {string} locale
 */
export function useLabelsFor(locale) {
  column = LANGUAGES.indexOf(locale.split("-")[0].toLowerCase());
  return LANGUAGES[column] ?? "en";
}

/**
 * @param {string} english
 * @param {...(string | number)} values
 */
export function t(english, ...values) {
  const label = TRANSLATIONS[english]?.[column] ?? english;
  return label.replace(/\{(\d)\}/g, (_, at) => values[at].toLocaleString(LANGUAGES[column] ?? "en"));
}
