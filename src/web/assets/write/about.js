// The form's questions about the whole system, which do not come from the release.

import { address, json } from "../shared/api.js";
import { failure, h } from "../shared/dom.js";
import { followTitle, isOpenInThisTab, languagesIn } from "./drafts.js";
import { choiceList, group, languageBoxes, logoPicker, plainChoice, textBoxes } from "./fields.js";
import { t } from "../shared/labels.js";
import { languageName } from "../shared/text.js";

/**
 * @typedef {import("./placement.js").Form} Form
 * @typedef {import("../shared/api.js").Schemas["TranslationsReply"]["locales"][number]} Review
 *   How far one of the release's languages has been reviewed.
 */

/**
 * @param {Form} form
 * @param {Review[]} reviews
 */
export function about(form, reviews) {
  const { draft } = form;
  const { datachain } = draft;
  const id = h("input", {
    id: "disclosure-id",
    value: datachain.id,
    dir: "ltr",
    "aria-label": t("Short name, for the web address"),
  });
  id.addEventListener("input", () => {
    [datachain.id, draft.hasOwnId] = [id.value, true];
    form.edited();
  });
  const takeId = (/** @type {string} */ proposed) => {
    datachain.id = id.value = proposed;
    draft.awaitsId = false;
    if (isOpenInThisTab(draft)) form.edited();
  };
  const askForId = () => {
    draft.awaitsId = !draft.hasOwnId;
    followTitle(draft, takeId);
  };
  // A reload, or a lost connection, may have cut the last request off.
  if (draft.awaitsId) askForId();
  const help = h("small", { class: "quiet" }, t("Do not change it once a sign is printed."));
  const text = (/** @type {"title" | "description"} */ key) =>
    textBoxes(key, datachain[key] ?? [], draft.languages, (entries) => {
      datachain[key] = inOrderOf(draft.languages, entries);
      if (key === "title") askForId();
      form.edited();
    });
  return h(
    "section",
    {},
    h("h2", {}, t("About the system")),
    languages(form, reviews),
    group("title", t("What is it called?"), text("title")),
    group("description", t("What does it do, in a sentence or two?"), text("description")),
    !draft.isInRegister && group("id", t("Short name, for the web address"), id, help),
    group("status", t("Is it in use?"), radios(form, "status", statusChoices(), "in_use")),
    logoPart(form),
  );
}

/**
 * What an author should know of the vocabulary's words in a language that she writes in.
 * @param {string} version
 * @param {string} locale
 * @param {Review[]} reviews
 */
async function languageCaution(version, locale, reviews) {
  // As on the public page, a language's closest variety stands in for it: `pt` for `pt-BR`, `fil` for `tl`.
  const closest = await json(address(version, "locale", { prefer: locale }));
  const review = !closest.no_match && reviews.find((each) => each.locale === closest.locale);
  const name = languageName(locale);
  if (!review)
    return t("This version has no {0}. Its terms and definitions will appear in another language.", name);
  const isTrusted = review.status === "source" || review.status === "human_reviewed";
  return (
    !isTrusted &&
    t(
      "No review by a person is recorded for this version’s terms in {0}. Have a speaker read the page and the sign.",
      name,
    )
  );
}

/**
 * @param {Form} form
 * @param {Review[]} reviews
 */
function languages(form, reviews) {
  const { draft, release } = form;
  const choose = (/** @type {string} */ locale, /** @type {boolean} */ isOn) => {
    // Text that is hidden would still be published.
    const stays = isOn || languagesIn(draft.datachain).includes(locale) || draft.languages.length === 1;
    const chosen = stays
      ? [...new Set([...draft.languages, locale])]
      : draft.languages.filter((it) => it !== locale);
    form.reshape(() => (draft.languages = chosen), `language-${locale}`);
  };
  const help = h(
    "small",
    { class: "quiet" },
    t("To remove a language, first delete its text. The first two go on the sign."),
  );
  const cautions = h("div");
  Promise.all(draft.languages.map((locale) => languageCaution(release.id, locale, reviews))).then(
    (texts) => cautions.append(...texts.filter(Boolean).map((text) => h("p", { class: "finding" }, text))),
    (error) => cautions.append(failure(error)),
  );
  return group(
    "languages",
    t("Which languages will you write in?"),
    languageBoxes(release.locales, draft.languages, choose),
    help,
    draft.languages.length > 1 && firstLanguage(form),
    cautions,
  );
}

/**
 * The first language of the title is that of the page to which the sign leads.
 * @param {string[]} languages
 * @param {import("../shared/api.js").Text} text
 */
function inOrderOf(languages, text) {
  return [...text].sort((a, b) => languages.indexOf(a.locale) - languages.indexOf(b.locale));
}

/** @param {Form} form */
function firstLanguage(form) {
  const { draft } = form;
  const select = h(
    "select",
    { id: "first-language" },
    draft.languages.map((value) => h("option", { value }, languageName(value))),
  );
  const putFirst = () => {
    draft.languages = [...new Set([select.value, ...draft.languages])];
    draft.datachain.title = inOrderOf(draft.languages, draft.datachain.title ?? []);
  };
  select.addEventListener("change", () => form.reshape(putFirst, select.id));
  return h(
    "p",
    { class: "actions" },
    h("label", { for: select.id }, t("The language that comes first")),
    select,
  );
}

export function statusChoices() {
  return [
    plainChoice("planned", t("Not yet: it is planned")),
    plainChoice("pilot", t("On trial: it is a pilot")),
    plainChoice("in_use", t("Yes, it is in use")),
    plainChoice("retired", t("No longer: it has been retired")),
  ];
}

/**
 * Radio buttons that set one key of the datachain.
 * @param {Form} form
 * @param {"status" | "personal_data"} key
 * @param {import("../shared/api.js").Named[]} choices
 * @param {string} fallback What is ticked while the key is missing.
 */
function radios(form, key, choices, fallback) {
  const { datachain } = form.draft;
  return choiceList("radio", key, choices, [datachain[key] ?? fallback], form.lang, (id) => {
    datachain[key] = id;
    form.edited();
  });
}

/** @param {Form} form */
function logoPart(form) {
  const { datachain } = form.draft;
  const choose = (/** @type {string | undefined} */ logo) =>
    form.reshape(
      () => (logo ? (datachain.logo = logo) : delete datachain.logo),
      logo ? "choose-logo" : "undo",
    );
  return group("logo", t("Your organization’s logo, for the sign"), logoPicker(datachain.logo, choose));
}

export function identificationChoices() {
  return [
    plainChoice(
      "identifiable",
      t("Yes"),
      t("The data shows who someone is, as with faces, voices, names or number plates."),
    ),
    plainChoice(
      "pseudonymous",
      t("Yes, with other information"),
      t("The data has a code for each person or device, which could be traced to someone."),
    ),
    plainChoice(
      "de_identified",
      t("No, the data is anonymized"),
      t("It is about people, but all that could identify them is removed first."),
    ),
    plainChoice("none", t("No, it uses no personal data"), t("Nothing about people is recorded.")),
  ];
}

/** @param {Form} form */
export function identificationPart(form) {
  const choices = radios(form, "personal_data", identificationChoices(), "");
  const question = group("personal_data", t("Can people be identified?"), choices);
  return h("section", {}, h("h2", {}, t("Personal data")), question);
}
