// All that a draft says, in words, for the work list and the preview of an import.

import { identificationChoices, statusChoices } from "../write/about.js";
import { factNames } from "../write/facts.js";
import { t } from "../shared/labels.js";
import { contextOf } from "../write/placement.js";
import { idInWords, languageName, pick, plain } from "../shared/text.js";

/** The register sets these itself. */
const DATES = ["created_at", "updated_at", "reviewed_at"];

/**
 * By subject.
 * @param {import("../write/drafts.js").Datachain | undefined} datachain
 * @param {import("../shared/api.js").Vocabulary} vocabulary
 */
export function statements(datachain, vocabulary) {
  const { items, lang } = vocabulary;
  const {
    title,
    description,
    elements,
    places,
    facts,
    status,
    personal_data: personalData,
    ...rest
  } = datachain ?? {};
  /** @type {Map<string, string>} */
  const said = new Map();
  const say = (/** @type {string} */ subject, /** @type {unknown} */ value) => {
    if (inWords(value)) said.set(subject, [said.get(subject), inWords(value)].filter(Boolean).join("\n"));
  };
  say(t("What is it called?"), title);
  say(t("What does it do, in a sentence or two?"), description);
  const nameIn = (
    /** @type {import("../shared/api.js").Named[]} */ choices,
    /** @type {string | undefined} */ id,
  ) =>
    pick(choices.find((it) => it.id === id)?.name ?? [], lang).value ||
    (id === "unmatched" ? t("Not matched: answer it later") : idInWords(id ?? ""));
  say(t("Is it in use?"), nameIn(statusChoices(), status ?? "in_use"));
  say(t("Can people be identified?"), nameIn(identificationChoices(), personalData));
  for (const {
    element_id: id,
    context_type_id: context,
    variables,
    actions: contacts,
    priority,
  } of Array.isArray(elements) ? elements : []) {
    const name = plain(items.get(id)?.title ?? [], lang) || idInWords(id);
    say(name, [
      t("Chosen"),
      nameIn(contextOf(vocabulary, id)?.values ?? [], context),
      contacts?.map((it) => it.target),
      priority ? `#${priority}` : "",
    ]);
    for (const answer of variables ?? []) {
      const { label = [], options } = items.get(id)?.variables.find((it) => it.id === answer.id) ?? {};
      const values = answer.value.map((value) =>
        typeof value === "string" ? nameIn(options ?? [], value) : value,
      );
      say(`${name}: ${pick(label, lang).value || idInWords(answer.id)}`, values);
    }
  }
  say(
    t("Places"),
    Array.isArray(places) && places.length ? places.map((it) => inWords(it).replaceAll("\n", ", ")) : "",
  );
  for (const fact of Array.isArray(facts) ? facts : []) {
    const own = Array.isArray(fact?.label) ? pick(fact.label, lang).value : "";
    say(own || (factNames()[fact?.id ?? ""] ?? t("Something else")), fact?.value);
  }
  const names = new Map([
    ["id", t("Short name, for the web address")],
    ["schema_version", t("Version")],
    ["sources", t("Sources")],
    ["logo", t("The logo")],
  ]);
  for (const [key, value] of Object.entries(rest))
    if (![...DATES, "schema_snapshot"].includes(key))
      say(names.get(key) ?? idInWords(key), key === "logo" ? `…${String(value).slice(-24)}` : value);
  return said;
}

/**
 * @param {any} value
 * @returns {string}
 */
function inWords(value) {
  if (typeof value?.locale === "string") return `${languageName(value.locale)}: ${value.value}`;
  if (value && typeof value === "object") return Object.values(value).map(inWords).filter(Boolean).join("\n");
  return String(value ?? "");
}
