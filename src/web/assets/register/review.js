// One disclosure, for review: how its draft differs from what is public, and what can be done with it.

import { h, notice } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { preview } from "../shared/preview.js";
import {
  actions,
  addressOf,
  differenceCells,
  done,
  isConflictCopy,
  linkToCopy,
  notesPart,
  stateTags,
  subjectOf,
  table,
  titleOf,
  who,
} from "./parts.js";
import { unsavedIds } from "./saving.js";
import { call, loadEntry, publishDraft, statusOf } from "./session.js";
import { upgradeEntry } from "./upgrade.js";
import { changed } from "../shared/state.js";
import { languageName, when } from "../shared/text.js";

/** @typedef {import("./session.js").StaffPage} StaffPage */
/** @typedef {import("./session.js").Review} Review */

/**
 * @param {StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function review(page) {
  const locale = page.state.locale ?? page.lang;
  const entry = await loadEntry(page.state.id ?? "", locale);
  const title = titleOf(entry.datachain, page.lang);
  const languages = entry.locales.map((it) =>
    h(
      "a",
      { href: changed({ locale: it }), lang: it, "aria-current": it === locale && "true" },
      languageName(it),
    ),
  );
  const shown =
    entry.page &&
    h(
      "section",
      {},
      h("h2", {}, entry.has_draft ? t("The page as it would be published") : t("The public page")),
      languages.length > 1 && h("nav", { class: "pills", "aria-label": t("Language") }, languages),
      preview(entry.page),
    );
  const node = h(
    "div",
    {},
    h("h1", { dir: "auto" }, title),
    h("p", { class: "actions" }, stateTags(entry), h("code", {}, entry.id)),
    unsavedIds().has(entry.id) && unsavedWarning(entry.id),
    toolbar(page, entry),
    notesPart(entry.notes),
    h(
      "div",
      { class: "review" },
      h(
        "div",
        {},
        entry.has_draft && draftPart(page, entry),
        entry.status && publicPart(page, entry),
        entry.status && historyPart(entry),
      ),
      shown,
    ),
  );
  return { title, node };
}

/** @param {string} id */
function unsavedWarning(id) {
  const node = notice(
    t("Your last change is not saved yet"),
    t("This review does not have it, and nothing can be published from here until it is saved."),
    h("a", { href: addressOf("edit", id) }, t("Edit")),
  );
  node.classList.add("bad");
  node.id = "unsaved-warning";
  return node;
}

/**
 * @param {StaffPage} page
 * @param {Review} entry
 */
function toolbar({ me, lang }, entry) {
  const { id, etag, status, upgrade_to: target } = entry;
  const [{ button, trouble }, path] = [actions(), encodeURIComponent(id)];
  const upgrade = () =>
    upgradeEntry(entry, lang).then(() => done(t("Upgraded to {0}", target ?? ""), addressOf("edit", id)));
  const retire = async () => {
    if (!confirm(t("Retire this system? Its page stays, and will say at once that it is no longer in use.")))
      return;
    await call("POST", `disclosures/${path}/retire`, undefined, { "If-Match": etag });
    done(t("Its page now says that it is retired."));
  };
  const remove = async () => {
    if (!confirm(t("Delete this draft? That cannot be undone."))) return;
    await call("DELETE", `drafts/${path}`, undefined, { "If-Match": etag }).catch(explainStale);
    done(t("The draft is deleted."), status ? undefined : addressOf(""));
  };
  return [
    h(
      "p",
      { class: "actions" },
      h("a", { class: "button plain", href: addressOf("edit", id) }, t("Edit")),
      h("a", { class: "button plain", href: addressOf("new", id) }, t("Duplicate")),
      target && button(t("Upgrade to {0}", target), upgrade),
      me.role === "publisher" && status && status !== "retired" && button(t("Retire"), retire),
      entry.has_draft && button(t("Delete the draft"), remove),
    ),
    trouble,
  ];
}

/** @param {unknown} error */
function explainStale(error) {
  if (statusOf(error) !== 412 && statusOf(error) !== 404) throw error;
  throw new Error(t("The draft has changed since you opened this page."), {
    cause: t("Nothing was done. Reload the page, and read it again."),
  });
}

/**
 * @param {StaffPage} page
 * @param {Review} entry
 */
