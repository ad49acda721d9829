// Saves open drafts to the register. Until the server has a change, this browser keeps a copy and tries
// again by itself, also after the editor has left the form or reloaded the page.

import { call, isSignedIn, loadEntry, saveDraft, statusOf } from "./session.js";

/**
 * @typedef {import("../write/drafts.js").Datachain} Datachain
 * @typedef {import("../shared/api.js").Schemas} Schemas
 * @typedef {Pick<Schemas["MergeDraftReply"], "etag" | "conflicts" | "has_draft"> & Record<"datachain", Datachain>
 *   & Partial<Record<"base" | "base_of_sent", Datachain>>} Merged
 * @typedef {object} Progress What is needed to go on after a reload.
 * @property {Datachain} base The version that the editor's changes are made to.
 * @property {string} [etag] Only while `base` is exactly what is stored.
 * @property {Datachain} [sent] It got no answer, and may have been stored.
 * @property {boolean} hadDraft
 * @property {number} revisions
 * @typedef {object} OpenForm
 * @property {(datachain: Datachain) => Promise<unknown>} prepare Loads what is needed to show this version.
 * @property {(datachain: Datachain) => boolean} replace Shows it, unless now is a bad moment.
 * @property {() => void} onChange Called when a try has ended.
 */

const PREFIX = `dtpr-unsaved:${location.pathname}:`;
const SLOW_AFTER_MS = 4000;
const GIVE_UP_AFTER_MS = 10_000;
const LONGEST_PAUSE_MS = 8000;
/** A tab that is open renews its copy more often than this. */
const ABANDONED_AFTER_MS = 90_000;
const LONGEST_WAIT_FOR_A_VIEW_MS = 1500;

/** Those that have a form open, or something unsaved, by the draft's id. @type {Map<string, Saver>} */
const savers = new Map();
let hasResumed = false;

addEventListener("beforeunload", (event) => unsaved().length && event.preventDefault());
addEventListener("online", () => unsaved().forEach((saver) => saver.save()));

/** Those of this tab. */
export function unsaved() {
  return [...savers.values()].filter((saver) => saver.isUnsaved());
}

/** Those of all tabs. @returns {[string, {datachain: Datachain, progress: Progress, keptAt: number}][]} */
function storedCopies() {
  try {
    return Object.entries(localStorage)
      .filter(([key]) => key.startsWith(PREFIX))
      .map(([key, json]) => [key, JSON.parse(json)]);
  } catch {
    return [];
  }
}

/** The ids of the drafts that have a change in this browser which the server lacks. */
export function unsavedIds() {
  const copies = storedCopies().map(([, { datachain }]) => datachain);
  return new Set([...copies, ...unsaved().map(({ draft }) => draft.datachain)].map(({ id }) => id));
}

/** So that the next view shows what was typed just before. It does not wait long for a server that hangs. */
export async function catchUp() {
  for (const [id, saver] of savers) {
    saver.form = undefined;
    if (!saver.isUnsaved()) savers.delete(id);
  }
  for (const [key, { datachain, progress, keptAt }] of storedCopies()) {
    const isOthers = hasResumed && Date.now() - keptAt < ABANDONED_AFTER_MS;
    if (!isOthers && !savers.has(datachain.id))
      Object.assign(new Saver(datachain, progress, key), { handled: "" });
  }
  hasResumed = true;
  const patience = new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_FOR_A_VIEW_MS));
  await Promise.race([Promise.all(unsaved().map((saver) => saver.save())), patience]);
}

export function discardUnsaved() {
  [...savers.values()].forEach((saver) => saver.discard());
  storedCopies().forEach(([key]) => localStorage.removeItem(key));
}

/**
 * The one that still has unsaved changes to this disclosure, or else a new one.
 * @param {import("./session.js").Review} entry
 */
export function saverFor({ id, datachain, etag, has_draft: hadDraft, revisions }) {
  const earlier = savers.get(id);
  if (earlier?.isUnsaved()) return earlier;
  return new Saver(datachain, {
    base: structuredClone(datachain),
    etag,
    hadDraft,
    revisions: revisions.length,
  });
}

/** @param {Datachain} datachain */
const withoutDates = (datachain) =>
  JSON.stringify({ ...datachain, created_at: "", updated_at: "", reviewed_at: "" });

export class Saver {
  /** @type {OpenForm | undefined} */
  form;
  /** The fields that a colleague has changed too. Her values are stored. @type {Schemas["Conflict"][]} */
  conflicts = [];
  /** @type {{keep_ours: string[], take_theirs: string[]}} */
  choices = { keep_ours: [], take_theirs: [] };
  /** Why the last try failed. @type {unknown} */
  error;
  isSlow = false;
  isDeleted = false;
  failures = 0;
  retry = 0;
  /** @type {Promise<void> | undefined} */
  running;

  /**
   * @param {Datachain} datachain
   * @param {Progress} progress
   */
  constructor(datachain, progress, key = `${PREFIX}${Date.now()}-${Math.random()}`) {
    /** The form edits this, and may put another datachain in it. */
    this.draft = { datachain };
    this.progress = progress;
    this.key = key;
    /** The JSON of the last version that the server has answered for. */
    this.handled = JSON.stringify(datachain);
    savers.set(datachain.id, this);
  }

