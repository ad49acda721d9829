// The part of the form for one placed element.

import { iconAddress, ownVariant } from "./api.js";
import { button, h } from "./dom.js";
import { choiceList, group, slot, textBoxes } from "./fields.js";
import { t } from "./labels.js";
import { pick, show } from "./text.js";

/**
 * @typedef {import("./drafts.js").Placement} Placement
 * @typedef {import("./api.js").Item} Item
 * @typedef {object} Form What the parts of the form share.
 * @property {import("./drafts.js").Draft} draft
 * @property {import("./api.js").Release} release
 * @property {string} lang
 * @property {Map<string, Item>} items The placed elements that the release has.
 * @property {Map<string, {id: string, title: string}[]>} successors Of those that it lacks.
 * @property {(key: string) => boolean} shows
 * @property {() => void} edited
 * @property {(change: () => unknown, focus: string) => void} reshape Changes and redraws, with a way back.
 * @property {(old: string, successor: string) => void} rename
 */

/**
 * @param {Form} form
 * @param {Placement} placement
 * @param {number} index
 */
export function placementPart(form, placement, index) {
  const { draft, release, lang } = form;
  const item = form.items.get(placement.element_id);
  const category = release.categories.find(({ id }) => id === item?.category_id);
  const title = item ? pick(item.title, lang).value : placement.element_id;
  const takeOut = () => {
    draft.datachain.elements.splice(index, 1);
    // Its questions are keyed by places, which have just moved.
    delete draft.upgrade;
  };
  const remove = button(t("Remove"), () => form.reshape(takeOut, "undo"));
  remove.ariaLabel = `${t("Remove")}: ${title}`;
  const icon = item && h("img", { class: "icon", src: iconAddress(release.id, item.id, ownVariant(item)), alt: "", width: 44, height: 44 });
  const head = h("div", { class: "placed-head" }, icon, h("h3", { id: `placed-${index}`, tabindex: -1 }, item ? show(item.title, lang) : title), remove);
  const successors = (form.successors.get(placement.element_id) ?? []).map((it) =>
    button(t("Use “{0}” in its place", it.title), () => form.rename(placement.element_id, it.id)),
  );
  const context = item && (item.context ?? category?.element_context);
  const variables = category?.element_variables ?? [];
  const strays = placement.variables?.filter(({ id }) => !variables.some((it) => it.id === id)) ?? [];
  return h(
    "div",
    { class: "placed" },
    head,
    item && h("p", { class: "quiet definition" }, show(item.description, lang)),
    slot(String(index)),
    successors.length > 0 && h("p", { class: "actions" }, successors),
    item && form.shows(`${index}.context`) && contextPart(form, placement, `${index}.context`, context),
    variables.filter(({ id }) => form.shows(`${index}:${id}`)).map((variable) => variablePart(form, placement, `${index}:${variable.id}`, variable)),
    item && strays.map((answer) => strayPart(form, placement, `${index}:${answer.id}`, answer, variables)),
  );
}

/**
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 * @param {import("./api.js").Context | undefined} context
 */
function contextPart(form, placement, key, context) {
  const chosen = placement.context_type_id;
  if (!context) return chosen && group(key, chosen, false, button(t("Remove"), () => form.reshape(() => delete placement.context_type_id, "undo")));
  const choose = (/** @type {string} */ id) => {
    placement.context_type_id = id;
    form.edited();
  };
  return group(key, show(context.name, form.lang), false, choiceList("radio", key, context.values, [chosen ?? ""], form.lang, choose));
}

/**
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 * @param {import("./api.js").Variable} variable
 */
function variablePart(form, placement, key, { id, label, required, options }) {
  const given = () => placement.variables?.find((it) => it.id === id);
  const answer = (/** @type {any[]} */ value) => {
    const entry = given() ?? { id, value };
    entry.value = value;
    const others = placement.variables ?? [];
    placement.variables = (others.includes(entry) ? others : [...others, entry]).filter((it) => it !== entry || value.length);
    form.edited();
  };
  const value = given()?.value ?? [];
  if (!options?.length) {
    return group(key, show(label, form.lang), required, textBoxes(key, value.filter((it) => it.locale), form.draft.languages, answer));
  }
  const usable = options.filter((option) => option.applies_to.includes(placement.element_id));
  const gone = value.filter((it) => typeof it === "string" && !usable.some((option) => option.id === it));
  const choices = [...usable, ...gone.map((name) => ({ id: name, name: [{ locale: "en", value: name }], description: [] }))];
  const toggle = (/** @type {string} */ option, /** @type {boolean} */ isOn) =>
    answer([...(given()?.value ?? []).filter((it) => it !== option), ...(isOn ? [option] : [])]);
  return choices.length > 0 && group(key, show(label, form.lang), required, choiceList("checkbox", key, choices, value, form.lang, toggle));
}

/**
 * An answer to a question that the release does not ask. Only its author may move or drop it.
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 * @param {import("./drafts.js").Answer} answer
 * @param {import("./api.js").Variable[]} variables
 */
function strayPart(form, placement, key, answer, variables) {
  const isFree = (/** @type {string} */ id) => !placement.variables?.some((it) => it.id === id && it.value.length);
  const moves = variables.filter(({ id }) => isFree(id)).map(({ id, label }) => {
    const move = () => {
      placement.variables = placement.variables?.filter((it) => it.id !== id);
      answer.id = id;
    };
    return button(t("Move to “{0}”", pick(label, form.lang).value), () => form.reshape(move, "undo"));
  });
  const drop = () => (placement.variables = placement.variables?.filter((it) => it !== answer));
  const words = answer.value.map((it) => h("p", { dir: "auto" }, it.value ?? String(it)));
  return group(key, answer.id, false, words, h("p", { class: "actions" }, moves, button(t("Remove"), () => form.reshape(drop, "undo"))));
}
