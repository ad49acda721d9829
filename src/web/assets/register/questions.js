// The questions that a draft leaves open, and the controls that answer one for many drafts.

import { identificationChoices, statusChoices } from "../write/about.js";
import { h } from "../shared/dom.js";
import { place } from "../write/drafts.js";
import { choiceList, group, textBoxes } from "../write/fields.js";
import { t } from "../shared/labels.js";
import { picker } from "../write/picker.js";
import { contextOf } from "../write/placement.js";
import { contactPart } from "./settings.js";
import { pick, show } from "../shared/text.js";
import { shapeFault } from "../write/findings.js";

/**
 * @typedef {import("../shared/api.js").Vocabulary} Vocabulary
 * @typedef {import("../shared/api.js").Category} Category
 * @typedef {import("../shared/api.js").Variable} Variable
 * @typedef {import("../write/drafts.js").Datachain} Datachain
 * @typedef {import("../write/drafts.js").Placement} Placement
 * @typedef {object} Question
 * @property {string} key The same for each draft that has this question.
 * @property {string} label
 * @property {"title" | "category" | "variable" | "personal_data" | "status" | "contact" | "other" | "ready"} kind
 * @property {Vocabulary} [vocabulary]
 * @property {Category} [category]
 * @property {Variable} [variable]
 * @property {string} [context] Of the placements that lack the variable.
 * @typedef {(datachain: Datachain, lacks: import("../write/findings.js").Finding[]) => void} Answer Changes a draft.
 */

/**
 * @param {Placement} placement
 * @param {string} id
 */
const lacksAnswer = ({ variables }, id) =>
  !variables?.some((it) => it.id === id && it.value.some((part) => (part.value ?? part).trim()));

/**
 * @param {{datachain: Datachain, lacks: import("../write/findings.js").Finding[]}} entry
 * @param {Vocabulary | undefined} vocabulary
 * @returns {Question[]}
 */
export function openQuestions({ datachain, lacks }, vocabulary) {
  const plain = (/** @type {Question["kind"]} */ kind, /** @type {string} */ label) => ({
    key: kind,
    kind,
    label,
  });
  if (!lacks.length) return [plain("ready", t("Ready to publish"))];
  const other = [plain("other", t("Something that only the form can settle"))];
  if (!vocabulary || shapeFault(lacks, datachain.elements)) return other;

  const { release, items, lang } = vocabulary;
  /** @type {Question[]} */
  const found = [];
  const noContact = lacks.find(({ code }) => code === "CONTACT_MISSING");
  for (const category of release.categories) {
    const [key, name] = [`${release.id} ${category.id}`, pick(category.name, lang).value];
    const placed = datachain.elements.filter((it) => items.get(it.element_id)?.category_id === category.id);
    // A vendor fills the category, but a contact needs the organization that runs the system.
    if ((category.required && !placed.length) || noContact?.values?.category_id === category.id)
      found.push({ key, label: name, kind: "category", vocabulary, category });
    for (const variable of category.element_variables.filter((it) => it.required))
      for (const { element_id: id, context_type_id: context } of placed.filter((it) =>
        lacksAnswer(it, variable.id),
      )) {
        const role = contextOf(vocabulary, id)?.values.find((it) => it.id === context);
        const label = `${name}${role ? ` (${pick(role.name, lang).value})` : ""}: ${pick(variable.label, lang).value}`;
        found.push({
          key: `${key} ${variable.id} ${context}`,
          label,
          kind: "variable",
          vocabulary,
          category,
          variable,
          context,
        });
      }
  }
  const isAbout = (/** @type {string} */ key) => lacks.some((it) => it.path === `instance.${key}`);
  const isBlank = Array.isArray(datachain.elements) && !datachain.elements.length;
  if (isAbout("personal_data") || (isBlank && !datachain.personal_data))
    found.push(plain("personal_data", t("Can people be identified?")));
  if (isAbout("status")) found.push(plain("status", t("Is it in use?")));
  // Until an organization is placed, a contact has nowhere to go.
  if (noContact?.values?.operator_index) found.push(plain("contact", t("A contact for the public")));
  if (isAbout("title")) found.push(plain("title", t("What is it called?")));
  return found.length ? [...new Map(found.map((it) => [it.key, it])).values()] : other;
}

/**
 * @param {import("../shared/api.js").Item} item
 * @param {Category} category
 * @param {Partial<Placement>} [details]
 * @returns {Answer}
 */
export function placing(item, category, details = {}) {
  return (datachain) => {
    place({ key: "", datachain, languages: [], isSaved: true }, item, category);
    Object.assign(datachain.elements.at(-1) ?? {}, structuredClone(details));
  };
}

/**
 * @param {Question} question
 * @param {string[]} languages
 * @param {string} lang
 * @param {(answer: Answer | undefined) => void} onAnswer Called whenever the answer changes.
 * @returns {import("../shared/dom.js").Child[]}
 */
