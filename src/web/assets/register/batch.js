// All the drafts, loaded for the work list, and changes to many of them that can be undone.

import { loadItems, loadRelease } from "../shared/api.js";
import { call, saveDraft, statusOf } from "./session.js";

/**
 * @typedef {import("../write/drafts.js").Datachain} Datachain
 * @typedef {import("./list.js").Entry & import("./session.js").Content & {etag: string}} Entry One that has a draft.
 * @typedef {{done: number, refused: number}} Tally `refused` counts those that a colleague has changed meanwhile.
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
 * One that a colleague has changed is left as it is, and does not stop the others.
 * @template T
 * @param {T[]} all
 * @param {(one: T) => Promise<unknown>} run
 * @returns {Promise<Tally>}
 */
export async function forEachDraft(all, run) {
  const tally = { done: 0, refused: 0 };
  for (const one of all) {
    try {
      await run(one);
      tally.done++;
    } catch (error) {
      if (![404, 412, 422].includes(Number(statusOf(error)))) throw error;
      tally.refused++;
    }
  }
  return tally;
}

/**
 * @param {Entry} entry
 * @param {Datachain} datachain
 */
async function replace(entry, datachain) {
  const { etag, verdict } = await saveDraft(datachain, entry.etag);
  Object.assign(entry, { datachain, etag, lacks: [...(verdict.errors ?? []), ...(verdict.checklist ?? [])] });
}

export class Answers {
  /** For each answer that has been given, its drafts as they were before. @type {[Entry, Datachain][][]} */
  history = [];

  /**
   * If it fails halfway, what it has done so far can be undone too.
   * @param {Entry[]} entries
   * @param {import("./questions.js").Answer} answer
   */
  give(entries, answer) {
    /** @type {[Entry, Datachain][]} */
    const before = [];
    this.history.push(before);
    const changes = entries.map((entry) => ({
      entry,
      old: entry.datachain,
      answered: structuredClone(entry.datachain),
    }));
    changes.forEach(({ entry, answered }) => answer(answered, entry.lacks));
    const real = changes.filter(({ old, answered }) => JSON.stringify(old) !== JSON.stringify(answered));
    return forEachDraft(real, ({ entry, old, answered }) =>
      replace(entry, answered).then(() => before.push([entry, old])),
    );
  }

  async undo() {
    const tally = await forEachDraft(this.history.at(-1) ?? [], ([entry, old]) => replace(entry, old));
    this.history.pop();
    return tally;
  }
}
