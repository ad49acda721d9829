// What changed between two versions.

import { address, iconAddress, json, loadRelease } from "../shared/api.js";
import { CARD_FIELDS, card } from "./card.js";
import { aroundChange, differences } from "./differences.js";
import { h, icon, notice, withCode } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { changed, go } from "../shared/state.js";
import { languageName, pick } from "../shared/text.js";

/** @typedef {import("../shared/api.js").Item} Item */
/** @typedef {import("../shared/api.js").Schemas} Schemas */
/** @typedef {Schemas["Changed"]} Changed */

const MOST_SHOWN = 200;
const INHERITED = ["variables", "shape", "icon_variants"];
/** @type {Record<Schemas["SuccessorBasis"], () => string>} */
const SUCCESSOR_BASES = {
  stewards: () => t("is replaced by DTPR’s stewards with"),
  model: () => t("may be replaced, as a model suggests, with"),
  likeness: () => t("seems to have become"),
  search: () => t("shares some words with"),
  spelling: () => t("is spelt like"),
};

/**
 * @param {import("../shared/state.js").Page} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function changes({ state, versions, release, lang }) {
  const ids = versions.map(({ id }) => id);
  const kin = ids.filter((id) => id.split("@")[0] === release.id.split("@")[0]);
  const at = kin.indexOf(release.id);
  const from = state.from ?? kin[at - 1] ?? kin[at + 1] ?? release.id;
  const choice = (/** @type {string} */ label, /** @type {string} */ key, /** @type {string} */ chosen) => {
    const select = h(
      "select",
      { id: `changes-${key}` },
      ids.map((id) => h("option", { selected: id === chosen }, id)),
    );
    select.addEventListener("change", () => go(changed({ from, [key]: select.value }), { keepFocus: true }));
    return h("label", {}, label, select);
  };
  const node = h(
    "div",
    {},
    h("h1", {}, t("What changed")),
    h("div", { class: "switches" }, choice(t("From"), "from", from), choice(t("To"), "version", release.id)),
    from === release.id
      ? notice(t("Choose two different versions"), ids.length < 2 && t("Only one is stored."))
      : await report(from, release.id, lang),
  );
  return { title: t("Changes"), node };
}

/**
 * @param {string} from
 * @param {string} to
 * @param {string} lang
 */
