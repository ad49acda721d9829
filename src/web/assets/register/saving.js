// Saves an open draft to the register. Until a change is saved there, this browser keeps a copy.

import { forget, keep } from "../write/drafts.js";
import { loadEntry, saveDraft, statusOf } from "./session.js";

/** Saves run one after another, so that each has the ETag of the one before. @type {Promise<unknown>} */
let line = Promise.resolve();
/** The draft that was changed last, if that change is not saved yet. @type {Saver | undefined} */
let pending;

addEventListener("beforeunload", (event) => pending && event.preventDefault());

/** So that the next view shows what was typed just before it was asked for. */
export async function savesFinished() {
  // What cannot be saved is still among this browser's drafts, and the list says so.
  await pending?.save().catch(() => {});
  pending = undefined;
}

export class Saver {
  /**
   * @param {import("../write/drafts.js").Draft} draft
   * @param {string | undefined} etag
   */
  constructor(draft, etag) {
    this.draft = draft;
    this.etag = etag;
    this.saved = JSON.stringify(draft.datachain);
    /** What was sent last. It may have been stored although no answer came. */
    this.sent = "";
  }

  /** Notes that the draft may have changed. It is always safe, so this gives `true`. */
  keep() {
    if (JSON.stringify(this.draft.datachain) === this.saved) return true;
    pending = this;
    keep({ ...this.draft, isInRegister: false });
    return true;
  }

  /** Fails with the status 412 if a colleague was faster. */
  save() {
    const saving = line.then(() => this.send());
    line = saving.catch(() => {});
    return saving;
  }

  /** The draft's changes are safe elsewhere, or are not wanted. */
  release() {
    this.saved = JSON.stringify(this.draft.datachain);
    forget(this.draft);
    if (pending === this) pending = undefined;
  }

  async send() {
    if (this.sent && this.sent !== this.saved) await this.catchUp();
    const content = JSON.stringify(this.draft.datachain);
    if (content !== this.saved) {
      this.sent = content;
      this.etag = (await saveDraft(JSON.parse(content), this.etag)).etag;
      this.saved = content;
    }
    if (JSON.stringify(this.draft.datachain) === this.saved) this.release();
  }

  /** Learns whether a save that got no answer was stored, so that it is not taken for a colleague's. */
  async catchUp() {
    try {
      const { datachain, etag } = await loadEntry(this.draft.datachain.id);
      if (JSON.stringify(datachain) === this.sent) [this.etag, this.saved] = [etag, this.sent];
    } catch (error) {
      if (statusOf(error) !== 404) throw error;
    }
  }
}
