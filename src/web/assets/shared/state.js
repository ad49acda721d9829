// All that the page shows is in its address, so links can be shared and Back works.

/**
 * @typedef {"view" | "version" | "lang" | "q" | "category" | "element" | "from" | "to" | RegisterKey} Key
 * @typedef {"page" | "id" | "show" | "locale" | "organization" | "status" | "sort"} RegisterKey
 * @typedef {Partial<Record<Key, string>>} State
 * @typedef {object} Page What a view is drawn from.
 * @property {State} state
 * @property {import("./api.js").Version[]} versions
 * @property {import("./api.js").Defaults} defaults
 * @property {import("./api.js").Release} release
 * @property {string} lang
 * @property {string} direction
 * @typedef {{title: string, node: HTMLElement, announcement?: string}} View
 */

/** @returns {State} */
export function current() {
  return Object.fromEntries(new URLSearchParams(location.search));
}

/**
 * The address of the present state with these changes. An empty value removes its key.
 * @param {State} changes
 */
export function changed(changes) {
  const query = new URLSearchParams(
    Object.entries({ ...current(), ...changes }).filter(([, value]) => value),
  );
  return `./${query.size ? "?" : ""}${query.toString().replaceAll("%40", "@")}`;
}

/**
 * The address of another view, in the same version and language.
 * @param {State} state
 */
export function elsewhere(state) {
  const others = Object.keys(current()).filter((key) => key !== "version" && key !== "lang");
  return changed({ ...Object.fromEntries(others.map((key) => [key, ""])), ...state });
}

/**
 * @param {string} href
 * @param {{replace?: boolean, keepFocus?: boolean}} [how]
 */
export function go(href, { replace = false, keepFocus = false } = {}) {
  history.replaceState({ scroll: scrollY }, "");
  history[replace ? "replaceState" : "pushState"](null, "", href);
  dispatchEvent(new CustomEvent("moved", { detail: { keepFocus } }));
}
