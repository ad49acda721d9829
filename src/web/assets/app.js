// Draws the view that the address names, and keeps the header in step with it.

import { address, json, loadRelease } from "./shared/api.js";
import { browse } from "./browse/browse.js";
import { changes } from "./browse/changes.js";
import { datachain } from "./browse/datachain.js";
import { button, byId, codeBlock, failure, h, notice } from "./shared/dom.js";
import { changesOpenDraft } from "./write/drafts.js";
import { element } from "./browse/element.js";
import { t, useLabelsFor } from "./shared/labels.js";
import { register } from "./register/register.js";
import { isSignedIn, offerRegister } from "./register/session.js";
import { changed, current, elsewhere, go } from "./shared/state.js";
import { fallBackTo, languageName } from "./shared/text.js";
import { write } from "./write/write.js";

/** @typedef {import("./shared/state.js").Page} Page */
/** @typedef {import("./shared/state.js").View} View */

const TYPING_PAUSE_MS = 120;

/** @type {HTMLInputElement} */
const search = byId("search");
/** @type {import("./shared/api.js").Version[]} */
let versions = [];
/** @type {import("./shared/api.js").Defaults} */
let defaults = { read: null, write: null, upgrade: {} };
/** The last list, so that Back returns to it with all its pages. @type {{address: string, view: View} | undefined} */
let lastList;
let hasRegister = false;
let latestDraw = 0;
let typingTimer = 0;

/** @returns {Promise<Page | undefined>} */
async function loadPage() {
  const state = current();
  if (!versions.length) ({ versions, defaults, register: hasRegister } = await json("api/v2/schemas"));
  offerRegister(hasRegister);
  const isWriting = state.view === "write" || state.view === "register";
  const version = state.version ?? (isWriting ? defaults.write : defaults.read);
  if (!version) return undefined;
  const release = await loadRelease(version);
  const prefer = [state.lang, ...navigator.languages].filter(Boolean).join(",");
  const { locale, direction, fallback } = await json(address(release.id, "locale", { prefer }));
  fallBackTo(fallback);
  document.documentElement.lang = await useLabelsFor(locale);
  return { state, versions, defaults, release, lang: locale, direction };
}

/**
 * @param {Page | undefined} page
 * @returns {Promise<View>}
 */
async function loadView(page) {
  if (!page) {
    const node = notice(
      t("No version of the vocabulary is stored yet"),
      t("Import one, or wait for the mirror to finish, and reload."),
    );
    node.append(codeBlock("dtpr-catalog import PATH"));
    return { title: t("Empty"), node };
  }
  if (page.state.view === "register" && hasRegister) return register(page);
  // With a key, drafts are the register's.
  if (page.state.view === "write" && isSignedIn()) return register({ ...page, state: { page: "new" } });
  if (page.state.view === "write") return write(page);
  if (page.state.view === "changes") return changes(page);
  if (page.state.view === "datachain") return datachain(page);
  if (page.state.element) return element(page);
  const here = location.search;
  const view = lastList?.address === here ? lastList.view : await browse(page);
  lastList = { address: here, view };
  return view;
}

/** @param {Page | undefined} page */
function drawHeader(page) {
  const state = current();
  const names = {
    "": t("Browse"),
    write: t("Write a disclosure"),
    ...(hasRegister && { register: t("Register") }),
    changes: t("Changes"),
    datachain: t("Check a file"),
  };
  const tabs = Object.entries(names).map(([view, label]) =>
    h("a", { href: elsewhere({ view }), "aria-current": view === (state.view ?? "") && "page" }, label),
  );
  byId("tabs").replaceChildren(...tabs, h("a", { href: "docs" }, "API"));
  byId("brand").href = elsewhere({});
  byId("search-form").hidden = Boolean(!page || state.view || state.element);
  // Each of a register's disclosures has its own version.
  byId("version").parentElement.hidden =
    state.view === "register" && !["new", "import"].includes(state.page ?? "");
  byId("version").replaceChildren(
    ...versions.map(({ id }) => h("option", { selected: id === page?.release.id }, id)),
  );
  const locales = page?.release.locales ?? [];
  byId("language").replaceChildren(
    ...locales.map((value) => h("option", { value, selected: value === page?.lang }, languageName(value))),
  );
  for (const node of document.querySelectorAll("[data-label]"))
    node.textContent = t(node.getAttribute("data-label") ?? "");
  search.placeholder = t("Search the elements");
  document.documentElement.dir = page?.direction ?? "ltr";
}

/** @param {"stay" | "top" | "restore"} movement What happens to the focus and the scroll. */
async function draw(movement) {
  const turn = ++latestDraw;
  const focused = document.activeElement?.id;
  if (movement !== "stay") search.value = current().q ?? "";
  byId("view").ariaBusy = "true";
  let page, view;
  try {
    page = await loadPage();
    view = await loadView(page);
  } catch (error) {
    const home = h("a", { href: page ? elsewhere({}) : "./" }, t("Go to the catalog"));
    view = {
      title: t("Error"),
      node: failure(
        error,
        button(t("Try again"), () => draw("top")),
        home,
      ),
    };
  }
  if (turn !== latestDraw) return;
  drawHeader(page);
  document.title = `${view.title} · DTPR catalog`;
  byId("view").replaceChildren(view.node);
  byId("view").ariaBusy = "false";
  byId("view").inert = false;
  byId("announcement").textContent = view.announcement ?? "";
  if (movement === "top") byId("main").focus({ preventScroll: true });
  if (movement !== "stay") scrollTo(0, history.state?.scroll ?? 0);
  else if (focused && document.activeElement === document.body) byId(focused)?.focus();
}

/** One search is one step back, however many keys it took. */
function runSearch() {
  clearTimeout(typingTimer);
  const before = current().q ?? "";
  if (search.value !== before)
    go(changed({ q: search.value }), { replace: Boolean(before && search.value), keepFocus: true });
}

search.addEventListener("input", () => {
  clearTimeout(typingTimer);
  typingTimer = window.setTimeout(runSearch, TYPING_PAUSE_MS);
});
byId("search-form").addEventListener("submit", (/** @type {Event} */ event) => {
  event.preventDefault();
  runSearch();
});
byId("version").addEventListener("change", () =>
  go(changed({ version: byId("version").value }), { keepFocus: true }),
);
byId("language").addEventListener("change", () =>
  go(changed({ lang: byId("language").value }), { keepFocus: true }),
);

document.addEventListener("click", (event) => {
  const href = event.target instanceof Element && event.target.closest("a")?.getAttribute("href");
  if (!href || !href.startsWith("./") || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)
    return;
  event.preventDefault();
  clearTimeout(typingTimer);
  go(href);
});
document.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("input, textarea, select");
  if (event.key !== "/" || isTyping || byId("search-form").hidden) return;
  event.preventDefault();
  search.focus();
});
document.querySelector(".skip")?.addEventListener("click", (event) => {
  event.preventDefault();
  byId("main").focus();
});
addEventListener("moved", (event) =>
  draw(event instanceof CustomEvent && event.detail.keepFocus ? "stay" : "top"),
);
addEventListener("storage", (event) => {
  if (current().view !== "write" || isSignedIn()) return;
  if (!changesOpenDraft(event)) return dispatchEvent(new Event("drafts-changed"));
  // Typing into the old form would undo what the other tab has stored.
  byId("view").inert = true;
  clearTimeout(typingTimer);
  typingTimer = window.setTimeout(() => draw("stay"), TYPING_PAUSE_MS);
});
addEventListener("popstate", () => draw("restore"));
history.scrollRestoration = "manual";
draw("restore");
