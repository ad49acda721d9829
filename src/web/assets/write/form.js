// The form for one draft, made wholly from its release.

import { about, identificationPart } from "./about.js";
import { address, json, loadItems, postJson } from "../shared/api.js";
import { button, failure, h, notice } from "../shared/dom.js";
import { keep, markChanged, place } from "./drafts.js";
import { factsPart } from "./facts.js";
import { slot } from "./fields.js";
import { keyOf } from "./findings.js";
import { rememberFocus } from "./focus.js";
import { t } from "../shared/labels.js";
import { outcome } from "./outcome.js";
import { picker } from "./picker.js";
import { contextOf, placementPart } from "./placement.js";
import { placesPart } from "./places.js";
import { suggester } from "./suggestions.js";
import { show } from "../shared/text.js";

/** @typedef {import("./placement.js").Form} Form */

/**
 * @param {import("./drafts.js").Draft} draft
 * @param {import("../shared/api.js").Release} release
 * @param {string} lang
 * @param {{keep: typeof keep, outcome: typeof outcome}} home
 *   Where the draft is kept, and what stands beside the form. The default is this browser.
 */
export async function editor(draft, release, lang, home = { keep, outcome }) {
  const [fields, message] = [h("div", { class: "fields" }), h("div", { class: "undo" })];
  const upgrade = (/** @type {string} */ rename) =>
    postJson(address(release.id, "upgrade", { rename, locale: lang }), draft.datachain);

  /** To tell a change of the disclosure from one of the form alone, such as another language. */
  let lastContent = JSON.stringify(draft.datachain);

  // A word that an input method is still putting together would be lost with its box.
  let isComposing = false;
  fields.addEventListener("compositionstart", () => (isComposing = true));
  fields.addEventListener("compositionend", () => (isComposing = false));

  /** @type {Form} */
  const form = {
    draft,
    release,
    lang,
    items: new Map(),
    offers: new Map(),
    shows: (key) =>
      !draft.upgrade || draft.upgrade.asked.some((asked) => asked === key || asked.split(/[.:]/)[0] === key),
    edited() {
      if (JSON.stringify(draft.datachain) !== lastContent) markChanged(draft);
      [draft.isEdited, lastContent] = [true, JSON.stringify(draft.datachain)];
      message.replaceChildren(
        home.keep(draft) ? "" : notice(t("This browser cannot keep the draft. Save it as a file.")),
      );
      dispatchEvent(new Event("drafts-changed"));
      result.refresh();
    },
    async reshape(change, focus) {
      const before = structuredClone({ datachain: draft.datachain, upgrade: draft.upgrade });
      try {
        await change();
        await loadElements();
      } catch (error) {
        return message.replaceChildren(failure(error));
      }
      draw();
      form.edited();
      const undo = button(t("Undo"), () => form.reshape(() => Object.assign(draft, before), "main"));
      undo.id = "undo";
      if (focus === "undo") message.append(undo);
      document.getElementById(focus)?.focus({ preventScroll: focus === "main" });
    },
    replace(datachain, adapt) {
      if (isComposing) return false;
      const restoreFocus = rememberFocus(draft.datachain);
      [draft.datachain, lastContent] = [datachain, JSON.stringify(datachain)];
      datachain.elements ??= [];
      adapt();
      // Undoing would take the colleague's changes back too.
      message.replaceChildren();
      draw();
      restoreFocus(datachain);
      return true;
    },
    rename: (old, successor) =>
      form.reshape(async () => (draft.datachain = (await upgrade(`${old}=${successor}`)).datachain), "undo"),
  };
  const result = home.outcome(form, fields);
  const suggestions = suggester(form, draw);
  const { locales: reviews } = await json(address(release.id, "translations"));

  /** Loads the placed elements, and the choices for those that this release lacks or treats differently. */
  async function loadElements() {
    const { datachain } = draft;
    await loadItems(
      form,
      datachain.elements.map(({ element_id: id }) => id),
    );
    const isStranded = (
      /** @type {import("./drafts.js").Placement} */ { element_id: id, context_type_id: value },
    ) => !form.items.has(id) || (value && !contextOf(form, id));
    /** @type {import("./successors.js").Task[]} */
    const todo = datachain.elements.some(isStranded) ? (await upgrade("")).todo : [];
    const offers = todo.filter(
      ({ code }) => code === "INSTANCE_ELEMENT_UNKNOWN" || code === "CONTEXT_TYPE_UNKNOWN",
    );
    form.offers = new Map(offers.map((task) => [keyOf(task, datachain), task]));
    await loadItems(
      form,
      offers.flatMap(({ choices }) => choices.map(({ id }) => id)),
    );
    if (!draft.upgrade || !datachain.elements.length) return;
    // An answer can raise new questions, as when a successor has a context. Whatever gets a remark must be shown.
    const { errors = [], warnings = [] } = await postJson(address(release.id, "validate"), datachain);
    draft.upgrade.asked = [
      ...new Set([
        ...draft.upgrade.asked,
        ...[...errors, ...warnings].map((finding) => keyOf(finding, datachain)),
      ]),
    ];
  }

  function draw() {
    const lost = placements(form, undefined);
    fields.replaceChildren(
      draft.upgrade ? "" : about(form, reviews),
      draft.upgrade ? "" : identificationPart(form),
      draft.upgrade ? "" : suggestions.node,
      lost.length ? h("section", {}, h("h2", {}, t("Not in this version")), lost) : "",
      ...release.categories.map((category) => categoryPart(form, category, suggestions)),
      draft.upgrade ? "" : placesPart(form),
      draft.upgrade ? "" : factsPart(form),
    );
  }

  await loadElements();
  draw();
  result.refresh();
  return h("div", { class: "write" }, h("div", {}, fields, message), result.node);
}

/**
 * @param {Form} form
 * @param {string | undefined} category
 */
function placements(form, category) {
  const { elements } = form.draft.datachain;
  const inOrder = elements.filter((it) => form.items.get(it.element_id)?.category_id === category);
  inOrder.sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0));
  const shown = inOrder.filter((it) => form.shows(String(elements.indexOf(it))));
  return shown.map((it) =>
    placementPart(form, it, elements.indexOf(it), category && !form.draft.upgrade ? inOrder : []),
  );
}

/**
 * @param {Form} form
 * @param {import("../shared/api.js").Category} category
 * @param {ReturnType<typeof suggester>} suggestions
 */
function categoryPart(form, category, suggestions) {
  const { draft, release, lang } = form;
  const [placed, isAsked] = [placements(form, category.id), form.shows(`category:${category.id}`)];
  if (!isAsked && !placed.length) return "";
  const add = (/** @type {import("../shared/api.js").Item} */ item) => {
    const index = draft.datachain.elements.length;
    form.items.set(item.id, item);
    draft.upgrade?.asked.push(
      `${index}.context`,
      `${index}`,
      ...category.element_variables.map(({ id }) => `${index}:${id}`),
    );
    form.reshape(() => place(draft, item, category), `placed-${index}`);
  };
  return h(
    "section",
    {},
    h(
      "p",
      { class: "kicker" },
      show(category.name, lang),
      " ",
      category.required && h("span", { class: "tag" }, t("Required")),
    ),
    h("h2", {}, show(category.prompt.length ? category.prompt : category.description, lang)),
    placed,
    slot(`category:${category.id}`),
    suggestions.under(category.id, add),
    isAsked && picker(release.id, category, lang, add),
  );
}
