// One element: its text, icon variants, variables, sources and API address.

import { address, iconAddress, json, ownVariant } from "../shared/api.js";
import { button, codeBlock, h, icon } from "../shared/dom.js";
import { draftFor, keep, place } from "../write/drafts.js";
import { t } from "../shared/labels.js";
import { isSignedIn } from "../register/session.js";
import { changed, elsewhere, go } from "../shared/state.js";
import { outLink, pick, show } from "../shared/text.js";

/** @typedef {import("../shared/api.js").Item} Item */

/**
 * @param {import("../shared/state.js").Page} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function element({ state, release, lang }) {
  const path = address(release.id, `elements/${encodeURIComponent(state.element ?? "")}`);
  /** @type {Item} */
  const item = (await json(path)).element;
  const category = release.categories.find(({ id }) => id === item.category_id);
  const prose = (/** @type {import("../shared/api.js").Text} */ text) => show(text, lang, { links: true });
  const examples = item.examples.map((it) =>
    h("li", {}, h("strong", {}, prose(it.scenario)), h("p", {}, prose(it.narrative))),
  );
  const sources = item.sources.map(({ title, url, citation }) =>
    h("li", { dir: "auto" }, outLink(url, [title]), citation && h("p", { class: "quiet" }, citation)),
  );

  const addToDraft = () => {
    const draft = draftFor(release.id, lang);
    place(draft, item, category);
    keep(draft);
    go(elsewhere({ view: "write" }));
  };

  const comparison = state.to ? { view: "changes", version: state.to, to: "" } : {};
  const node = h(
    "article",
    { class: "narrow" },
    h("p", {}, h("a", { href: changed({ ...comparison, element: "" }) }, t("Back to the list"))),
    h(
      "div",
      { class: "hero" },
      icon(iconAddress(release.id, item.id, ownVariant(item)), 96),
      h(
        "div",
        {},
        category &&
          h("a", { class: "kicker", href: elsewhere({ category: category.id }) }, show(category.name, lang)),
        h("h1", {}, show(item.title, lang)),
        h("code", {}, item.id),
      ),
    ),
    h("p", { class: "lead" }, prose(item.description)),
    !isSignedIn() && h("p", {}, button(t("Add to my disclosure"), addToDraft, "primary")),
    part(
      t("Guidance for authors"),
      item.authoring_guidance.length > 0 && h("p", {}, prose(item.authoring_guidance)),
    ),
    part(t("Examples"), examples.length > 0 && h("ul", {}, examples)),
    part(t("Icons to download"), variants(item, item.context ?? category?.element_context, release.id, lang)),
    part(
      t("Variables"),
      item.variables.length > 0 &&
        h(
          "ul",
          { class: "rows" },
          item.variables.map((it) => variable(it, item.id, lang)),
        ),
    ),
    part(t("Sources"), sources.length > 0 && h("ul", {}, sources)),
    part(t("From the API"), command(`curl '${new URL(path, document.baseURI)}'`)),
  );
  return { title: pick(item.title, lang).value, node };
}

/**
 * @param {string} title
 * @param {Node | false} content
 */
function part(title, content) {
  return content && h("section", {}, h("h2", {}, title), content);
}

/**
 * @param {Item} item
 * @param {import("../shared/api.js").Context | undefined} context
 * @param {string} version
 * @param {string} lang
 */
function variants(item, context, version, lang) {
  const tiles = item.icon_variants.map((variant) => {
    const href = iconAddress(version, item.id, variant);
    const value = context?.values.find(({ id }) => id === variant.replace(/\.dark$/, ""));
    const name = value
      ? [show(value.name, lang), variant.endsWith(".dark") && `, ${t("dark")}`]
      : [variant === "dark" ? t("Dark") : t("Default")];
    const picture = h("img", { src: href, alt: "", width: 72, height: 72 });
    return h("li", {}, h("a", { href, download: `${item.id}.${variant}.svg` }, picture, h("span", {}, name)));
  });
  return h("ul", { class: "variants" }, tiles);
}

/**
 * @param {import("../shared/api.js").Variable} variable
 * @param {string} elementId
 * @param {string} lang
 */
function variable({ id, label, required, options }, elementId, lang) {
  const usable = options?.filter((option) => option.applies_to.includes(elementId)) ?? [];
  return h(
    "li",
    {},
    h("strong", {}, show(label, lang)),
    " ",
    h("code", {}, id),
    " ",
    h(
      "span",
      { class: "tag" },
      required ? t("Required") : t("Optional"),
      " ",
      options ? t("choice") : t("text"),
    ),
    usable.length > 0 &&
      h(
        "ul",
        {},
        usable.map((it) => h("li", {}, show(it.name, lang), " ", h("code", {}, it.id))),
      ),
  );
}

/** @param {string} text */
function command(text) {
  const block = codeBlock(text);
  const copy = button(t("Copy"), async (pressed) => {
    getSelection()?.selectAllChildren(block);
    // The clipboard is closed to pages served over plain HTTP, where the selection must do.
    const copied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    pressed.textContent = copied ? t("Copied") : t("Selected");
  });
  return h("div", { class: "command" }, block, copy);
}
