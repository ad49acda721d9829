// The disclosures that were selected in the list, for the views that work on many at once.

import { forEachDraft, lacksIn } from "./batch.js";
import { addressOf } from "./parts.js";
import { call } from "./session.js";
import { go } from "../shared/state.js";

/** @typedef {import("./session.js").Review & import("./batch.js").Entry} Selected */

const STORED_AS = `dtpr-selection:${location.pathname}`;
/** For a browser whose storage is switched off. @type {string[]} */
let ofThisPage = [];

/** @param {string[]} ids */
function store(ids) {
  ofThisPage = ids;
  try {
    if (ids.length) sessionStorage.setItem(STORED_AS, JSON.stringify(ids));
    else sessionStorage.removeItem(STORED_AS);
  } catch {
    // It then lasts until the page is reloaded.
  }
}

export function forgetSelection() {
  store([]);
}

/**
 * @param {"many" | "signs"} page
 * @param {Iterable<string>} ids
 */
export function openSelection(page, ids) {
  store([...ids]);
  go(addressOf(page));
}

/**
 * @param {string} id
 * @param {string} lang
 * @returns {Promise<Selected>}
 */
export async function loadSelected(id, lang) {
  const entry = await call(
    "GET",
    `entries/${encodeURIComponent(id)}?brief=true&locale=${encodeURIComponent(lang)}`,
  );
  return { ...entry, lacks: lacksIn(entry.verdict), revision: entry.revisions.length };
}

/**
 * Without those that have been deleted since.
 * @param {string} lang
 */
export async function loadSelection(lang) {
  /** @type {string[]} */
  let ids = ofThisPage;
  try {
    ids = JSON.parse(sessionStorage.getItem(STORED_AS) ?? "null") ?? ofThisPage;
  } catch {
    // Storage is switched off.
  }
  /** @type {Selected[]} */
  const entries = [];
  const { left, failure } = await forEachDraft(ids, async (id) => entries.push(await loadSelected(id, lang)));
  if (left.length) throw failure;
  return entries;
}
