// Localized text as nodes: the right translation, its links, its blanks and its highlights.

import { h } from "./dom.js";
import { language } from "./labels.js";

/** @typedef {import("./api.js").Text} Text */
/** @typedef {[number, number][]} Spans Code point ranges. */

const MARKUP = /\[([^[\]]*)\] ?\(((?:[^()\s]|\([^()]*\))*)\)|\{\{\s*([\w-]+)\s*\}\}/g;
const LEAD_IN = 40;

let fallback = "en";

/** @param {string} locale The one that the server searches where a text is not translated. */
export function fallBackTo(locale) {
  fallback = locale;
}

/** @param {string} lang */
export function languageName(lang) {
  try {
    const name = new Intl.DisplayNames([lang, "en"], { type: "language" }).of(lang) ?? lang;
    return name.charAt(0).toLocaleUpperCase(lang) + name.slice(1);
  } catch {
    return lang;
  }
}

/** @param {string | number} time */
export function when(time) {
  return new Date(time).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
}

/**
 * @param {Text} text
 * @param {string} lang
 */
export function pick(text, lang) {
  const filled = text.filter((entry) => entry.value.trim());
  const inLocale = (/** @type {string} */ locale) => filled.find((entry) => entry.locale === locale);
  return inLocale(lang) ?? inLocale(fallback) ?? filled[0] ?? { locale: lang, value: "" };
}

/**
 * A text of the vocabulary for where there can be no markup: an ellipsis for each blank, and only the label of a link.
 * @param {Text} text
 * @param {string} lang
 */
export function plain(text, lang) {
  return pick(text, lang).value.replace(MARKUP, (_, label) => label ?? "…");
}

/**
 * For what the vocabulary has no name for any more.
 * @param {string} id
 */
export function idInWords(id) {
  return id.replace(/_+/g, " ");
}

/**
 * A link, if the address is a harmless one.
 * @param {string | undefined} href
 * @param {import("./dom.js").Child[]} label
 */
export function outLink(href, label) {
  return /^(https?|mailto|tel):/i.test(href ?? "")
    ? h("a", { href, rel: "noopener noreferrer" }, label)
    : h("span", {}, label);
}

/**
 * @param {Text} text
 * @param {string} lang
 * @param {{spans?: Spans, links?: boolean, nearMatch?: boolean}} [how]
 *   `nearMatch` drops the start of a long text, so that its first match is in sight.
 */
export function show(text, lang, { spans = [], links = false, nearMatch = false } = {}) {
  const { locale, value } = pick(text, lang);
  const points = Array.from(value);
  const marks = spans.map((span) => span.map((at) => points.slice(0, at).join("").length));
  const lead = nearMatch && marks[0]?.[0] > 2 * LEAD_IN ? value.indexOf(" ", marks[0][0] - LEAD_IN) + 1 : 0;
  const skip = lead <= marks[0]?.[0] ? lead : 0;

  const marked = (/** @type {number} */ start, /** @type {number} */ end) => {
    const parts = [];
    let at = Math.max(start, skip);
    for (const [from, to] of marks.filter(([from, to]) => to > at && from < end)) {
      parts.push(
        value.slice(at, Math.max(from, at)),
        h("mark", {}, value.slice(Math.max(from, at), Math.min(to, end))),
      );
      at = Math.min(to, end);
    }
    return [...parts, value.slice(at, Math.max(at, end))];
  };

  /** @type {import("./dom.js").Child[]} */
  const parts = [skip > 0 && "… "];
  let done = 0;
  for (const { 0: whole, 1: label, 2: href, 3: blank, index } of value.matchAll(MARKUP)) {
    parts.push(...marked(done, index));
    if (blank) parts.push(index >= skip && h("var", {}, idInWords(blank)));
    else parts.push(outLink(links ? href : undefined, marked(index + 1, index + 1 + label.length)));
    done = index + whole.length;
  }
  return h("bdi", { lang: locale }, parts, marked(done, value.length));
}
