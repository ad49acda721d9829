// All the drafts, loaded for the work list, and changes to many of them that can be undone.

import { loadItems, loadRelease } from "../shared/api.js";
import { call, loadEntry, publishDraft, saveDraft, statusOf } from "./session.js";

/**
 * @typedef {import("../write/drafts.js").Datachain} Datachain
 * @typedef {import("./list.js").Entry & import("./session.js").Content & {etag: string}} Entry One that has a draft.
 * @typedef {object} Tally
 * @property {number} done
 * @property {number} refused A colleague has changed them meanwhile.
 * @property {number} notReady They cannot be published any more, as when the register's contact has gone.
 * @property {number} left Not done, because of `failure`.
 * @property {unknown} [failure]
 */

/** @param {import("../shared/state.js").Page} page */
export async function loadDrafts({ versions, lang }) {
  /** @type {Entry[]} */
  const entries = [];
  let cursor = "";
  do {
    const { drafts, meta } = await call("GET", `drafts?whole=true&limit=200&cursor=${cursor}`);
    entries.push(...drafts);
    cursor = meta.next_cursor;
  } while (cursor);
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
  return { entries, vocabularies };
}

/**
 * One that a colleague has changed is left as it is, and does not stop the others. Any other failure does.
 * @template T
 * @param {T[]} all
 * @param {(one: T) => Promise<unknown>} run
 * @returns {Promise<Tally>}
 */
export async function forEachDraft(all, run) {
  const tally = { done: 0, refused: 0, notReady: 0, left: 0 };
  for (const [at, one] of all.entries()) {
    try {
      await run(one);
      tally.done++;
    } catch (failure) {
      const status = statusOf(failure);
      if (status === 404 || status === 412) tally.refused++;
      else if (status === 422) tally.notReady++;
      else return { ...tally, left: all.length - at, failure };
    }
  }
  return tally;
}

/**
 * Takes a draft as the server has it now.
 * @param {Pick<Entry, "datachain" | "etag" | "lacks">} entry
 * @param {Pick<import("./session.js").Review, "datachain" | "etag" | "verdict">} stored
 */
export function takeStored(entry, { datachain, etag, verdict }) {
  Object.assign(entry, { datachain, etag, lacks: [...(verdict.errors ?? []), ...(verdict.checklist ?? [])] });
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
}

/** @param {Entry} entry */
export function publish(entry) {
  return publishDraft(entry).catch((error) =>
    storedIfDone(entry.id, error, (stored) => !stored.has_draft && stored.revisions.length > entry.revision),
  );
}

export class Answers {
  /** For each answer that has been given, its drafts as they were before. @type {[Entry, Datachain][][]} */
  history = [];

  /**
   * If it fails halfway, what it has done so far can be undone too.
   * @param {Entry[]} entries
   * @param {import("./questions.js").Answer} answer
   */
  async give(entries, answer) {
    /** @type {[Entry, Datachain][]} */
    const before = [];
    const changes = entries.map((entry) => ({
      entry,
      old: entry.datachain,
      answered: structuredClone(entry.datachain),
    }));
    changes.forEach(({ entry, answered }) => answer(answered, entry.lacks));
    const real = changes.filter(({ old, answered }) => JSON.stringify(old) !== JSON.stringify(answered));
    const tally = await forEachDraft(real, ({ entry, old, answered }) =>
      replace(entry, answered).then(() => before.push([entry, old])),
    );
    if (before.length) this.history.push(before);
    return tally;
  }

  /** If it fails halfway, the next undo does the rest. */
  async undo() {
    const last = this.history.pop() ?? [];
    const tally = await forEachDraft(last, ([entry, old]) => replace(entry, old));
    if (tally.left) this.history.push(last.slice(-tally.left));
    return tally;
  }
}
