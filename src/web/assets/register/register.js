// The staff's side of the register: signing in, and the frame around its views.

import { button, failure, h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { allDrafts, forget } from "../write/drafts.js";
import { edit } from "./edit.js";
import { importSheet } from "./import.js";
import { keys } from "./keys.js";
import { list } from "./list.js";
import { many } from "./many.js";
import { begin } from "./new.js";
import { actions, addressOf, done, takeNews } from "./parts.js";
import { review } from "./review.js";
import { catchUp, discardUnsaved, unsavedIds } from "./saving.js";
import { call, isSignedIn, signIn, signOut, signsOut, statusOf } from "./session.js";
import { settings } from "./settings.js";
import { forgetSelection } from "./selection.js";
import { signs } from "./signs.js";
import { watchSaving } from "./unsaved-banner.js";
import { work } from "./work.js";

const VIEWS = new Map(
  Object.entries({ new: begin, import: importSheet, work, edit, review, many, signs, settings, keys }),
);

addEventListener("storage", (event) => {
  if (!signsOut(event)) return;
  discardUnsaved();
  forgetSelection();
  done("");
});

/**
 * @param {import("../shared/state.js").Page} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function register(page) {
  let me;
  try {
    await signInFromLink();
    if (!isSignedIn()) return signInView();
    me = await call("GET", "me");
  } catch (error) {
    if (statusOf(error) !== 401) throw error;
    return signInView(error);
  }
  watchSaving();
  await catchUp();
  const name = page.state.page ?? "";
  const show = VIEWS.get(name) ?? list;
  const view = await show({ ...page, me, settings: await call("GET", "settings") }).catch((error) => ({
    title: t("Error"),
    node: h("div", {}, h("h1", {}, t("Error")), failure(error)),
  }));
  const news = takeNews();
  const node = h(
    "div",
    { class: "register" },
    menu(me, name),
    news && h("p", { class: "verdict good" }, news),
    view.node,
  );
  return { ...view, node, announcement: news };
}

/** The key leaves the address at once, so that it gets into no bookmark and no link that is passed on. */
async function signInFromLink() {
  const { hash } = location;
  if (!hash.startsWith("#key=")) return;
  history.replaceState(null, "", location.pathname + location.search);
  await signIn(hash);
}

/** @param {unknown} [error] */
function signInView(error) {
  const { form, trouble } = actions();
  const input = h("input", { id: "key", type: "password", required: true, autocomplete: "current-password" });
  if (error)
    trouble.append(failure(t("This key is wrong, or has been removed. Ask a publisher for a new one.")));
  const node = h(
    "div",
    { class: "register narrow" },
    h("h1", {}, t("Sign in to the register")),
    h(
      "p",
      {},
      t("This is for the staff who keep the register."),
      " ",
      h("a", { href: "register/" }, t("See the public register")),
    ),
    form(
      () => signIn(input.value).then(() => done("")),
      h("label", { for: input.id }, t("Your key, or the link that you were sent")),
      h("p", { class: "actions" }, input, h("button", { class: "primary" }, t("Sign in"))),
    ),
  );
  return { title: t("Sign in"), node };
}

/**
 * @param {import("./session.js").Holder} me
 * @param {string} shown
 */
function menu(me, shown) {
  const isPublisher = me.role === "publisher";
  const pages = [
    ["", t("Disclosures")],
    ["work", t("Work list")],
    ...(isPublisher
      ? [
          ["settings", t("Settings")],
          ["keys", t("Keys")],
        ]
      : []),
  ];
  const leave = () => {
    // Earlier versions of the program kept unsaved changes among the browser's own drafts, with this mark.
    const oldCopies = allDrafts().filter((draft) => draft.isInRegister === false);
    const count = unsavedIds().size + oldCopies.length;
    const warning = count
      ? `${t("Drafts with changes that are not saved, and would be lost: {0}.", count)} `
      : "";
    if (!confirm(warning + t("You will need your key to sign in again. Sign out?"))) return;
    signOut();
    discardUnsaved();
    forgetSelection();
    oldCopies.forEach(forget);
    done("");
  };
  return h(
    "div",
    { class: "menu" },
    h(
      "nav",
      { class: "pills", "aria-label": t("Register") },
      pages.map(([page, label]) =>
        h("a", { href: addressOf(page), "aria-current": page === shown && "page" }, label),
      ),
    ),
    h("span", { class: "quiet" }, h("bdi", {}, me.name), ` · ${isPublisher ? t("Publisher") : t("Editor")}`),
    button(t("Sign out"), leave),
  );
}
