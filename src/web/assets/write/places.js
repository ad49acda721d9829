// The form's list of the places where a system is. A list can be pasted from a spreadsheet.

import { button, h } from "../shared/dom.js";
import { group, lineInput } from "./fields.js";
import { t } from "../shared/labels.js";
import { languageName } from "../shared/text.js";

/** @typedef {import("./drafts.js").Place} Place */
/** @typedef {import("./placement.js").Form} Form */

/**
 * A number, with a decimal point or comma. Anything else stays as it was typed, and the server objects to it.
 * @param {string} text
 */
function degrees(text) {
  return /^[-+−]?\d+([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".").replace("−", "-")) : text;
}

/**
 * A name, and perhaps a latitude and a longitude after it. They need decimals, because
 * "Mill Street, 12, 14" is an address. Whatever is not understood stays in the name.
 * @param {string} line
 * @param {string} locale
 * @returns {Place}
 */
export function placeIn(line, locale) {
  const named = (/** @type {string} */ cells) => {
    const value = cells
      .split("\t")
      .map((cell) => cell.trim())
      .filter(Boolean)
      .join(", ");
    return value ? [{ locale, value }] : [];
  };
  const [, name = "", ...numbers] =
    /^(?:(.*?)\s*[\t;,]\s*)?([-+−]?\d+[.,]\d+)(?:\s*[\t;,]\s*| +)([-+−]?\d+[.,]\d+)$/.exec(line.trim()) ?? [];
  const [latitude, longitude] = numbers.map(degrees).map(Number);
  const isOnEarth = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return isOnEarth ? { name: named(name), latitude, longitude } : { name: named(line) };
}

/**
 * @param {Form} form
 * @param {Place[]} places
 * @param {number} at
 */
function placeRow(form, places, at) {
  const [place, key] = [places[at], `places:${at}`];
  const { languages } = form.draft;
  const written = typeof place.name === "string" ? [{ locale: languages[0], value: place.name }] : place.name;
  const name = Array.isArray(written) ? written : [];
  const locales = [...new Set([...name.map(({ locale }) => locale), ...languages])];
  const entries = locales.map(
    (locale) => name.find((entry) => entry.locale === locale) ?? { locale, value: "" },
  );
  const names = entries.map((entry) => {
    const label = t("Name or address") + (entries.length > 1 ? ` (${languageName(entry.locale)})` : "");
    return lineInput(`${key}-name-${entry.locale}`, label, entry.value, (value) => {
      entry.value = value;
      place.name = entries.filter((each) => each.value);
      form.edited();
    });
  });
  const coordinate = (/** @type {"latitude" | "longitude"} */ field, /** @type {string} */ label) =>
    lineInput(`${key}-${field}`, label, place[field], (value) => {
      if (value) place[field] = degrees(value);
      else delete place[field];
      form.edited();
    });
  const remove = button(t("Remove"), () =>
    form.reshape(() => places.splice(places.indexOf(place), 1), "undo"),
  );
  remove.ariaLabel = `${t("Remove")}: ${entries[0].value}`;
  const row = [
    h("div", {}, names),
    coordinate("latitude", t("Latitude")),
    coordinate("longitude", t("Longitude")),
    remove,
  ];
  return group(key, t("Place {0}", at + 1), h("div", { class: "place" }, row));
}

/**
 * The lines in the box are places of the draft from the first letter on, so that none can be lost. The
 * button only turns them into rows.
 * @param {Form} form
 */
export function placesPart(form) {
  const { draft } = form;
  const { datachain, languages } = draft;
  const places = Array.isArray(datachain.places) ? datachain.places : [];
  const placesIn = (/** @type {string} */ text) =>
    text
      .split("\n")
      .filter((line) => line.trim())
      .map((line) => placeIn(line, languages[0]));
  /** @type {Place[]} */
  let inBox = [];
  for (const typed of placesIn(draft.placesToAdd ?? ""))
    inBox.push(
      ...places
        .filter((place) => !inBox.includes(place) && JSON.stringify(place) === JSON.stringify(typed))
        .slice(-1),
    );
  // Something else has changed one of them, such as an undo or a colleague.
  if (inBox.length !== placesIn(draft.placesToAdd ?? "").length) [inBox, draft.placesToAdd] = [[], ""];

  const list = h("textarea", { id: "new-places", rows: 2, dir: "auto", "aria-label": t("Places to add") });
  list.value = draft.placesToAdd ?? "";
  list.addEventListener("input", () => {
    const others = places.filter((place) => !inBox.includes(place));
    [inBox, draft.placesToAdd] = [placesIn(list.value), list.value];
    places.splice(0, places.length, ...others, ...inBox);
    datachain.places = places;
    form.edited();
  });
  const add = () => (inBox.length ? form.reshape(() => (draft.placesToAdd = ""), list.id) : list.focus());
  const help = t(
    "Type or paste one place on each line: its name, and then its latitude and longitude if you know them.",
  );
  return h(
    "section",
    {},
    h("h2", {}, t("Where is it?")),
    places.map(
      (place, at) =>
        place && typeof place === "object" && !inBox.includes(place) && placeRow(form, places, at),
    ),
    group(
      "places",
      t("Places to add"),
      h("small", { class: "quiet" }, help),
      list,
      button(t("Add to the list"), add),
    ),
  );
}
