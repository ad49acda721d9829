// The changes that can be made to many disclosures at once, and the controls for each.

import { h } from "../shared/dom.js";
import { factNames } from "../write/facts.js";
import { group, textBoxes } from "../write/fields.js";
import { languagesIn } from "../write/drafts.js";
import { t } from "../shared/labels.js";
import { answerControls } from "./questions.js";
import { contactPart } from "./settings.js";
import { pick } from "../shared/text.js";

/**
 * @typedef {import("../shared/api.js").Text} Text
 * @typedef {import("../write/drafts.js").Datachain} Datachain
 * @typedef {import("./questions.js").Answer} Answer
 * @typedef {object} Subject What is to be changed.
 * @property {Datachain[]} datachains
 * @property {Map<string, import("../shared/api.js").Vocabulary>} vocabularies
 * @property {string[]} languages Those of their titles.
 * @property {string} lang
 * @typedef {(subject: Subject, onAnswer: (answer: Answer | undefined) => void) => import("../shared/dom.js").Child[]} Controls
 */

/** @param {Datachain["elements"][number]} placement */
const isVendor = ({ context_type_id: role }) => ["vendor", "supplier"].includes(role ?? "");

/** @returns {[string, Controls][]} */
export function changes() {
  return [
    [t("An organization’s name"), nameControls],
    [t("A contact"), contactControls],
    [t("Is it in use?"), statusControls],
    [t("A fact"), factControls],
  ];
}

/**
 * A draft need not have the right shape.
 * @template T
 * @param {T[] | undefined} list
 */
function itemsOf(list) {
  return Array.isArray(list) ? list.filter((item) => item && typeof item === "object") : [];
}

/**
 * Each accountable placement, with the answer that holds its name.
 * @param {Datachain} datachain
 * @param {Subject} subject
 */
function organizationsIn({ elements, schema_version: version }, { vocabularies }) {
  const { items, release } = vocabularies.get(version) ?? {};
  return itemsOf(elements).flatMap((placement) => {
    const category = release?.categories.find(
      ({ id }) => id === items?.get(placement.element_id)?.category_id,
    );
    if (!category || !/(^|[_-])accountable$/.test(category.id)) return [];
    const ids = [category.element_variables.find(({ required }) => required)?.id, "name", "title"];
    const name = ids.map((id) => itemsOf(placement.variables).find((it) => it.id === id)).find(Boolean);
    return [{ placement, name }];
  });
}

/**
 * A choice among some texts, with the number of disclosures that have each. The commonest comes first.
 * @param {string} label
 * @param {string[][]} texts For each disclosure.
 * @param {[string, string][]} [more] Further values, and their names.
 */
function choiceAmong(label, texts, more = []) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const text of texts.flatMap((own) => [...new Set(own)]).filter(Boolean))
    counts.set(text, (counts.get(text) ?? 0) + 1);
  const found = [...counts].sort((a, b) => b[1] - a[1]).map(([text, count]) => [text, `${text} (${count})`]);
  const select = h(
    "select",
    { id: "change-which" },
    [...found, ...more].map(([value, name]) => h("option", { value }, name)),
  );
  return { select, node: h("div", { class: "which" }, h("label", { for: select.id }, label), select) };
}

/**
 * Writes the languages that were typed in over a text. A language that the disclosure lacks is not added.
 * @param {Text | undefined} text
 * @param {Text} typed
 * @param {Datachain} datachain
 */
function overwritten(text, typed, { title }) {
  const old = itemsOf(text);
  const isNew = (/** @type {Text[number]} */ { locale }) =>
    !old.some((entry) => entry.locale === locale) && (!old.length || languagesIn(title).includes(locale));
  const entries = [
    ...old.map((entry) => typed.find(({ locale }) => locale === entry.locale) ?? entry),
    ...typed.filter(isNew),
  ];
  return entries.map(({ locale, value }) => ({ locale, value: value.trim() }));
}

/** @param {Text} text */
const written = (text) => text.filter(({ value }) => value.trim());

