// What changed between two versions.

import { address, iconAddress, json, loadRelease } from "../shared/api.js";
import { CARD_FIELDS, card } from "./card.js";
import { h, icon, notice, withCode } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { changed, go } from "../shared/state.js";
import { pick } from "../shared/text.js";

/** @typedef {import("../shared/api.js").Item} Item */
/** @typedef {import("../shared/api.js").Schemas} Schemas */
/** @typedef {Schemas["Changed"]} Changed */

const MOST_SHOWN = 200;
const INHERITED = ["variables", "shape", "icon_variants"];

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
  const changedElements = elements.changed
    .map(withOwnFields)
    .filter(({ fields }) => Object.keys(fields).length);
  const changedIds = changedElements.map(({ id }) => id);
  const [added, removed, kept, redrawn, ...releases] = await Promise.all([
    items(to, "id", elements.added),
    items(from, "id", elements.removed),
    items(to, "id", changedIds),
    items(to, "symbol_id", symbols.changed),
    loadRelease(from),
    loadRelease(to),
  ]);
  const titles = new Map(
    [...removed, ...added, ...kept].map((item) => [item.id, pick(item.title, lang).value]),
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
      shown.map((item) => card(item, version, lang)),
    );
  const categoryRows = [
    ...categories.added.map((id) => t("New: {0}", names.get(id) ?? id)),
    ...categories.removed.map((id) => t("Removed: {0}", names.get(id) ?? id)),
    ...categories.changed.map(({ id, fields }) => details(names.get(id) ?? id, fields, lang)),
  ];
  if (Object.keys(diff.datachain_type).length)
    categoryRows.push(details(t("The vocabulary as a whole"), diff.datachain_type, lang));
  const renames = diff.renames.map((rename) =>
    h("span", {}, withIcon(from, rename.old), ` ${t("seems to have become")} `, withIcon(to, rename.new)),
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
    [t("Likely renames"), renames.length, rows(renames)],
    [
      t("Changed elements"),
      changedElements.length,
      rows(
        changedElements.slice(0, MOST_SHOWN).map(({ id, fields }) => details(withIcon(to, id), fields, lang)),
      ),
    ],
    [t("Categories"), categoryRows.length, rows(categoryRows)],
    [t("Redrawn icons"), redrawn.length, cards(to, redrawn)],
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
 * What an element only inherits is told once, with its category.
 * @param {Changed} change
 * @returns {Changed}
 */
function withOwnFields({ id, fields }) {
  return {
    id,
    fields: Object.fromEntries(Object.entries(fields).filter(([name]) => !INHERITED.includes(name))),
  };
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
 * @param {Node | string} heading
 * @param {Changed["fields"]} fields
 * @param {string} lang
 */
function details(heading, fields, lang) {
  const inWords = (/** @type {string} */ field) => t(field.replaceAll("_", " "));
  const rows = Object.entries(fields).map(([name, values]) => {
    let [before, after] = [values.old, values.new].map((value) => readable(value, lang));
    // The change is in another language, then.
    if (before === after) [before, after] = [values.old, values.new].map((value) => readable(value));
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, inWords(name)),
      h("td", { dir: "auto" }, before),
      h("td", { dir: "auto" }, after),
    );
  });
  const head = h(
    "tr",
    {},
    [t("Field"), t("Before"), t("After")].map((name) => h("th", { scope: "col" }, name)),
  );
  return h(
    "details",
    {},
    h(
      "summary",
      {},
      heading,
      " ",
      h("span", { class: "quiet" }, Object.keys(fields).map(inWords).join(", ")),
    ),
    h("table", {}, h("thead", {}, head), h("tbody", {}, rows)),
  );
}

/**
 * @param {any} value
 * @param {string} [lang] Without it, every translation is shown.
 * @returns {string}
 */
function readable(value, lang) {
  if (value === null || value?.length === 0) return "—";
  if (typeof value !== "object") return String(value);
  if (typeof value[0]?.locale === "string" && typeof value[0].value === "string" && lang)
    return pick(value, lang).value;
  if (Array.isArray(value))
    return value.map((item) => readable(item, lang)).join(typeof value[0] === "object" ? "\n\n" : ", ");
  return Object.entries(value)
    .map(([name, item]) => `${name}: ${readable(item, lang)}`)
    .join("\n");
}
