// The key that this browser is signed in with, and the requests that carry it.

import { json } from "../shared/api.js";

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
}

/**
 * @param {string} method
 * @param {string} path Below `api/register/`.
 * @param {unknown} [body]
 * @param {Record<string, string>} [headers]
 */
export function call(method, path, body, headers) {
  return json(`api/register/${path}`, {
    method,
    body: body === undefined ? undefined : JSON.stringify(body),
    headers: { Authorization: `Bearer ${storedKey()}`, "Content-Type": "application/json", ...headers },
  });
}

/**
 * @param {string} id
 * @returns {Promise<Review>}
 */
export function loadEntry(id, locale = "") {
  return call("GET", `entries/${encodeURIComponent(id)}?${new URLSearchParams({ locale })}`);
}

/**
 * @param {import("../write/drafts.js").Datachain} datachain
 * @param {string} [etag] Of the version that it builds on. Without one, its id must be new.
 * @returns {Promise<{etag: string, verdict: import("../write/findings.js").Verdict}>}
 */
export function saveDraft(datachain, etag) {
  const path = `drafts/${encodeURIComponent(datachain.id)}`;
  return call("PUT", path, datachain, etag ? { "If-Match": etag } : { "If-None-Match": "*" });
}

/** @param {{id: string, etag: string}} entry */
export function publishDraft({ id, etag }) {
  return call("POST", `drafts/${encodeURIComponent(id)}/publish`, undefined, { "If-Match": etag });
}

/** @param {unknown} error */
export function statusOf(error) {
  return error instanceof Error && "status" in error ? error.status : 0;
}
