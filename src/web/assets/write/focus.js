// Keeps the editor's place when the form is drawn anew with a colleague's changes.

/** @typedef {import("./drafts.js").Datachain} Datachain */

/**
 * The id that a control has in the new version. Ids hold the index of a placement, a place or a fact, which
 * moves when a colleague removes one before it. Empty if its own is gone.
 * @param {string} id
 * @param {Datachain} before
 * @param {Datachain} after
 */
export function movedId(id, before, after) {
  const [, prefix, index, rest] = /^(places:|facts:|placed-|)(\d+)(.*)$/.exec(id) ?? [];
  if (index === undefined) return id;
  const list = prefix === "places:" ? "places" : prefix === "facts:" ? "facts" : "elements";
  /** @type {any[][]} */
  const [old, now] = [before[list] ?? [], after[list] ?? []];
  const item = old[Number(index)];
  const wordsOf = (/** @type {unknown} */ value) =>
    new Set(JSON.stringify(value).match(/"(?:[^"\\]|\\.)*"/g));
  const own = wordsOf(item ?? {});
  const likeness = now.map((other, at) =>
    other?.element_id === item?.element_id
      ? [...wordsOf(other)].filter((word) => own.has(word)).length + Number(at === Number(index)) / 2
      : 0,
  );
  const best = Math.max(0, ...likeness);
  return best ? `${prefix}${likeness.indexOf(best)}${rest}` : "";
}

/**
 * Gives a function that puts the focus, the caret and the scroll back.
 * @param {Datachain} before
 * @returns {(after: Datachain) => void}
 */
export function rememberFocus(before) {
  const old = /** @type {HTMLInputElement} */ (document.activeElement);
  const { id, value, selectionStart, selectionEnd } = old;
  const top = old.getBoundingClientRect().top;
  const openPickers = [...document.querySelectorAll(".picker[open] > summary")].map((summary) => summary.id);
  return (after) => {
    openPickers.forEach((summary) =>
      document.getElementById(summary)?.parentElement?.setAttribute("open", ""),
    );
    const now = /** @type {HTMLInputElement | null} */ (
      old.isConnected ? old : document.getElementById(movedId(id, before, after))
    );
    if (!now || now === document.body) return;
    // The draft has a line without the space that was just typed at its end.
    if (now.value?.trim() === value?.trim() && typeof selectionStart === "number") now.value = value;
    now.focus({ preventScroll: true });
    if (typeof selectionStart === "number") now.setSelectionRange(selectionStart, selectionEnd);
    scrollBy(0, now.getBoundingClientRect().top - top);
  };
}
