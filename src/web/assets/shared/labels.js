// The page's own words. The English text is the key, and `{0}` stands for a value. Each other language
// has a file, labels/CODE.json. Those are model-written, and no speaker has reviewed them.

export const LANGUAGES = ["de", "es", "fr", "nl", "pt"];
/** The language that the labels are in, and so the page's. */
export let language = "en";
/** @type {Record<string, string>} */
let labels = {};
/** The language of the latest call, which may still be loading. */
let wanted = language;

/**
 * Loads the labels for a locale, and gives the language that they are in.
 * @param {string} locale
 */
export async function useLabelsFor(locale) {
  const code = LANGUAGES.find((it) => it === locale.split("-")[0].toLowerCase()) ?? "en";
  wanted = code;
  if (code === language) return language;
  const loaded = code === "en" ? {} : await (await fetch(`assets/labels/${code}.json`)).json();
  if (wanted === code) [language, labels] = [code, loaded];
  return language;
}

/**
 * @param {string} english
 * @param {...(string | number)} values
 */
export function t(english, ...values) {
  const label = labels[english] ?? english;
  return label.replace(/\{(\d)\}/g, (_, at) => values[at].toLocaleString(language));
}
