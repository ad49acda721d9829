// The part of the form for one placed element.

import { iconAddress, ownVariant } from "../shared/api.js";
import { button, h, icon } from "../shared/dom.js";
import { choiceList, contactKinds, group, lineInput, plainChoice, slot, textBoxes } from "./fields.js";
import { t } from "../shared/labels.js";
import { lostElementPart, strandedValuePart } from "./successors.js";
import { idInWords, pick, plain, show } from "../shared/text.js";

/**
 * @typedef {import("./drafts.js").Placement} Placement
 * @typedef {import("../shared/api.js").Item} Item
 * @typedef {object} Form What the parts of the form share.
 * @property {import("./drafts.js").Draft} draft
 * @property {import("../shared/api.js").Release} release
 * @property {string} lang
 * @property {Map<string, Item>} items The placed and the offered elements that the release has.
 * @property {Map<string, import("./successors.js").Task>} offers
 *   The choices for what an upgrade left without a place, by the part's key.
 * @property {(key: string) => boolean} shows
 * @property {() => void} edited
 * @property {(change: () => unknown, focus: string) => void} reshape Changes and redraws, with a way back.
 * @property {(datachain: import("./drafts.js").Datachain, adapt: () => unknown) => boolean} replace
 *   Shows a version that has a colleague's changes, without disturbing the editor. False if that must wait.
 * @property {(old: string, successor: string) => void} rename
 */

/**
 * @param {Form} form
 * @param {Placement} placement
 * @param {number} index
 * @param {Placement[]} siblings The placements of its category, in the order in which they are shown.
 */
export function placementPart(form, placement, index, siblings) {
  const { draft, release, lang } = form;
  const item = form.items.get(placement.element_id);
  const category = release.categories.find(({ id }) => id === item?.category_id);
  const title = item ? plain(item.title, lang) : idInWords(placement.element_id);
  const takeOut = () => {
    draft.datachain.elements.splice(index, 1);
    if (!draft.upgrade) return;
    // The questions are keyed by the placements' indexes, and those after this one have just moved up.
    const others = draft.upgrade.asked.filter((key) => parseInt(key) !== index);
    draft.upgrade.asked = others.map((key) =>
      key.replace(/^\d+/, (at) => String(Number(at) - Number(Number(at) > index))),
    );
  };
  const remove = button(t("Remove"), () => form.reshape(takeOut, "undo"));
  remove.ariaLabel = `${t("Remove")}: ${title}`;
  const head = h(
    "div",
    { class: "placed-head" },
    item && icon(iconAddress(release.id, item.id, ownVariant(item)), 44),
    h("h3", { id: `placed-${index}`, tabindex: -1 }, item ? show(item.title, lang) : title),
    siblings.length > 1 && [-1, 1].map((step) => moveButton(form, siblings, placement, step, title)),
    remove,
  );
  const variables = category?.element_variables ?? [];
  const strays = placement.variables?.filter(({ id }) => !variables.some((it) => it.id === id)) ?? [];
  return h(
    "div",
    { class: "placed" },
    head,
    item && h("p", { class: "quiet definition" }, show(item.description, lang)),
    slot(String(index)),
    !item && lostElementPart(form, placement, index),
    item && form.shows(`${index}.context`) && contextPart(form, placement, `${index}.context`),
    variables
      .filter(({ id }) => form.shows(`${index}:${id}`))
      .map((variable) => variablePart(form, placement, `${index}:${variable.id}`, variable)),
    /(^|[_-])accountable$/.test(category?.id ?? "") &&
      form.shows(`${index}.actions`) &&
      contactPart(form, placement, `${index}.actions`),
    item && strays.map((answer) => strayPart(form, placement, `${index}:${answer.id}`, answer, variables)),
  );
}

/**
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 */
function contextPart(form, placement, key) {
  const [chosen, context] = [placement.context_type_id, contextOf(form, placement.element_id)];
  if (!context) return chosen && strandedValuePart(form, placement, key);
  const choose = (/** @type {string} */ id) => {
    if (id) placement.context_type_id = id;
    else delete placement.context_type_id;
    form.edited();
  };
  // A radio button cannot be cleared, so "Not stated" is how a choice is taken back. Where the release
  // asks for a choice, none is ticked at first.
  const values = [...context.values, plainChoice("", t("Not stated"))];
  const ticked = chosen ? [chosen] : context.required === false ? [""] : [];
  return group(
    key,
    show(context.name, form.lang),
    choiceList("radio", key, values, ticked, form.lang, choose),
  );
}

/**
 * The order is kept as priorities, so that nothing moves in the file, and its comments stay in place.
 * @param {Form} form
 * @param {Placement[]} siblings
 * @param {Placement} placement
 * @param {number} step -1 for up, and 1 for down.
 * @param {string} title
 */
