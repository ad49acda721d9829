// The form for one draft, made wholly from its release.

import { address, json } from "./api.js";
import { button, failure, h, notice } from "./dom.js";
import { keep, languagesIn, place } from "./drafts.js";
import { group, slot, textBoxes } from "./fields.js";
import { t } from "./labels.js";
import { outcome } from "./outcome.js";
import { picker } from "./picker.js";
import { placementPart } from "./placement.js";
import { languageName, show } from "./text.js";

/** @typedef {import("./placement.js").Form} Form */

const IDS_IN_ONE_REQUEST = 50;

/**
 * @param {import("./drafts.js").Draft} draft
 * @param {import("./api.js").Release} release
 * @param {string} lang
 */
export async function editor(draft, release, lang) {
  const [fields, message] = [h("div", { class: "fields" }), h("div", { class: "undo" })];
  const upgrade = (/** @type {string} */ rename) =>
    json(address(release.id, "upgrade", { rename, locale: lang }), { method: "POST", body: JSON.stringify(draft.datachain) });

  /** @type {Form} */
  const form = {
    draft,
    release,
    lang,
    items: new Map(),
    successors: new Map(),
    shows: (key) => !draft.upgrade || draft.upgrade.asked.some((asked) => asked === key || asked.split(/[.:]/)[0] === key),
    edited() {
      draft.isEdited = true;
      message.replaceChildren(keep(draft) ? "" : notice(t("This browser cannot keep the draft. Save it as a file.")));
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
    rename: (old, successor) => form.reshape(async () => (draft.datachain = (await upgrade(`${old}=${successor}`)).datachain), "undo"),
  };
  const result = outcome(form, fields);

  async function loadElements() {
    const placed = draft.datachain.elements.map(({ element_id: id }) => id);
    const unknown = [...new Set(placed)].filter((id) => !form.items.has(id));
    for (let at = 0; at < unknown.length; at += IDS_IN_ONE_REQUEST) {
      const request = { "id[in]": unknown.slice(at, at + IDS_IN_ONE_REQUEST).join(), fields: "all", limit: IDS_IN_ONE_REQUEST };
      for (const item of (await json(address(release.id, "elements", request))).elements) form.items.set(item.id, item);
    }
    if (placed.every((id) => form.items.has(id))) return;
    for (const { code, path, choices } of (await upgrade("")).todo) {
      if (code === "INSTANCE_ELEMENT_UNKNOWN") form.successors.set(placed[path.match(/\d+/)[0]], choices);
    }
  }

  function draw() {
    const lost = placements(form, undefined);
    fields.replaceChildren(
      draft.upgrade ? "" : about(form),
      lost.length ? h("section", {}, h("h2", {}, t("Not in this version")), lost) : "",
      ...release.categories.map((category) => categoryPart(form, category)),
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
  return form.draft.datachain.elements.flatMap((placement, index) => {
    const isHere = form.items.get(placement.element_id)?.category_id === category;
    return isHere && form.shows(String(index)) ? [placementPart(form, placement, index)] : [];
  });
}

/**
 * @param {Form} form
 * @param {import("./api.js").Category} category
 */
function categoryPart(form, category) {
  const { draft, release, lang } = form;
  const [placed, isAsked] = [placements(form, category.id), form.shows(`category:${category.id}`)];
  if (!isAsked && !placed.length) return "";
  const add = (/** @type {import("./api.js").Item} */ item) => {
    const index = draft.datachain.elements.length;
    form.items.set(item.id, item);
    draft.upgrade?.asked.push(`${index}.context`, `${index}`, ...category.element_variables.map(({ id }) => `${index}:${id}`));
    form.reshape(() => place(draft, item, category), `placed-${index}`);
  };
  return h(
    "section",
    {},
    h("p", { class: "kicker" }, show(category.name, lang), " ", category.required && h("span", { class: "tag" }, t("Required"))),
    h("h2", {}, show(category.prompt.length ? category.prompt : category.description, lang)),
    placed,
    slot(`category:${category.id}`),
    isAsked && picker(release.id, category, lang, add),
  );
}

/** @param {Form} form */
function about(form) {
  const { draft } = form;
  const { datachain } = draft;
  const id = h("input", { id: "disclosure-id", value: datachain.id, dir: "ltr", "aria-label": t("Short name, for its file and address") });
  id.addEventListener("input", () => {
    [datachain.id, draft.hasOwnId] = [id.value, true];
    form.edited();
  });
  const text = (/** @type {"title" | "description"} */ key) =>
    textBoxes(key, datachain[key] ?? [], draft.languages, (entries) => {
      datachain[key] = entries;
      const words = datachain.title?.[0]?.value.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().match(/[a-z0-9]+/g);
      if (words && !draft.hasOwnId) datachain.id = id.value = words.slice(0, 8).join("-");
      form.edited();
    });
  return h(
    "section",
    {},
    h("h2", {}, t("About the system")),
    languages(form),
    group("title", t("What is it called?"), false, text("title")),
    group("description", t("What does it do, in a sentence or two?"), false, text("description")),
    group("id", t("Short name, for its file and address"), false, id),
  );
}

/** @param {Form} form */
function languages(form) {
  const { draft, release } = form;
  const choose = (/** @type {string} */ locale, /** @type {boolean} */ isOn) => {
    // Text that is hidden would still be published.
    const stays = isOn || languagesIn(draft.datachain).includes(locale) || draft.languages.length === 1;
    const chosen = stays ? [...new Set([...draft.languages, locale])] : draft.languages.filter((it) => it !== locale);
    form.reshape(() => (draft.languages = chosen), `language-${locale}`);
  };
  const boxes = [...new Set([...release.locales, ...draft.languages])].map((locale) => {
    const input = h("input", { type: "checkbox", id: `language-${locale}`, checked: draft.languages.includes(locale) });
    input.addEventListener("change", () => choose(locale, input.checked));
    return h("label", { class: "choice" }, input, languageName(locale));
  });
  const other = h("input", { size: 14, dir: "ltr", pattern: "[a-z]{2,3}(-[A-Za-z0-9]{2,8})*", "aria-label": t("Another, such as ar"), placeholder: t("Another, such as ar") });
  other.addEventListener("change", () => other.value && other.reportValidity() && choose(other.value, true));
  const help = h("small", { class: "quiet" }, t("A language stays while it has text. The first two go on the sign."));
  return group("languages", t("Which languages will you write in?"), false, h("div", { class: "actions" }, boxes, other), help);
}