export function answerControls(question, languages, lang, onAnswer) {
  const { kind, label, vocabulary, category, variable, context } = question;
  if (kind === "personal_data" || kind === "status") {
    const choices = kind === "status" ? statusChoices() : identificationChoices();
    return [
      group(
        kind,
        label,
        choiceList("radio", kind, choices, [], lang, (id) => onAnswer((it) => (it[kind] = id))),
      ),
    ];
  }
  if (kind === "title") {
    const name = (/** @type {import("../shared/api.js").Text} */ text) =>
      onAnswer(text.length ? (it) => (it.title = structuredClone(text)) : undefined);
    return [group(kind, label, textBoxes(kind, [], languages, name))];
  }
  if (kind === "contact") return contactControls(onAnswer);
  if (!vocabulary || !category) return [];
  if (!variable) return elementControls(vocabulary, category, languages, onAnswer);
  const fill = (/** @type {any[]} */ value) => (/** @type {Datachain} */ datachain) => {
    for (const it of datachain.elements) {
      const isAsked =
        vocabulary.items.get(it.element_id)?.category_id === category.id && it.context_type_id === context;
      if (isAsked && lacksAnswer(it, variable.id))
        it.variables = [
          ...(it.variables ?? []).filter(({ id }) => id !== variable.id),
          { id: variable.id, value: structuredClone(value) },
        ];
    }
  };
  return [
    variableControl(variable, languages, lang, (value) => onAnswer(value.length ? fill(value) : undefined)),
  ];
}

/**
 * @param {Variable} variable
 * @param {string[]} languages
 * @param {string} lang
 * @param {(value: any[]) => void} onEdit
 */
function variableControl({ id, label, options }, languages, lang, onEdit) {
  const [key, chosen] = [`answer-${id}`, new Set()];
  const toggle = (/** @type {string} */ option, /** @type {boolean} */ isOn) => {
    chosen[isOn ? "add" : "delete"](option);
    onEdit([...chosen]);
  };
  const control = options?.length
    ? choiceList("checkbox", key, options, [], lang, toggle)
    : textBoxes(key, [], languages, onEdit);
  return group(key, show(label, lang), control);
}

/**
 * First the element is chosen, and then what it asks.
 * @param {Vocabulary} vocabulary
 * @param {Category} category
 * @param {string[]} languages
 * @param {(answer: Answer) => void} onAnswer
 */
function elementControls(vocabulary, category, languages, onAnswer) {
  const { release, items, lang } = vocabulary;
  const chosen = h("div", { tabindex: -1 });
  const choose = picker(release.id, category, lang, (item) => {
    items.set(item.id, item);
    /** @type {Partial<Placement>} */
    const details = {};
    const context = contextOf(vocabulary, item.id);
    const roles =
      context &&
      context.values.length > 1 &&
      group(
        "answer-context",
        show(context.name, lang),
        choiceList(
          "radio",
          "answer-context",
          context.values,
          [],
          lang,
          (id) => (details.context_type_id = id),
        ),
      );
    const asked = category.element_variables
      .filter((it) => it.required)
      .map((variable) =>
        variableControl(variable, languages, lang, (value) => {
          const others = (details.variables ?? []).filter((it) => it.id !== variable.id);
          details.variables = [...others, ...(value.length ? [{ id: variable.id, value }] : [])];
        }),
      );
    chosen.replaceChildren(h("div", { class: "placed" }, h("h3", {}, show(item.title, lang)), roles, asked));
    choose.open = false;
    chosen.focus();
    onAnswer(placing(item, category, details));
  });
  return [
    h("p", {}, show(category.prompt.length ? category.prompt : category.description, lang)),
    choose,
    chosen,
  ];
}

/**
 * @param {(answer: Answer | undefined) => void} onAnswer
 */
function contactControls(onAnswer) {
  /** @type {{contact?: import("../write/drafts.js").Action}} */
  const edited = {};
  const part = contactPart(edited);
  /** @type {Answer} */
  const answer = ({ elements }, lacks) => {
    const missing = lacks.find(({ code }) => code === "CONTACT_MISSING");
    const organization = elements[Number(missing?.values?.operator_index)];
    if (!organization || !edited.contact) return;
    // An email action without an address would go on holding up the draft.
    const usable = organization.actions?.filter(({ type, target }) => type !== "email" || /.@./.test(target));
    organization.actions = [...(usable ?? []), { ...edited.contact }];
  };
  part.addEventListener("input", () =>
    onAnswer(part.querySelector(":invalid") ? undefined : edited.contact && answer),
  );
  return [
    part,
    h("p", { class: "finding" }, t("If one contact serves all, a publisher can put it in the settings.")),
  ];
}
