// What changed between two versions.

import { address, json } from "./api.js";
import { CARD_FIELDS, card } from "./card.js";
import { counted, h, notice, withCode } from "./dom.js";
import { changed, go } from "./state.js";
import { pick } from "./text.js";

/** @typedef {Record<string, {old: unknown, new: unknown}>} Fields */
/** @typedef {{id: string, fields: Fields}} Changed */

const MOST_SHOWN = 200;

/**
 * @param {import("./state.js").Page} page
 * @returns {Promise<import("./state.js").View>}
 */
export async function changes({ state, versions, release, lang }) {
  const ids = versions.map(({ id }) => id);
  const kin = ids.filter((id) => id.split("@")[0] === release.id.split("@")[0]);
  const at = kin.indexOf(release.id);
  const from = state.from ?? kin[at - 1] ?? kin[at + 1] ?? release.id;
  const choice = (/** @type {string} */ label, /** @type {string} */ key, /** @type {string} */ chosen) => {
    const select = h("select", { id: `changes-${key}` }, ids.map((id) => h("option", { selected: id === chosen }, id)));
    select.addEventListener("change", () => go(changed({ from, [key]: select.value }), { keepFocus: true }));
    return h("label", {}, label, select);
  };
  const node = h(
    "div",
    {},
    h("h1", {}, "What changed"),
    h("div", { class: "switches" }, choice("From ", "from", from), choice("To ", "version", release.id)),
    from === release.id ? notice("Choose two different versions", ids.length < 2 && "Only one is stored.") : await report(from, release.id, lang),
  );
  return { title: "Changes", node };
}

/**
 * @param {string} from
 * @param {string} to
 * @param {string} lang
 */
async function report(from, to, lang) {
  const diff = await json(address(from, `diff/${encodeURIComponent(to)}`));
  const { elements, categories, symbols } = diff;
  const rows = (/** @type {import("./dom.js").Child[]} */ items) =>
    h("ul", { class: "rows" }, items.slice(0, MOST_SHOWN).map((item) => h("li", {}, item)));
  const named = (/** @type {string} */ verb) => (/** @type {string} */ id) => h("span", {}, `${verb} `, h("code", {}, id));
  const detailed = (/** @type {Changed} */ it) => details(it, lang);
  const categoryRows = [...categories.added.map(named("Added")), ...categories.removed.map(named("Removed")), ...categories.changed.map(detailed)];
  if (Object.keys(diff.datachain_type).length) categoryRows.push(detailed({ id: "datachain type", fields: diff.datachain_type }));
  const renames = diff.renames.map((/** @type {{old: string, new: string}} */ it) =>
    h("span", {}, h("code", {}, it.old), " seems to be ", h("code", {}, it.new), " now"),
  );

  /** @type {[string, number, HTMLElement][]} */
  const parts = [
    ["Can break a disclosure", diff.breaking.length, rows(diff.breaking.map((/** @type {{message: string}} */ it) => withCode(it.message)))],
    ["Added elements", elements.added.length, await cards(to, elements.added, lang)],
    ["Removed elements", elements.removed.length, await cards(from, elements.removed, lang)],
    ["Likely renames", renames.length, rows(renames)],
    ["Changed elements", elements.changed.length, rows(elements.changed.slice(0, MOST_SHOWN).map(detailed))],
    ["Categories", categoryRows.length, rows(categoryRows)],
    ["Redrawn symbols", symbols.changed.length, rows(symbols.changed.map(named("Redrawn")))],
  ];
  parts[0][2].classList.add("warn");
  const sections = parts.filter(([, count]) => count > 0).map(([title, count, content]) =>
    h(
      "section",
      {},
      h("h2", {}, `${title} `, h("span", { class: "count" }, count)),
      content,
      count > MOST_SHOWN && h("p", { class: "quiet" }, `The command dtpr-catalog diff lists ${counted(count - MOST_SHOWN, "other")}.`),
    ),
  );
  return sections.length ? sections : notice("These versions have the same categories and elements");
}

/**
 * @param {string} version
 * @param {string[]} ids
 * @param {string} lang
 */
async function cards(version, ids, lang) {
  const request = { "id[in]": ids.slice(0, MOST_SHOWN).join(), fields: CARD_FIELDS, limit: MOST_SHOWN };
  /** @type {import("./api.js").Item[]} */
  const items = ids.length ? (await json(address(version, "elements", request))).elements : [];
  return h("ul", { class: "cards" }, items.map((item) => card(item, version, lang)));
}

/**
 * @param {Changed} change
 * @param {string} lang
 */
function details({ id, fields }, lang) {
  const rows = Object.entries(fields).map(([name, values]) => {
    let [before, after] = [values.old, values.new].map((value) => readable(value, lang));
    // The change is in another language, then.
    if (before === after) [before, after] = [values.old, values.new].map((value) => readable(value));
    return h("tr", {}, h("th", { scope: "row" }, name), h("td", { dir: "auto" }, before), h("td", { dir: "auto" }, after));
  });
  const head = h("tr", {}, ["Field", "Before", "After"].map((name) => h("th", { scope: "col" }, name)));
  return h(
    "details",
    {},
    h("summary", {}, h("code", {}, id), " ", h("span", { class: "quiet" }, Object.keys(fields).join(", "))),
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
  if (typeof value[0]?.locale === "string" && typeof value[0].value === "string" && lang) return pick(value, lang).value;
  if (Array.isArray(value)) return value.map((item) => readable(item, lang)).join(typeof value[0] === "object" ? "\n\n" : ", ");
  return Object.entries(value).map(([name, item]) => `${name}: ${readable(item, lang)}`).join("\n");
}
