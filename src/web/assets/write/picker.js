// Chooses an element of one category, by search or from its icon.

import { address, iconAddress, json, ownVariant } from "../shared/api.js";
import { button, failure, h, icon, placeholderInput } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { pick, show } from "../shared/text.js";

/** @typedef {import("../shared/api.js").Item} Item */

const MOST_SHOWN = 60;

/**
 * A button with an element's icon, title and definition.
 * @param {string} version
 * @param {Item} item
 * @param {string} lang
 * @param {(item: Item) => void} onPick
 */
export function tile(version, item, lang, onPick) {
  const choose = button("", () => onPick(item));
  choose.append(
    icon(iconAddress(version, item.id, ownVariant(item)), 40, "lazy"),
    h(
      "span",
      {},
      h("strong", {}, show(item.title, lang)),
      h("small", { class: "summary" }, show(item.description, lang)),
    ),
  );
  return choose;
}

/**
 * @param {string} version
 * @param {import("../shared/api.js").Category} category
 * @param {string} lang
 * @param {(item: Item) => void} onPick
 */
export function picker(version, category, lang, onPick) {
  const search = placeholderInput(t("Search the elements"), { type: "search", maxlength: 512, dir: "auto" });
  const list = h("div", { class: "tiles" });
  const count = h("p", { class: "quiet", role: "status" });
  const summary = h("summary", { id: `add-${category.id}` }, t("Add: {0}", pick(category.name, lang).value));
  const node = h("details", { class: "picker" }, summary, search, list, count);
  let latest = 0;

  async function load() {
    const turn = ++latest;
    list.ariaBusy = "true";
    const request = {
      category_id: category.id,
      query: search.value.trim(),
      locale: lang,
      fields: "all",
      limit: MOST_SHOWN,
    };
    const reply = await json(address(version, "elements", request)).catch((error) => ({ error }));
    if (turn !== latest) return;
    list.replaceChildren(
      ...(reply.error
        ? [failure(reply.error)]
        : reply.elements.map((/** @type {Item} */ item) => tile(version, item, lang, onPick))),
    );
    count.textContent = reply.error ? "" : t("{0} of {1} shown", reply.elements.length, reply.meta.total);
    list.ariaBusy = "false";
  }

  node.addEventListener("toggle", () => node.open && load());
  search.addEventListener("input", load);
  return node;
}
