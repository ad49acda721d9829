// The list of everything in the register: drafts, what is published, and what can be upgraded.

import { h, notice, placeholderInput } from "../shared/dom.js";
import { allDrafts, isUntouched } from "../write/drafts.js";
import { t } from "../shared/labels.js";
import { actions, addressOf, done, stateTags, titleOf } from "./parts.js";
import { call, loadEntry } from "./session.js";
import { upgradeEntry } from "./upgrade.js";
import { changed, go } from "../shared/state.js";
import { when } from "../shared/text.js";

/**
 * @typedef {import("../shared/api.js").Schemas["RegisterEntry"]} Entry
 * @typedef {import("../shared/api.js").Schemas["ListEntriesReply"]} Entries
 */

/**
 * @param {import("../shared/state.js").State} state
 * @returns {Promise<Entries>}
 */
function loadEntries({ show = "", q = "" }, cursor = "") {
  return call("GET", `entries?${new URLSearchParams({ state: show, query: q, cursor })}`);
}

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function list(page) {
  const { state, lang } = page;
  const { button, trouble } = actions();
  const [rows, more] = [h("ul", { class: "rows entries" }), h("p", { class: "more" })];
  const append = (/** @type {Entries} */ { entries, meta: { next_cursor: cursor } }) => {
    const added = entries.map((it) => row(it, lang));
    rows.append(...added);
    const loadMore = async () =>
      append(await loadEntries(state, cursor ?? ""))
        ?.querySelector("a")
        ?.focus();
    more.replaceChildren(cursor ? button(t("Show more"), loadMore) : "");
    return added.at(0);
  };
  const first = await loadEntries(state);
  append(first);
  const { total } = first.meta;
  const alsoDrafts = h("input", { type: "checkbox" });
  const isEmpty = !total && !state.show && !state.q;
  const node = h(
    "div",
    {},
    h(
      "div",
      { class: "title-row" },
      h("h1", {}, t("Disclosures")),
      h(
        "p",
        { class: "actions" },
        h("a", { class: "button plain", href: addressOf("import") }, t("Import a spreadsheet")),
        h("a", { class: "button", href: addressOf("new") }, t("New disclosure")),
      ),
    ),
    reminders(page),
    isEmpty
      ? notice(
          t("The register is empty"),
          t("A disclosure tells the public what one system does. Begin with a new one."),
        )
      : [filters(state), h("p", { class: "quiet" }, t("Found: {0}", total))],
    state.show === "behind" &&
      total > 0 &&
      notice(
        t("A newer version of the vocabulary is here"),
        t("An upgrade makes a draft. What is public stays as it is until that draft is published."),
        h(
          "label",
          { class: "choice" },
          alsoDrafts,
          t("Also upgrade the drafts that are waiting. That changes them."),
        ),
        button(t("Upgrade all into drafts"), () => upgradeAll(state, lang, alsoDrafts.checked), "primary"),
      ),
    trouble,
    rows,
    more,
  );
  return { title: t("Disclosures"), node };
}

/** @param {import("./session.js").StaffPage} page */
function reminders({ me, settings }) {
  const inBrowser = allDrafts().filter((it) => !isUntouched(it)).length;
  return [
    me.role === "publisher" &&
      !settings.base_url &&
      notice(
        t("The register has no public address yet"),
        t("Signs need one to lead to."),
        h("a", { href: addressOf("settings") }, t("Give it a name and an address")),
      ),
    inBrowser > 0 &&
      h(
        "p",
        { class: "finding blocks" },
        h("a", { href: addressOf("new") }, t("Drafts that are only in this browser: {0}", inBrowser)),
      ),
  ];
}

/** @param {import("../shared/state.js").State} state */
function filters({ show = "", q }) {
  const names = { "": t("All"), draft: t("Drafts"), published: t("Public"), behind: t("Can be upgraded") };
  const input = placeholderInput(t("Find by title"), {
    id: "find-entry",
    type: "search",
    value: q,
    maxlength: 512,
    dir: "auto",
  });
  const form = h("form", { role: "search", class: "actions" }, input, h("button", {}, t("Find")));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    go(changed({ q: input.value }), { keepFocus: true });
  });
  const links = Object.entries(names).map(([value, label]) =>
    h("a", { href: changed({ show: value }), "aria-current": value === show && "true" }, label),
  );
  return h(
    "div",
    { class: "title-row" },
    h("nav", { class: "pills", "aria-label": t("Disclosures") }, links),
    form,
  );
}

/**
 * @param {Entry} entry
 * @param {string} lang
 */
function row(entry, lang) {
  const progress = entry.has_draft && (entry.lacks.length ? t("Not ready yet") : t("Ready to publish"));
  const facts = [entry.id, progress, when(entry.changed_at), entry.saved_by, entry.schema_version].filter(
    Boolean,
  );
  return h(
    "li",
    {},
    h(
      "div",
      {},
      h("a", { href: addressOf("review", entry.id), dir: "auto" }, titleOf(entry, lang)),
      h("p", { class: "quiet" }, facts.join(" · ")),
    ),
    stateTags(entry),
  );
}

/**
 * One that fails does not stop the others.
 * @param {import("../shared/state.js").State} state
 * @param {string} lang
 * @param {boolean} alsoDrafts
 */
async function upgradeAll(state, lang, alsoDrafts) {
  const failures = [];
  let [cursor, upgraded, waiting] = ["", 0, 0];
  do {
    const { entries, meta } = await loadEntries(state, cursor);
    for (const entry of entries) {
      try {
        const whole = await loadEntry(entry.id);
        if (whole.has_draft && !alsoDrafts) {
          waiting++;
          continue;
        }
        await upgradeEntry(whole, lang);
        upgraded++;
      } catch (error) {
        failures.push(`${titleOf(entry, lang)}: ${error instanceof Error && error.message}`);
      }
    }
    cursor = meta.next_cursor ?? "";
  } while (cursor);
  const left = waiting ? `. ${t("Left alone, as a draft is waiting: {0}", waiting)}` : "";
  const message = t("Upgraded into drafts: {0}", upgraded) + left;
  if (failures.length)
    throw new Error(`${message}. ${t("Not upgraded: {0}", failures.length)}`, { cause: failures.join(" ") });
  done(message, changed(waiting ? {} : { show: "draft" }));
}
