// The controls of the form. Each edits the datachain in place, and leaves the rest of it alone.

import { button, failure, fileInput, h, placeholderInput } from "../shared/dom.js";
import { language, t } from "../shared/labels.js";
import { languageName, show } from "../shared/text.js";

/** @typedef {import("../shared/api.js").Text} Text */

const LARGEST_LOGO = 200_000;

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
 * @param {...(import("../shared/dom.js").Child | import("../shared/dom.js").Child[])} content
 */
export function group(key, legend, ...content) {
  const heading = h("legend", {}, legend, " ");
  return h("fieldset", { "aria-describedby": `findings-${key}` }, heading, ...content, slot(key));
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
    const input = h(
      "textarea",
      { id: `${key}-${locale}`, rows: 1, lang: locale, dir: "auto" },
      text.find((it) => it.locale === locale)?.value,
    );
    input.addEventListener("input", () => {
      const entry = entries.find((it) => it.locale === locale) ?? { locale, value: "" };
      entry.value = input.value;
      entries = (entries.includes(entry) ? entries : [...entries, entry]).filter(
        (it) => it !== entry || it.value,
      );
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
 * @param {import("../shared/api.js").Named[]} choices
 * @param {string[]} chosen
 * @param {string} lang
 * @param {(id: string, isOn: boolean) => void} onEdit
 */
export function choiceList(type, key, choices, chosen, lang, onEdit) {
  return choices.map(({ id, name, description }) => {
    const input = h("input", { type, name: key, id: `${key}-${id}`, checked: chosen.includes(id) });
    input.addEventListener("change", () => onEdit(id, input.checked));
    const words = h(
      "span",
      {},
      h("strong", {}, show(name, lang)),
      h("small", { class: "quiet" }, show(description, lang)),
    );
    return h("label", { class: "choice" }, input, words);
  });
}

/**
 * A choice in the page's own words, for `choiceList`.
 * @param {string} id
 * @param {string} name
 * @returns {import("../shared/api.js").Named}
 */
export function plainChoice(id, name, description = "") {
  const text = (/** @type {string} */ value) => [{ locale: language, value }];
  return { id, name: text(name), description: text(description) };
}

/** @returns {Record<string, string>} The label for each type of contact. */
export function contactKinds() {
  return {
    email: t("Email address"),
    phone: t("Phone number"),
    url: t("Web page"),
    postal: t("Postal address"),
  };
}

/**
 * One line to type in, under its label.
 * @param {string} id
 * @param {string} label
 * @param {string | number | undefined} value
 * @param {(value: string) => void} onEdit
 */
export function lineInput(id, label, value, onEdit, type = "text") {
  const input = h("input", { id, type, value, dir: "auto" });
  input.addEventListener("input", () => onEdit(input.value.trim()));
  return h("div", {}, h("label", { for: id }, label), input);
}

/**
 * A box to tick for each language, and a field for any other.
 * @param {string[]} offered
 * @param {string[]} chosen
 * @param {(locale: string, isOn: boolean) => void} choose
 */
export function languageBoxes(offered, chosen, choose) {
  const boxes = [...new Set([...offered, ...chosen])].map((locale) => {
    const input = h("input", {
      type: "checkbox",
      id: `language-${locale}`,
      checked: chosen.includes(locale),
    });
    input.addEventListener("change", () => choose(locale, input.checked));
    return h("label", { class: "choice" }, input, languageName(locale));
  });
  const other = placeholderInput(t("Another code, such as ar for Arabic"), {
    size: 14,
    dir: "ltr",
    pattern: "[a-z]{2,3}(-[A-Za-z0-9]{2,8})*",
  });
  other.addEventListener("change", () => other.value && other.reportValidity() && choose(other.value, true));
  return h("div", { class: "actions" }, boxes, other);
}

/**
 * @param {string | undefined} logo A `data:` address.
 * @param {(logo: string | undefined) => void} onChoice
 */
export function logoPicker(logo, onChoice) {
  const trouble = h("div");
  const input = fileInput({ accept: ".png,.jpg,.jpeg,.svg" }, (file) => {
    if (file.size > LARGEST_LOGO || !/^image\/(png|jpeg|svg\+xml)$/.test(file.type))
      return trouble.replaceChildren(failure(t("Save the logo as a PNG, JPEG or SVG of up to 200 kB.")));
    const reader = new FileReader();
    reader.onload = () => onChoice(String(reader.result));
    reader.readAsDataURL(file);
  });
  const choose = button(t("Choose a picture"), () => input.click());
  choose.id = "choose-logo";
  const shown =
    String(logo).startsWith("data:") && h("img", { class: "logo", src: logo, alt: t("The logo") });
  const remove = logo && button(t("Remove"), () => onChoice(undefined));
  return [h("p", { class: "actions" }, shown, choose, remove), trouble];
}
