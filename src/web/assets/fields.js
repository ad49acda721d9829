// The controls of the form. Each edits the datachain in place, and leaves the rest of it alone.

import { h } from "./dom.js";
import { t } from "./labels.js";
import { languageName, show } from "./text.js";

/** @typedef {import("./api.js").Text} Text */

/**
 * Where the findings about one part of the form are shown.
 * @param {string} key
 */
export function slot(key) {
  return h("div", { class: "findings", id: `findings-${key}` });
}

/**
 * @param {string} key
 * @param {Node | string} legend
 * @param {boolean} required
 * @param {...(import("./dom.js").Child | import("./dom.js").Child[])} content
 */
export function group(key, legend, required, ...content) {
  const tag = required && h("span", { class: "tag" }, t("Required"));
  return h("fieldset", { "aria-describedby": `findings-${key}` }, h("legend", {}, legend, " ", tag), ...content, slot(key));
}

/**
 * One box for each language, side by side.
 * @param {string} key
 * @param {Text} text
 * @param {string[]} languages
 * @param {(text: Text) => void} onEdit
 */
export function textBoxes(key, text, languages, onEdit) {
  let entries = text;
  const box = (/** @type {string} */ locale) => {
    const input = h("textarea", { id: `${key}-${locale}`, rows: 1, lang: locale, dir: "auto" }, text.find((it) => it.locale === locale)?.value);
    input.addEventListener("input", () => {
      const entry = entries.find((it) => it.locale === locale) ?? { locale, value: "" };
      entry.value = input.value;
      entries = (entries.includes(entry) ? entries : [...entries, entry]).filter((it) => it !== entry || it.value);
      onEdit(entries);
    });
    return h("div", {}, h("label", { for: input.id }, languageName(locale)), input);
  };
  return h("div", { class: "side-by-side" }, languages.map(box));
}

/**
 * Choices with their definitions.
 * @param {"radio" | "checkbox"} type
 * @param {string} key
 * @param {import("./api.js").Named[]} choices
 * @param {string[]} chosen
 * @param {string} lang
 * @param {(id: string, isOn: boolean) => void} onEdit
 */
export function choiceList(type, key, choices, chosen, lang, onEdit) {
  return choices.map(({ id, name, description }) => {
    const input = h("input", { type, name: key, id: `${key}-${id}`, checked: chosen.includes(id) });
    input.addEventListener("change", () => onEdit(id, input.checked));
    const words = h("span", {}, h("strong", {}, show(name, lang)), h("small", { class: "quiet" }, show(description, lang)));
    return h("label", { class: "choice" }, input, words);
  });
}