function moveButton(form, siblings, placement, step, title) {
  const [from, index] = [siblings.indexOf(placement), form.draft.datachain.elements.indexOf(placement)];
  const move = () => {
    const inOrder = siblings.filter((it) => it !== placement);
    inOrder.splice(from + step, 0, placement);
    inOrder.forEach((it, at) => (it.priority = at));
  };
  const node = button(step < 0 ? "↑" : "↓", () => form.reshape(move, `placed-${index}`));
  node.ariaLabel = node.title = `${step < 0 ? t("Move up") : t("Move down")}: ${title}`;
  node.disabled = !siblings[from + step];
  return node;
}

/**
 * A box for each action that the placement has, and an empty one for each usual kind that it lacks.
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 */
function contactPart(form, placement, key) {
  const labels = contactKinds();
  const given = placement.actions ?? [];
  const lacking = Object.keys(labels).filter((type) => !given.some((it) => it.type === type));
  const empty = lacking.map((type) => ({ type, label: [], target: "" }));
  const actions = [...given, .../** @type {typeof given} */ (empty)];
  const boxes = actions.map((action, at) =>
    lineInput(`${key}-${at}`, labels[action.type] ?? labels.url, action.target, (target) => {
      const isBareAddress = action.type === "url" && /^[^\s:/]+\.[^\s:]+$/.test(target);
      action.target = isBareAddress ? `https://${target}` : target;
      placement.actions = actions.filter((it) => it.target);
      form.edited();
    }),
  );
  return group(
    key,
    t("Where can people ask a question, or object?"),
    h("div", { class: "side-by-side" }, boxes),
  );
}

/**
 * An element's own context, or else its category's.
 * @param {import("../shared/api.js").Vocabulary} vocabulary
 * @param {string} element
 */
export function contextOf({ items, release }, element) {
  const item = items.get(element);
  return item?.context ?? release.categories.find(({ id }) => id === item?.category_id)?.element_context;
}

/**
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 * @param {import("../shared/api.js").Variable} variable
 */
function variablePart(form, placement, key, { id, label, required, options }) {
  const given = () => placement.variables?.find((it) => it.id === id);
  const answer = (/** @type {any[]} */ value) => {
    const entry = given() ?? { id, value };
    entry.value = value;
    const others = placement.variables ?? [];
    placement.variables = (others.includes(entry) ? others : [...others, entry]).filter(
      (it) => it !== entry || value.length,
    );
    form.edited();
  };
  const value = given()?.value ?? [];
  const question = (/** @type {HTMLElement | HTMLElement[]} */ control) => {
    const node = group(key, show(label, form.lang), control);
    if (required) node.querySelector("legend")?.append(h("span", { class: "tag" }, t("Required")));
    return node;
  };
  if (!options?.length) {
    const text = value.filter((entry) => entry.locale);
    return question(textBoxes(key, text, form.draft.languages, answer));
  }
  const usable = options.filter((option) => option.applies_to.includes(placement.element_id));
  const gone = value.filter((it) => typeof it === "string" && !usable.some((option) => option.id === it));
  const choices = [
    ...usable,
    ...gone.map((name) => ({ id: name, name: [{ locale: "en", value: idInWords(name) }], description: [] })),
  ];
  const toggle = (/** @type {string} */ option, /** @type {boolean} */ isOn) =>
    answer([...(given()?.value ?? []).filter((it) => it !== option), ...(isOn ? [option] : [])]);
  return choices.length > 0 && question(choiceList("checkbox", key, choices, value, form.lang, toggle));
}

/**
 * An answer to a question that the release does not ask. Only its author may move or drop it.
 * @param {Form} form
 * @param {Placement} placement
 * @param {string} key
 * @param {import("./drafts.js").Answer} answer
 * @param {import("../shared/api.js").Variable[]} variables
 */
function strayPart(form, placement, key, answer, variables) {
  const isFree = (/** @type {string} */ id) =>
    !placement.variables?.some((it) => it.id === id && it.value.length);
  const moves = variables
    .filter(({ id }) => isFree(id))
    .map(({ id, label }) => {
      const move = () => {
        placement.variables = placement.variables?.filter((it) => it.id !== id);
        answer.id = id;
      };
      return button(t("Move to “{0}”", pick(label, form.lang).value), () => form.reshape(move, "undo"));
    });
  const drop = () => (placement.variables = placement.variables?.filter((it) => it !== answer));
  const words = answer.value.map((it) => h("p", { dir: "auto" }, it.value ?? idInWords(String(it))));
  return group(
    key,
    idInWords(answer.id),
    words,
    h(
      "p",
      { class: "actions" },
      moves,
      button(t("Remove"), () => form.reshape(drop, "undo")),
    ),
  );
}