/** @type {Controls} */
function nameControls(subject, onAnswer) {
  const { datachains, languages, lang } = subject;
  const namesIn = (/** @type {Datachain} */ datachain) =>
    organizationsIn(datachain, subject).flatMap(({ name }) => name ?? []);
  const shown = (/** @type {{value: Text}} */ name) => pick(itemsOf(name.value), lang).value.trim();
  const { select, node } = choiceAmong(
    t("Which one?"),
    datachains.map((it) => namesIn(it).map(shown)),
  );
  // A vendor that serves every department is the commonest name, but seldom the one that is meant.
  const owners = datachains
    .flatMap((it) => organizationsIn(it, subject))
    .flatMap(({ placement, name }) => (name && !isVendor(placement) ? shown(name) : []));
  const owner = [...select.options].find(({ value }) => owners.includes(value));
  if (owner) owner.selected = true;
  const boxes = h("div");
  const draw = () => {
    const old = itemsOf(datachains.flatMap(namesIn).find((name) => shown(name) === select.value)?.value);
    const isOld = (/** @type {Text[number]} */ { locale, value }) =>
      old.some((entry) => entry.locale === locale && entry.value.trim() === value.trim());
    const which = select.value;
    const edit = (/** @type {Text} */ text) => {
      const typed = written(text).filter((entry) => !isOld(entry));
      /** @type {Answer} */
      const rename = (datachain) =>
        namesIn(datachain)
          .filter((name) => shown(name) === which)
          .forEach((name) => (name.value = overwritten(name.value, typed, datachain)));
      onAnswer(typed.length ? rename : undefined);
    };
    const all = [...new Set([...languagesIn(old), ...languages])];
    boxes.replaceChildren(
      group("new-name", t("Its new name"), textBoxes("new-name", structuredClone(old), all, edit)),
    );
    onAnswer(undefined);
  };
  select.addEventListener("change", draw);
  draw();
  return [node, boxes];
}

/** @type {Controls} */
function contactControls(subject, onAnswer) {
  const actionsIn = (/** @type {Datachain} */ { elements }) =>
    itemsOf(elements).flatMap(({ actions }) => itemsOf(actions));
  const { select, node } = choiceAmong(
    t("In place of"),
    subject.datachains.map((datachain) => actionsIn(datachain).map(({ target }) => target)),
    [["", t("Nothing: add it to the organization")]],
  );
  /** @type {{contact?: import("../write/drafts.js").Action}} */
  const edited = {};
  const part = contactPart(edited);
  /** @type {Answer} */
  const answer = (datachain) => {
    if (!edited.contact) return;
    const { type, target } = edited.contact;
    const old = actionsIn(datachain).filter((action) => action.target === select.value);
    if (select.value) return old.forEach((action) => Object.assign(action, { type, target }));
    const { placement } = organizationsIn(datachain, subject).find((it) => !isVendor(it.placement)) ?? {};
    if (placement && !itemsOf(placement.actions).some((action) => action.target === target))
      placement.actions = [...itemsOf(placement.actions), { type, label: [], target }];
  };
  const check = () => onAnswer(part.querySelector(":invalid") ? undefined : edited.contact && answer);
  ["input", "change"].forEach((event) => part.addEventListener(event, check));
  return [node, part];
}

/** @type {Controls} */
function statusControls({ languages, lang }, onAnswer) {
  const question = { key: "status", kind: /** @type {const} */ ("status"), label: t("Is it in use?") };
  // No status means "in use", so setting that would only make a draft that says the same.
  const unlessSame = (/** @type {Answer} */ answer) => /** @type {Answer} */ (datachain, lacks) => {
    const hadNone = !datachain.status;
    answer(datachain, lacks);
    if (hadNone && datachain.status === "in_use") delete datachain.status;
  };
  return answerControls(question, languages, lang, (answer) => onAnswer(answer && unlessSame(answer)));
}

/** @type {Controls} */
function factControls({ datachains, languages, lang }, onAnswer) {
  const nameOf = (/** @type {import("../write/drafts.js").Fact} */ { id, label }) =>
    pick(itemsOf(label), lang).value || (id ?? "");
  const ours = Object.entries(factNames());
  const isOwn = (/** @type {string} */ name) => !ours.some(([id]) => id === name);
  const { select, node } = choiceAmong(
    t("Which one?"),
    datachains.map(({ facts }) => itemsOf(facts).map(nameOf).filter(isOwn)),
    [...ours, ["", t("Something else")]],
  );
  /** @type {Record<"label" | "value", Text>} */
  const typed = { label: [], value: [] };
  /** @type {Answer} */
  const answer = (datachain) => {
    const [name, facts] = [select.value || nameOf(typed), itemsOf(datachain.facts)];
    const known = facts.find((fact) => nameOf(fact) === name);
    if (known) return void (known.value = overwritten(known.value, typed.value, datachain));
    const elsewhere = datachains
      .flatMap((other) => itemsOf(other.facts))
      .find((fact) => nameOf(fact) === name);
    const label = select.value ? elsewhere?.label : typed.label;
    datachain.facts = [
      ...facts,
      structuredClone({ ...(isOwn(name) ? { label } : { id: name }), value: typed.value }),
    ];
  };
  const check = () => {
    heading.hidden = Boolean(select.value);
    onAnswer(typed.value.length && (select.value || typed.label.length) ? answer : undefined);
  };
  const boxes = (/** @type {"label" | "value"} */ field, /** @type {string} */ legend) =>
    group(
      `fact-${field}`,
      legend,
      textBoxes(`fact-${field}`, [], languages, (text) => {
        typed[field] = written(text);
        check();
      }),
    );
  const heading = boxes("label", t("Its heading on the page"));
  select.addEventListener("change", check);
  check();
  return [node, heading, boxes("value", t("What it says"))];
}
