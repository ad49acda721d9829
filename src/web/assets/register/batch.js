// Changes to many drafts that can be undone, and what is loaded for them.

import { loadItems, loadRelease } from "../shared/api.js";
import { call, loadEntry, publishDraft, saveDraft, statusOf } from "./session.js";

/**
 * @typedef {import("../write/drafts.js").Datachain} Datachain
 * @typedef {Pick<import("./list.js").Entry, "id" | "has_draft" | "lacks" | "revision">} Listed
 * @typedef {Listed & import("./session.js").Content & {etag: string}} Entry With its draft, or else its latest revision.
 */

/**
 * @template [T=Entry]
 * @typedef {object} Tally
 * @property {T[]} done
 * @property {T[]} refused A colleague has changed them meanwhile.
 * @property {T[]} notReady They cannot be published any more, as when the register's contact has gone.
 * @property {T[]} left Not done, because of `failure`.
 * @property {unknown} [failure]
 */

/** @param {import("../shared/state.js").Page} page */
export async function loadDrafts(page) {
  /** @type {Entry[]} */
  const entries = [];
  let cursor = "";
  do {
    const { drafts, meta } = await call("GET", `drafts?whole=true&limit=200&cursor=${cursor}`);
    entries.push(...drafts);
    cursor = meta.next_cursor;
  } while (cursor);
  return { entries, vocabularies: await vocabulariesOf(entries, page) };
}

/**
 * By version, with the elements that these have placed.
 * @param {Entry[]} entries
 * @param {import("../shared/state.js").Page} page
 */
export async function vocabulariesOf(entries, { versions, lang }) {
  /** @type {Map<string, import("../shared/api.js").Vocabulary>} */
  const vocabularies = new Map();
  for (const { id } of versions) {
    const own = entries.map((it) => it.datachain).filter((it) => it.schema_version === id);
    if (!own.length) continue;
    const vocabulary = { release: await loadRelease(id), items: new Map(), lang };
    const placed = own.flatMap(({ elements }) => (Array.isArray(elements) ? elements : []));
    await loadItems(
      vocabulary,
      placed.map((it) => it?.element_id).filter((it) => /^[\w-]{1,100}$/.test(it)),
    );
    vocabularies.set(id, vocabulary);
  }
  return vocabularies;
}

/**
 * One that a colleague has changed is left as it is, and does not stop the others. Any other failure does.
 * @template T
 * @param {T[]} all
 * @param {(one: T) => Promise<unknown>} run
 */
export async function forEachDraft(all, run) {
  /** @type {Tally<T>} */
  const tally = { done: [], refused: [], notReady: [], left: [] };
  for (const [at, one] of all.entries()) {
    try {
      await run(one);
      tally.done.push(one);
    } catch (failure) {
      const status = statusOf(failure);
      if (status === 404 || status === 412) tally.refused.push(one);
      else if (status === 422) tally.notReady.push(one);
      else return { ...tally, left: all.slice(at), failure };
    }
  }
  return tally;
}

/** @param {import("../write/findings.js").Verdict} verdict */
export function lacksIn({ errors = [], checklist = [] }) {
  return [...errors, ...checklist];
}

/**
 * Takes a draft as the server has it now.
 * @param {Pick<Entry, "datachain" | "etag" | "lacks">} entry
 * @param {Pick<import("./session.js").Review, "datachain" | "etag" | "verdict">} stored
 */
export function takeStored(entry, { datachain, etag, verdict }) {
  Object.assign(entry, { datachain, etag, lacks: lacksIn(verdict) });
}

/**
 * A request whose answer was lost may have been carried out, now or at an earlier try. That is neither
 * a failure nor a colleague's doing.
 * @param {string} id
 * @param {unknown} error
 * @param {(stored: import("./session.js").Review) => boolean} isDone
 */
async function storedIfDone(id, error, isDone) {
  const stored = await loadEntry(id).catch(() => undefined);
  if (stored && isDone(stored)) return stored;
  throw error;
}

/**
 * @param {Entry} entry
 * @param {Datachain} datachain
 */
async function replace(entry, datachain) {
  const isSaved = (/** @type {{datachain: Datachain}} */ stored) =>
    JSON.stringify(stored.datachain) === JSON.stringify(datachain);
  const saved = await saveDraft(datachain, entry.etag).catch((error) =>
    storedIfDone(entry.id, error, isSaved),
  );
  takeStored(entry, { ...saved, datachain });
  entry.has_draft = true;
}

/**
 * Goes back to the latest revision.
 * @param {Entry} entry
 */
async function discard(entry) {
  const path = `drafts/${encodeURIComponent(entry.id)}`;
  await call("DELETE", path, undefined, { "If-Match": entry.etag }).catch((error) =>
    storedIfDone(
      entry.id,
      error,
      (stored) => !stored.has_draft && stored.revisions.length === entry.revision,
    ),
  );
  takeStored(entry, await loadEntry(entry.id));
  entry.has_draft = false;
}

/** @param {Entry} entry */
export function publish(entry) {
  return publishDraft(entry).catch((error) =>
    storedIfDone(entry.id, error, (stored) => !stored.has_draft && stored.revisions.length > entry.revision),
  );
}

export class Answers {
  /**
   * For each answer that has been given, the drafts as they were before. An entry that had none has null.
   * @type {Map<Entry, Datachain | null>[]}
   */
  history = [];

  /**
   * If it fails halfway, what it has done so far can be undone too.
   * @param {Entry[]} entries
   * @param {import("./questions.js").Answer} answer
   */
  async give(entries, answer) {
    /** @type {Map<Entry, Datachain>} */
    const answered = new Map();
    for (const entry of entries) {
      const copy = structuredClone(entry.datachain);
      answer(copy, entry.lacks);
      if (JSON.stringify(copy) !== JSON.stringify(entry.datachain)) answered.set(entry, copy);
    }
    const before = new Map();
    const tally = await forEachDraft([...answered.keys()], async (entry) => {
      const old = entry.has_draft ? entry.datachain : null;
      await replace(entry, answered.get(entry) ?? entry.datachain);
      before.set(entry, old);
    });
    if (before.size) this.history.push(before);
    return tally;
  }

  /** If it fails halfway, the next undo does the rest. */
  async undo() {
    const last = this.history.pop() ?? new Map();
    const tally = await forEachDraft([...last.keys()], (entry) =>
      last.get(entry) ? replace(entry, last.get(entry)) : discard(entry),
    );
    if (tally.left.length) this.history.push(new Map(tally.left.map((entry) => [entry, last.get(entry)])));
    return tally;
  }
}
