// The parts of the form for what an upgrade has left without a place: an element that is gone, and
// a context value that its element no longer takes.

import { button, h } from "../shared/dom.js";
import { group } from "./fields.js";
import { t } from "../shared/labels.js";
import { tile } from "./picker.js";
import { idInWords, pick, plain } from "../shared/text.js";

/**
 * @typedef {import("./placement.js").Form} Form
 * @typedef {import("./drafts.js").Placement} Placement
 * @typedef {import("../shared/api.js").Item} Item
 * @typedef {import("../shared/api.js").Schemas["Task"]} Task
 *   An entry of an upgrade's to-do list.
 */

/** @type {Record<string, () => string>} */
const BASES = {
  stewards: () => t("DTPR’s stewards put this in its place. Choose one:"),
  model: () => t("A model suggested these. Choose one if it is true of your system:"),
};

/**
 * @param {Form} form
 * @param {Task | undefined} task
 * @param {(item: Item) => void} onPick
 */
function tiles({ items, release, lang }, task, onPick) {
  const offered = (task?.choices ?? []).flatMap(({ id }) => items.get(id) ?? []);
  return (
    offered.length > 0 &&
    h(
      "div",
      { class: "tiles" },
      offered.map((item) => tile(release.id, item, lang, onPick)),
    )
  );
}

/**
 * The successors of an element that is gone, and the words that its author wrote under it.
 * @param {Form} form
 * @param {Placement} placement
 * @param {number} index
 */
export function lostElementPart(form, placement, index) {
  const task = form.offers.get(String(index));
  const choices = tiles(form, task, (item) => form.rename(placement.element_id, item.id));
  const lead = choices
    ? (BASES[task?.basis ?? ""]?.() ?? t("These look similar. Choose one if it is true of your system:"))
    : t("It has no successor. Move your words to a related answer, or remove it.");
  const texts = (placement.variables ?? []).filter(({ value }) => value.some((entry) => entry.locale));
  return h(
    "div",
    { class: "successors" },
    h("p", {}, lead),
    choices,
    texts.map((answer) => wordsPart(form, placement, answer)),
  );
}

/**
 * One text of a lost element, with a way to add it to any text of another placement.
 * @param {Form} form
 * @param {Placement} placement
 * @param {import("./drafts.js").Answer} answer
 */
function wordsPart(form, placement, answer) {
  const { draft, items, release, lang } = form;
  const targets = draft.datachain.elements.flatMap((other) => {
    const item = items.get(other.element_id);
    if (!item) return [];
    const variables = release.categories.find(({ id }) => id === item.category_id)?.element_variables ?? [];
    const texts = variables.filter(({ kind }) => kind === "localized_text");
    return texts.map(({ id, label }) => ({
      other,
      id,
      name: `${plain(item.title, lang)}: ${pick(label, lang).value}`,
    }));
  });
  const select = h(
    "select",
    { "aria-label": t("Where to move these words") },
    targets.map(({ name }) => h("option", {}, name)),
  );
  const move = () => {
    const { other, id } = targets[select.selectedIndex];
    appendText(other, id, answer.value);
    placement.variables = placement.variables?.filter((it) => it !== answer);
    draft.upgrade?.asked.push(`${draft.datachain.elements.indexOf(other)}:${id}`);
  };
  const words = answer.value.map(({ locale, value }) => h("p", { dir: "auto", lang: locale }, value));
  const mover =
    targets.length > 0 &&
    h(
      "p",
      { class: "actions" },
      select,
      button(t("Move the words there"), () => form.reshape(move, "undo")),
    );
  return h("div", {}, h("blockquote", {}, words), mover);
}

/**
 * Adds a text after what a placement's variable already says, language by language.
 * @param {Placement} placement
 * @param {string} id
 * @param {import("../shared/api.js").Text} text
 */
function appendText(placement, id, text) {
  const variables = (placement.variables ??= []);
  const answer = variables.find((it) => it.id === id) ?? { id, value: [] };
  if (!variables.includes(answer)) variables.push(answer);
  for (const { locale, value } of text) {
    const entry = answer.value.find((it) => it.locale === locale);
    if (entry) entry.value = `${entry.value}\n\n${value}`.trim();
    else answer.value.push({ locale, value });
  }
}

/**
 * A context value on an element that takes none. Choosing an element that does take it moves the value there.
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 */
export function strandedValuePart(form, placement, key) {
  const { draft, release, lang } = form;
  const value = placement.context_type_id ?? "";
  const values = release.categories.flatMap((category) => category.element_context?.values ?? []);
  const name = pick(values.find(({ id }) => id === value)?.name ?? [], lang).value || idInWords(value);
  const moveTo = (/** @type {Item} */ { id }) => {
    const { elements } = draft.datachain;
    const existing = elements.find((it) => it.element_id === id && (it.context_type_id ?? value) === value);
    const home = existing ?? { element_id: id };
    if (!existing) elements.push(home);
    home.context_type_id = value;
    delete placement.context_type_id;
    draft.upgrade?.asked.push(`${elements.indexOf(home)}.context`);
  };
  const choices = tiles(form, form.offers.get(key), (item) => form.reshape(() => moveTo(item), "undo"));
  const lead =
    choices && h("p", {}, t("This version records “{0}” on the data. Which data is it true of?", name));
  const remove = button(t("Remove"), () => form.reshape(() => delete placement.context_type_id, "undo"));
  remove.ariaLabel = `${t("Remove")}: ${name}`;
  return group(key, name, lead, choices, remove);
}