  hasWork() {
    const hasChoices = Object.values(this.choices).flat().length > 0;
    return Boolean(this.progress.sent) || hasChoices || JSON.stringify(this.draft.datachain) !== this.handled;
  }

  isUnsaved() {
    return this.hasWork() || this.conflicts.length > 0;
  }

  isDiscarded() {
    return !isSignedIn() || savers.get(this.draft.datachain.id) !== this;
  }

  /** Notes that the draft may have changed. Tells whether the change would outlast a reload. */
  keep() {
    const copy = { datachain: this.draft.datachain, progress: this.progress, keptAt: Date.now() };
    try {
      if (this.isUnsaved() && !this.isDiscarded()) localStorage.setItem(this.key, JSON.stringify(copy));
      else localStorage.removeItem(this.key);
      return true;
    } catch {
      return false;
    }
  }

  discard() {
    savers.delete(this.draft.datachain.id);
    this.keep();
    this.announce();
  }

  /**
   * @param {string} field Of a conflict.
   * @param {"keep_ours" | "take_theirs"} choice
   */
  settle(field, choice) {
    this.choices[choice].push(field);
    return this.save();
  }

  /** After a colleague has deleted the draft, stores this version in its place. */
  async saveAgain() {
    const entry = await this.entry();
    this.progress.etag = entry?.has_draft ? undefined : (entry?.etag ?? "");
    this.isDeleted = this.progress.hadDraft = false;
    await this.save();
  }

  /** It never fails: `error` tells how it went. Tries run one after another. */
  save() {
    this.running ??= this.run().finally(() => {
      this.running = undefined;
      this.announce();
    });
    return this.running;
  }

  announce() {
    this.form?.onChange();
    dispatchEvent(new CustomEvent("saving", { detail: this }));
  }

  async run() {
    clearTimeout(this.retry);
    const slow = setTimeout(() => {
      this.isSlow = true;
      this.announce();
    }, SLOW_AFTER_MS);
    try {
      while (this.hasWork() && !this.isDeleted && !this.isDiscarded()) await this.send();
      [this.error, this.failures] = [undefined, 0];
    } catch (error) {
      // What the server has refused was not stored, and the next try can have the editor's correction.
      if (Number(statusOf(error)) >= 400 && Number(statusOf(error)) < 500) this.progress.sent = undefined;
      [this.error, this.failures] = [error, this.failures + 1];
      this.retry = window.setTimeout(() => this.save(), Math.min(1000 * this.failures, LONGEST_PAUSE_MS));
    }
    clearTimeout(slow);
    this.isSlow = false;
    this.keep();
  }

  /** A large draft on a slow line gets longer at each try. */
  deadline() {
    return AbortSignal.timeout(GIVE_UP_AFTER_MS * Math.min(this.failures + 1, 6));
  }

  async entry() {
    try {
      return await loadEntry(this.draft.datachain.id, "", this.deadline());
    } catch (error) {
      if (statusOf(error) !== 404) throw error;
      return undefined;
    }
  }

  /** A version that got no answer goes again as it was. Otherwise it would pass for a colleague's change. */
  async send() {
    const { progress } = this;
    const sent = (progress.sent ??= structuredClone(this.draft.datachain));
    this.keep();
    if (progress.etag !== undefined) {
      try {
        const { etag } = await saveDraft(sent, progress.etag, this.deadline());
        this.progress = { ...progress, base: sent, etag, sent: undefined, hadDraft: true };
        this.handled = JSON.stringify(sent);
        return;
      } catch (error) {
        if (statusOf(error) !== 412) throw error;
        progress.etag = undefined;
      }
    }
    const entry = await this.entry();
    this.isDeleted =
      !entry || (progress.hadDraft && !entry.has_draft && entry.revisions.length === progress.revisions);
    if (entry && !this.isDeleted) await this.merge(sent, entry.revisions.length);
  }

  /**
   * @param {Datachain} sent
   * @param {number} revisions
   */
  async merge(sent, revisions) {
    const choices = structuredClone(this.choices);
    const path = `drafts/${encodeURIComponent(sent.id)}/merge?locale=${document.documentElement.lang}`;
    /** @type {Merged} */
    const merged = await call(
      "POST",
      path,
      { base: this.progress.base, datachain: sent, ...choices },
      {},
      this.deadline(),
    );
    await this.form?.prepare(merged.datachain);
    for (const kind of /** @type {const} */ (["keep_ours", "take_theirs"]))
      this.choices[kind].splice(0, choices[kind].length);
    this.conflicts = merged.conflicts;

    // If the editor has typed meanwhile, the form stays as it is, and the next merge brings the rest.
    const isAsSent = JSON.stringify(this.draft.datachain) === JSON.stringify(sent);
    const hasNews = withoutDates(merged.datachain) !== withoutDates(sent);
    const isReplaced = hasNews && isAsSent && (this.form?.replace(structuredClone(merged.datachain)) ?? true);
    if (isReplaced && !this.form) this.draft.datachain = structuredClone(merged.datachain);
    const shown = isReplaced ? merged.datachain : sent;
    this.handled = JSON.stringify(shown);
    this.progress = {
      base: (isReplaced ? merged.base : merged.base_of_sent) ?? shown,
      etag: (isReplaced || !hasNews) && !merged.conflicts.length ? merged.etag : undefined,
      hadDraft: merged.has_draft,
      revisions,
    };
  }
}