function draftPart({ me }, entry) {
  const { errors = [], checklist = [], warnings = [], advice = [] } = entry.verdict;
  const { button, trouble } = actions();
  const lacks = [...errors, ...checklist];
  const publish = async () => {
    if (unsavedIds().has(entry.id)) throw new Error(t("Your last change is not saved yet"));
    await publishDraft(entry).catch(explainStale);
    done(t("It is published."));
  };
  const remarks = warnings.length + advice.length;
  const inForm = (/** @type {string} */ label) => h("a", { href: addressOf("edit", entry.id) }, label);
  const ready =
    me.role === "publisher"
      ? button(t("Publish"), publish, "primary")
      : t("It is ready. Send the link below to a publisher.");
  return h(
    "section",
    { class: "panel" },
    h("h2", {}, t("Draft")),
    h("p", { class: "quiet" }, t("Saved by {0}, {1}", who(entry.saved_by), when(entry.saved_at ?? ""))),
    changesPart(entry),
    !entry.status &&
      isConflictCopy(entry.id) &&
      h(
        "p",
        { class: "finding blocks" },
        t("This copy was kept when two people edited at once. Publishing it would add a second disclosure."),
      ),
    lacks.length > 0 &&
      h(
        "p",
        { class: "finding blocks" },
        t("It is not ready to publish."),
        " ",
        inForm(t("The form shows what is missing.")),
      ),
    entry.open_questions > 0 &&
      h(
        "p",
        { class: "finding blocks" },
        h("a", { href: addressOf("work") }, t("Questions from spreadsheets ({0})", entry.open_questions)),
      ),
    remarks > 0 &&
      h(
        "p",
        { class: "finding" },
        inForm(t("Remarks in the form, which do not stop you from publishing: {0}", remarks)),
      ),
    entry.status &&
      entry.sign &&
      (entry.changes_sign
        ? h("p", { class: "finding blocks" }, t("The sign will change, and must be printed again."))
        : h("p", { class: "finding" }, t("The sign stays as it is."))),
    entry.sign &&
      h(
        "details",
        { open: !entry.status },
        h("summary", {}, t("The sign as it would be")),
        h("img", {
          class: "sign",
          src: `data:image/svg+xml,${encodeURIComponent(entry.sign)}`,
          alt: t("The sign as it would be"),
        }),
      ),
    !lacks.length && !unsavedIds().has(entry.id) && h("p", { class: "more" }, ready),
    trouble,
    linkToCopy(
      "review-link",
      t("A link to this review, for a colleague who has a key"),
      `./?${new URLSearchParams({ view: "register", page: "review", id: entry.id })}`,
    ),
  );
}

/** @param {Review} entry */
function changesPart({ status, differences, datachain }) {
  if (!status) return h("p", {}, t("It has never been published."));
  if (!differences) return undefined;
  if (!differences.length) return h("p", {}, t("It says the same as the public page."));
  const tableOf = (/** @type {typeof differences} */ some) =>
    table(
      [t("What"), t("Public now"), t("In the draft")],
      some.map((difference) => [subjectOf(difference), ...differenceCells(difference)]),
    );
  const [own, reworded] = [false, true].map((kind) => differences.filter((it) => it.is_rewording === kind));
  return h(
    "div",
    { class: "differences" },
    status === "retired" &&
      datachain.status !== "retired" &&
      h(
        "p",
        { class: "finding blocks" },
        t("Publishing this draft would say that the system is no longer retired."),
      ),
    own.length > 0 && tableOf(own),
    reworded.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, t("Texts of the vocabulary that have new wording: {0}", reworded.length)),
        tableOf(reworded),
      ),
  );
}

/**
 * @param {StaffPage} page
 * @param {Review} entry
 */
function publicPart(page, entry) {
  const [{ settings }, { name, status, revisions }] = [page, entry];
  const sign = `register/${name}.svg`;
  // The revision in the address keeps a browser from showing the picture that it had before.
  const picture = h("img", {
    class: "sign",
    src: `${sign}?revision=${revisions.length}`,
    alt: t("The sign"),
  });
  const ways = h(
    "p",
    { class: "actions" },
    h("a", { href: sign, download: `${name}.svg` }, t("Download the sign")),
    h("a", { href: sign, target: "_blank" }, t("Open it to print")),
  );
  const signPart = settings.base_url
    ? [picture, ways]
    : notice(t("The register has no public address yet"), t("Signs need one to lead to."));
  return h(
    "section",
    { class: "panel" },
    h("h2", {}, t("What the public sees")),
    h("p", {}, h("a", { href: `register/${name}` }, t("Open the public page"))),
    status !== "retired" && [checkPart(page, entry), signPart].flat(),
  );
}

/**
 * @param {StaffPage} page
 * @param {Review} entry
 */
function checkPart({ me, state }, { id, etag, has_draft: hasDraft, reviewed_at: reviewedAt }) {
  const { button, trouble } = actions();
  const send = async () => {
    // The page beside this is then the draft's.
    if (hasDraft && !confirm(t("A draft is waiting. Is the public page, without that draft, still true?")))
      return;
    const path = `disclosures/${encodeURIComponent(id)}/confirm`;
    await call("POST", path, undefined, { "If-Match": etag }).catch(explainStale);
    const list = state.show === "due" ? changed({ page: "", id: "", locale: "" }) : undefined;
    done(t("Its page now says that it was checked today."), list);
  };
  return h(
    "div",
    {},
    reviewedAt && h("p", { class: "quiet" }, t("Last checked: {0}", when(reviewedAt))),
    me.role === "publisher" && h("p", {}, button(t("Confirm that it is still true"), send)),
    trouble,
  );
}

/** @param {Review} entry */
function historyPart({ revisions }) {
  const rows = revisions.map((it) => [when(it.published_at), who(it.written_by), who(it.published_by)]);
  return h(
    "section",
    { class: "panel" },
    h("h2", {}, t("History")),
    table([t("When"), t("Written by"), t("Published by")], rows.reverse()),
  );
}
