// The elements by category, or the results of a search.

import { address, json } from "../shared/api.js";
import { cardGrid } from "./card.js";
import { counted, h, notice } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { changed } from "../shared/state.js";
import { languageName, show } from "../shared/text.js";

/** @typedef {import("../shared/state.js").Page} Page */
/** @typedef {import("../shared/api.js").Category} Category */

const PAGE = 24;
const PAGE_IN_OVERVIEW = 6;

/**
 * @param {Page} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function browse(page) {
  const { state, release, lang } = page;
  const query = state.q?.trim();
  const counting = { query, locale: lang, facets: "category_id", fields: "id", limit: 1 };
  const { meta } = await json(address(release.id, "elements", counting));
  const counts = new Map(Object.entries(meta.facets.category_id));
  const total = state.category ? Number(counts.get(state.category) ?? 0) : meta.total;
  const filled = release.categories.filter(
    ({ id }) => counts.has(id) && (!state.category || id === state.category),
  );

  let content;
  if (total === 0) content = [nothing(page, meta.total)];
  else if (query) content = [await results(page, query, meta.also_read_as)];
  else
    content = await Promise.all(
      filled.map((it) => section(page, it, state.category ? PAGE : PAGE_IN_OVERVIEW)),
    );

  const heading = h(
    "div",
    { class: query ? "unseen" : "intro" },
    h("h1", {}, show(release.name, lang)),
    h("p", { class: "quiet" }, show(release.description, lang)),
  );
  const node = h(
    "div",
    { class: "browse" },
    categoryList(page, counts, meta.total),
    h("div", {}, heading, content),
  );
  return {
    title: query ? `${query} · ${t("Search")}` : t("Browse"),
    node,
    announcement: counted(total, query ? "result" : "element"),
  };
}

/**
 * @param {Page} page
 * @param {Map<string, any>} counts
 * @param {number} total
 */
function categoryList({ state, release, lang }, counts, total) {
  const entry = (
    /** @type {string} */ id,
    /** @type {Node | string} */ name,
    /** @type {number} */ count,
  ) => {
    const attributes = {
      href: changed({ category: id }),
      "aria-current": id === (state.category ?? "") && "true",
    };
    return h("li", {}, h("a", attributes, h("span", {}, name), " ", h("span", { class: "count" }, count)));
  };
  const listed = release.categories.filter(({ id }) => counts.has(id) || id === state.category);
  const entries = listed.map(({ id, name }) => entry(id, show(name, lang), counts.get(id) ?? 0));
  return h(
    "nav",
    { class: "categories", "aria-label": t("Categories") },
    h("ul", {}, entry("", t("All"), total), entries),
  );
}

/**
 * @param {Page} page
 * @param {Category} category
 * @param {number} limit
 */
async function section(page, category, limit) {
  const { node, total } = await cardGrid(page, { category_id: category.id, limit });
  const required = category.required && h("span", { class: "tag" }, t("Required"));
  return h(
    "section",
    {},
    h("h2", {}, show(category.name, page.lang), " ", h("span", { class: "count" }, total), " ", required),
    h("p", { class: "quiet" }, show(category.description, page.lang, { links: true })),
    node,
  );
}

/**
 * @param {Page} page
 * @param {string} query
 * @param {string[] | undefined} meanings
 */
async function results(page, query, meanings) {
  const { node, total } = await cardGrid(page, { query, category_id: page.state.category, limit: PAGE });
  const heading = h("h2", { dir: "ltr" }, t("{0} for “{1}”", counted(total, "result"), query));
  const alsoRead =
    meanings &&
    h("p", { class: "quiet", dir: "ltr" }, t("Also read as:"), " ", h("bdi", {}, meanings.join(", ")));
  return h("section", {}, heading, alsoRead, node);
}

/**
 * @param {Page} page
 * @param {number} elsewhereCount
 */
function nothing({ state, lang }, elsewhereCount) {
  if (elsewhereCount > 0) {
    const all = h(
      "a",
      { href: changed({ category: "" }) },
      t("See {0} in other categories", counted(elsewhereCount, "element")),
    );
    return notice(t("Nothing in this category"), all);
  }
  if (!state.q?.trim()) return notice(t("This version has no elements"));
  return notice(
    t("Nothing matches “{0}”", state.q),
    t("Try other words, or check the language: the search is in {0}.", languageName(lang)),
    h("a", { href: changed({ q: "" }) }, t("Clear the search")),
  );
}
