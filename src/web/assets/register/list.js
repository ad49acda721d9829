// The list of everything in the register: drafts, what is published, what is due, and what can be upgraded.

import { button as plainButton, h, notice } from "../shared/dom.js";
import { allDrafts, isUntouched } from "../write/drafts.js";
import { t } from "../shared/labels.js";
import { filters } from "./list-filters.js";
import { actions, addressOf, done, stateTags, titleOf } from "./parts.js";
import { openSelection } from "./selection.js";
import { call, loadEntry } from "./session.js";
import { upgradeEntry } from "./upgrade.js";
import { changed } from "../shared/state.js";
import { when } from "../shared/text.js";

/**
 * @typedef {import("../shared/api.js").Schemas["RegisterEntry"]} Entry
 * @typedef {import("../shared/api.js").Schemas["ListEntriesReply"]} Entries
 */

/**
 * @param {import("../shared/state.js").State} state
 * @param {string} lang
 * @param {Record<string, string>} more Further parameters.
 * @returns {Promise<Entries>}
 */
function loadEntries({ show = "", q = "", organization = "", status = "", sort = "title" }, lang, more) {
  const parameters = { state: show, query: q, organization, status, sort, locale: lang, ...more };
  return call("GET", `entries?${new URLSearchParams(parameters)}`);
}

/**
 * @param {import("../shared/state.js").State} state
 * @param {string} lang
 */
async function allMatches(state, lang) {
  /** @type {Entry[]} */
  const all = [];
  let cursor = "";
  do {
    const { entries, meta } = await loadEntries(state, lang, { cursor, limit: "200" });
    all.push(...entries);
    cursor = meta.next_cursor ?? "";
  } while (cursor);
  return all;
}

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function list(page) {
  const { state, lang } = page;
  const { button, trouble } = actions();
  const [rows, more] = [h("ul", { class: "rows entries" }), h("p", { class: "more" })];
  /** The ids. It is never kept across a change of filter, so nothing is selected out of sight. @type {Set<string>} */
  const selected = new Set();
  const change = plainButton("", () => openSelection("many", selected), "primary");
  const print = plainButton(t("Print the signs"), () => openSelection("signs", selected));
  const showSelection = () => {
    rows.querySelectorAll("input").forEach((box) => (box.checked = selected.has(box.value)));
    change.textContent = t("Change or review ({0})", selected.size);
    change.disabled = print.disabled = !selected.size;
  };
  rows.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement) selected[target.checked ? "add" : "delete"](target.value);
    showSelection();
  });
  const select = (/** @type {Entry[]} */ some) => {
    selected.clear();
    some.forEach(({ id }) => selected.add(id));
    showSelection();
  };
  const append = (/** @type {Entries} */ { entries, meta: { next_cursor: cursor } }) => {
    const added = entries.map((it) => row(it, page));
    rows.append(...added);
    showSelection();
    const loadMore = async () =>
      append(await loadEntries(state, lang, { cursor: cursor ?? "" }))
        ?.querySelector("a")
        ?.focus();
    more.replaceChildren(cursor ? button(t("Show more"), loadMore) : "");
    return added.at(0);
  };
  const first = await loadEntries(state, lang, { facets: "organization" });
  append(first);
  const { total, facets } = first.meta;
  const selection = h(
    "p",
    { class: "actions selection" },
    h("span", { class: "quiet" }, t("Found: {0}", total)),
    total > 0 && [
      button(t("Select all ({0})", total), async () => select(await allMatches(state, lang))),
      button(t("Select none"), () => select([])),
      change,
      print,
    ],
  );
  const alsoDrafts = h("input", { type: "checkbox" });
  const isEmpty = !total && !state.show && !state.q && !state.organization && !state.status;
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
      : [...filters(state, facets?.organization ?? {}, lang), selection],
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

/**
 * @param {Entry} entry
 * @param {import("./session.js").StaffPage} page
 */
function row(entry, { state, lang }) {
  const title = titleOf(entry, lang);
  // Confirming one that is due leads back to the same list.
  const href =
    state.show === "due" ? changed({ page: "review", id: entry.id }) : addressOf("review", entry.id);
  const progress = entry.has_draft && (entry.lacks.length ? t("Not ready yet") : t("Ready to publish"));
  const facts = [entry.id, progress, when(entry.changed_at), entry.saved_by, entry.schema_version].filter(
    Boolean,
  );
  return h(
    "li",
    {},
    h("input", { type: "checkbox", value: entry.id, "aria-label": t("Select “{0}”", title) }),
    h("div", {}, h("a", { href, dir: "auto" }, title), h("p", { class: "quiet" }, facts.join(" · "))),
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
  let [upgraded, waiting] = [0, 0];
  for (const entry of await allMatches(state, lang)) {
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
  const left = waiting ? `. ${t("Left alone, as a draft is waiting: {0}", waiting)}` : "";
  const message = t("Upgraded into drafts: {0}", upgraded) + left;
  if (failures.length)
    throw new Error(`${message}. ${t("Not upgraded: {0}", failures.length)}`, { cause: failures.join(" ") });
  done(message, changed(waiting ? {} : { show: "draft" }));
}