async function report(from, to, lang) {
  /** @type {Schemas["DiffReply"]} */
  const diff = await json(address(from, `diff/${encodeURIComponent(to)}`));
  const { elements, categories, symbols } = diff;
  const changedElements = ownChangesFirst(elements.changed);
  const successors = Object.entries(diff.successors);
  const successorIds = [...new Set(successors.flatMap(([, found]) => found.new))];
  const changedIds = changedElements.map(({ id }) => id);
  const [added, removed, kept, succeeding, redrawn, ...releases] = await Promise.all([
    items(to, "id", elements.added),
    items(from, "id", elements.removed),
    items(to, "id", changedIds),
    items(to, "id", successorIds),
    items(to, "symbol_id", symbols.changed),
    loadRelease(from),
    loadRelease(to),
  ]);
  const titles = new Map(
    [...removed, ...added, ...kept, ...succeeding].map((item) => [item.id, pick(item.title, lang).value]),
  );
  const names = new Map(
    releases.flatMap((release) => release.categories).map(({ id, name }) => [id, pick(name, lang).value]),
  );
  const inWords = (/** @type {string} */ message) =>
    withCode(
      message.replace(/`([^`]+)`/g, (code, id) =>
        names.has(id) || titles.has(id) ? `“${names.get(id) ?? titles.get(id)}”` : code,
      ),
    );
  const withIcon = (/** @type {string} */ version, /** @type {string} */ id) =>
    h("span", { class: "named" }, icon(iconAddress(version, id), 32, "lazy"), titles.get(id) ?? id);
  const rows = (/** @type {import("../shared/dom.js").Child[]} */ lines) =>
    h(
      "ul",
      { class: "rows" },
      lines.slice(0, MOST_SHOWN).map((line) => h("li", {}, line)),
    );
  const cards = (/** @type {string} */ version, /** @type {Item[]} */ shown) =>
    h(
      "ul",
      { class: "cards" },
      shown.map((item) => card(item, version, lang, { comparison: { from, to } })),
    );
  const categoryRows = [
    ...categories.added.map((id) => t("New: {0}", names.get(id) ?? id)),
    ...categories.removed.map((id) => t("Removed: {0}", names.get(id) ?? id)),
    ...categories.changed.map(({ id, fields }) => details(names.get(id) ?? id, fields)),
  ];
  const whole = [
    Object.keys(diff.datachain_type).length > 0 && details(t("Its name and structure"), diff.datachain_type),
    Object.keys(diff.manifest).length > 0 && details(t("Its manifest"), diff.manifest),
    categories.reordered && t("The categories are in another order."),
    elements.reordered && t("The elements are in another order."),
    symbols.added.length > 0 && t("New symbols: {0}", symbols.added.join(", ")),
    symbols.removed.length > 0 && t("Removed symbols: {0}", symbols.removed.join(", ")),
  ].filter(Boolean);
  const successorRows = successors.map(([id, found]) =>
    h(
      "div",
      { class: "actions" },
      withIcon(from, id),
      h(
        "span",
        { class: "quiet" },
        found.new.length ? SUCCESSOR_BASES[found.basis]() : t("has no known successor"),
      ),
      found.new.map((successor) => withIcon(to, successor)),
    ),
  );

  /** @type {[string, number, HTMLElement][]} */
  const parts = [
    [
      t("Can break a disclosure"),
      diff.breaking.length,
      rows(diff.breaking.map(({ message }) => inWords(message))),
    ],
    [t("Added elements"), elements.added.length, cards(to, added)],
    [t("Removed elements"), elements.removed.length, cards(from, removed)],
    [t("Successors"), successorRows.length, rows(successorRows)],
    [
      t("Changed elements"),
      changedElements.length,
      rows(changedElements.slice(0, MOST_SHOWN).map(({ id, fields }) => details(withIcon(to, id), fields))),
    ],
    [t("Categories"), categoryRows.length, rows(categoryRows)],
    [t("Redrawn icons"), redrawn.length, cards(to, redrawn)],
    [t("The vocabulary as a whole"), whole.length, rows(whole)],
  ];
  parts[0][2].classList.add("warn");
  const sections = parts
    .filter(([, count]) => count > 0)
    .map(([title, count, content]) =>
      h(
        "section",
        {},
        h("h2", {}, `${title} `, h("span", { class: "count" }, count)),
        content,
        count > MOST_SHOWN &&
          h("p", { class: "quiet" }, t("The command dtpr-catalog diff lists {0} more.", count - MOST_SHOWN)),
      ),
    );
  return sections.length ? sections : notice(t("These versions have the same categories and elements"));
}

/**
 * Elements whose own words changed come first, since one change to a category can reach hundreds.
 * @param {Changed[]} elements
 */
function ownChangesFirst(elements) {
  const mayBeInherited = (/** @type {Changed} */ { fields }) =>
    Number(Object.keys(fields).every((name) => INHERITED.includes(name)));
  return elements.toSorted((one, other) => mayBeInherited(one) - mayBeInherited(other));
}

/**
 * @param {string} version
 * @param {string} field
 * @param {string[]} values
 * @returns {Promise<Item[]>}
 */
async function items(version, field, values) {
  const request = {
    [`${field}[in]`]: values.slice(0, MOST_SHOWN).join(),
    fields: CARD_FIELDS,
    limit: MOST_SHOWN,
  };
  return values.length ? (await json(address(version, "elements", request))).elements : [];
}

/**
 * A record's changed fields. The table is made when it is first opened, as there can be hundreds.
 * @param {Node | string} heading
 * @param {Changed["fields"]} fields
 */
function details(heading, fields) {
  const names = Object.keys(fields).map(fieldName).join(", ");
  const node = h("details", {}, h("summary", {}, heading, " ", h("span", { class: "quiet" }, names)));
  const fill = () => {
    const head = [t("Field"), t("Before"), t("After")].map((name) => h("th", { scope: "col" }, name));
    const rows = Object.entries(fields).flatMap(([name, change]) =>
      differences([name], change.old, change.new).map(differenceRow),
    );
    node.append(h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows)));
  };
  node.addEventListener("toggle", fill, { once: true });
  return node;
}

/** @param {string} field */
function fieldName(field) {
  return t(field.replaceAll("_", " "));
}

/** @param {import("./differences.js").Difference} difference */
function differenceRow({ path, locale, before, after }) {
  const cell = (/** @type {string} */ text, /** @type {string} */ other) => {
    const [start, changedWords, end] = aroundChange(text, other);
    const marked = [start, changedWords && h("mark", {}, changedWords), end];
    return h("td", { dir: "auto", lang: locale }, text ? marked : "—");
  };
  const name = path.map(fieldName).join(" › ") + (locale ? ` (${languageName(locale)})` : "");
  return h("tr", {}, h("th", { scope: "row" }, name), cell(before, after), cell(after, before));
}
