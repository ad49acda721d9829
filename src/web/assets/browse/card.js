// An element's card, and a grid of them that grows by cursor.

import { address, iconAddress, json, ownVariant } from "../shared/api.js";
import { button, failure, h, icon } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { changed } from "../shared/state.js";
import { show } from "../shared/text.js";

/** @typedef {import("../shared/text.js").Spans} Spans */

export const CARD_FIELDS = "title,description,category_id,icon_variants";

/**
 * @param {import("../shared/api.js").Item} item
 * @param {string} version
 * @param {string} lang
 * @param {object} [extras]
 * @param {{title: Spans, description: Spans}} [extras.matches]
 * @param {import("../shared/api.js").Category} [extras.category]
 * @param {{from: string, to: string}} [extras.comparison] The one that the element's page leads back to.
 */
export function card(item, version, lang, { matches, category, comparison } = {}) {
  const href = changed({ view: "", version, element: item.id, ...comparison });
  return h(
    "li",
    { class: "card" },
    icon(iconAddress(version, item.id, ownVariant(item)), 48, "lazy"),
    h(
      "div",
      {},
      h("h3", {}, h("a", { href }, show(item.title, lang, { spans: matches?.title }))),
      category && h("p", { class: "kicker" }, show(category.name, lang)),
      h(
        "p",
        { class: "summary" },
        show(item.description, lang, { spans: matches?.description, nearMatch: true }),
      ),
    ),
  );
}

/**
 * @param {import("../shared/state.js").Page} page
 * @param {Record<string, string | number | undefined>} parameters
 * @returns {Promise<{node: HTMLElement, total: number}>}
 */
export async function cardGrid({ release, lang }, parameters) {
  const list = h("ul", { class: "cards" });
  const more = h("div", { class: "more" });

  /** @param {string} [cursor] */
  async function load(cursor) {
    const request = {
      ...parameters,
      fields: CARD_FIELDS,
      locale: lang,
      highlight: parameters.query && "true",
      cursor,
    };
    const { elements, meta } = await json(address(release.id, "elements", request));
    for (const item of elements) {
      const category = parameters.category_id
        ? undefined
        : release.categories.find(({ id }) => id === item.category_id);
      list.append(card(item, release.id, lang, { matches: meta.highlights?.[item.id], category }));
    }
    const label = t("Show more ({0} left)", meta.total - list.children.length);
    more.replaceChildren(
      meta.next_cursor ? button(label, (pressed) => loadMore(pressed, meta.next_cursor)) : "",
    );
    return meta.total;
  }

  /**
   * @param {HTMLButtonElement} pressed
   * @param {string} cursor
   */
  async function loadMore(pressed, cursor) {
    const shown = list.children.length;
    pressed.disabled = true;
    try {
      await load(cursor);
      list.children[shown]?.querySelector("a")?.focus({ preventScroll: true });
    } catch (error) {
      pressed.disabled = false;
      more.replaceChildren(failure(error, pressed));
    }
  }

  return { total: await load(), node: h("div", {}, list, more) };
}
