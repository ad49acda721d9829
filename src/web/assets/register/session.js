// The key that this browser is signed in with, and the requests that carry it.

import { json } from "../shared/api.js";
import { t } from "../shared/labels.js";

/**
 * @typedef {import("../shared/api.js").Schemas} Schemas
 * @typedef {Schemas["KeyHolder"]} Holder
 * @typedef {Required<Pick<Schemas["GetSettingsReply"], "name" | "locales">> & Schemas["GetSettingsReply"]} Settings
 * @typedef {import("../shared/state.js").Page & {me: Holder, settings: Settings}} StaffPage
 * @typedef {{datachain: import("../write/drafts.js").Datachain, notes?: Record<string, string>}} Content
 * @typedef {Schemas["GetEntryReply"] & Content & {verdict: import("../write/findings.js").Verdict}} Review
 */

// Two registers can share a host, each under its own path.
const STORED_AS = `dtpr-key:${location.pathname}`;
let hasRegister = false;
/** For a browser whose storage is switched off. */
let keyOfThisPage = "";

function storedKey() {
  try {
    return localStorage.getItem(STORED_AS) ?? keyOfThisPage;
  } catch {
    return keyOfThisPage;
  }
}

/** @param {string} key An empty one signs out. */
function storeKey(key) {
  try {
    localStorage.setItem(STORED_AS, key);
  } catch {
    keyOfThisPage = key;
  }
}

/** @param {boolean} isThere Whether this server keeps a register. */
export function offerRegister(isThere) {
  hasRegister = isThere;
}

export function isSignedIn() {
  return Boolean(hasRegister && storedKey());
}

/**
 * The key is tried first, so that a wrong one never takes the place of one that works.
 * @param {string} keyOrLink
 */
export async function signIn(keyOrLink) {
  const key = encodeURIComponent(keyOrLink.split("#key=").at(-1)?.trim() ?? "");
  await call("GET", "me", undefined, { Authorization: `Bearer ${key}` });
  storeKey(key);
}

export function signOut() {
  storeKey("");
  try {
    // Earlier versions of the program kept the matching of each spreadsheet here.
    const ours = Object.keys(localStorage).filter(
      (name) => name === STORED_AS || name.startsWith("dtpr-sheet:"),
    );
    ours.forEach((name) => localStorage.removeItem(name));
  } catch {
    // Storage is switched off.
  }
}

/**
 * Whether another tab has signed out.
 * @param {StorageEvent} event
 */
export function signsOut({ key, newValue }) {
  return key === STORED_AS && !newValue;
}

/**
 * @param {string} method
 * @param {string} path Below `api/register/`.
 * @param {unknown} [body]
 * @param {Record<string, string>} [headers]
 * @param {AbortSignal} [signal]
 */
export async function call(method, path, body, headers, signal) {
  try {
    return await json(`api/register/${path}`, {
      method,
      body: body === undefined ? undefined : JSON.stringify(body),
      headers: { Authorization: `Bearer ${storedKey()}`, "Content-Type": "application/json", ...headers },
      signal,
    });
  } catch (error) {
    // The server's own words about keys are for programmers.
    const status = statusOf(error);
    if (status !== 401 && status !== 403) throw error;
    const message =
      status === 401
        ? t("This key is wrong, or has been removed. Ask a publisher for a new one.")
        : t("Only a publisher can do this.");
    throw Object.assign(new Error(message), { status });
  }
}

/**
 * @param {string} id
 * @param {string} [locale]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Review>}
 */
export function loadEntry(id, locale = "", signal = undefined) {
  return call(
    "GET",
    `entries/${encodeURIComponent(id)}?${new URLSearchParams({ locale })}`,
    undefined,
    {},
    signal,
  );
}

/**
 * @param {import("../write/drafts.js").Datachain} datachain
 * @param {string} [etag] Of the version that it builds on. Without one, its id must be new.
 * @param {AbortSignal} [signal]
 * @returns {Promise<{etag: string, verdict: import("../write/findings.js").Verdict}>}
 */
export function saveDraft(datachain, etag, signal) {
  const path = `drafts/${encodeURIComponent(datachain.id)}`;
  return call("PUT", path, datachain, etag ? { "If-Match": etag } : { "If-None-Match": "*" }, signal);
}

/** @param {{id: string, etag: string}} entry */
export function publishDraft({ id, etag }) {
  return call("POST", `drafts/${encodeURIComponent(id)}/publish`, undefined, { "If-Match": etag });
}

/** @param {unknown} error */
export function statusOf(error) {
  return error instanceof Error && "status" in error ? error.status : 0;
}
