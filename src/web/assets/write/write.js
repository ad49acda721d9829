// The view for writing a disclosure: choosing, opening and upgrading drafts, around the form.

import { address, loadRelease, postJson } from "../shared/api.js";
import { button, failure, fileInput, h, notice, withCode } from "../shared/dom.js";
import {
  allDrafts,
  draftOf,
  emptyDraft,
  forget,
  isUntouched,
  keep,
  markChanged,
  openDraft,
  openInThisTab,
} from "./drafts.js";
import { draftFromFile } from "./files.js";
import { editor } from "./form.js";
import { t } from "../shared/labels.js";
import { changed, go } from "../shared/state.js";
import { pick, when } from "../shared/text.js";

/** @typedef {import("./drafts.js").Draft} Draft */
/** @typedef {import("../shared/state.js").Page} Page */

/** The drafts that were deleted, the last at the end, for as long as the page lives. @type {Draft[]} */
const deleted = [];

/** Renews the list of drafts that is on the page. */
let listDrafts = () => {};
addEventListener("drafts-changed", () => listDrafts());

function redraw() {
  go(changed({}), { replace: true });
}

/** @param {Draft} [draft] One that is stored. With none, the form is empty. */
function turnTo(draft) {
  openInThisTab(draft);
  redraw();
}

/** @param {Draft} draft */
function keepAndShow(draft) {
  keep(draft);
  redraw();
}

/**
 * @param {Page} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function write(page) {
  const { versions, release, lang } = page;
  // A draft that nothing was typed in follows the version and language at the top of the page.
  const draft = openDraft() ?? emptyDraft(release.id, lang);
  const pin = draft.datachain.schema_version;
  const trouble = h("div");
  const attempt = (/** @type {() => Promise<unknown>} */ run) =>
    run().catch((error) => trouble.replaceChildren(failure(error)));
  const node = h(
    "div",
    {},
    h("h1", {}, t("Write a disclosure")),
    h(
      "p",
      { class: "quiet" },
      t(
        "A disclosure tells the public what one system does. Your drafts stay in this browser, and the server keeps nothing.",
      ),
    ),
    toolbar(page, draft, attempt),
    trouble,
    doubtsAboutFile(draft),
    versionNotice(page, draft),
    draft.upgrade ? upgradeReport(draft) : upgradeOffer(page, draft, attempt),
    versions.some(({ id }) => id === pin) && (await editor(draft, await loadRelease(pin), lang)),
  );
  return { title: t("Write a disclosure"), node };
}

/**
 * @param {Page} page
 * @param {Draft} draft
 * @param {(run: () => Promise<unknown>) => unknown} attempt
 */
function toolbar({ release, lang }, draft, attempt) {
  const name = (/** @type {Draft} */ { datachain }) =>
    `${pick(datachain.title ?? [], lang).value || t("Untitled")} (${datachain.schema_version})`;
  const time = (/** @type {Draft} */ { keptAt = 0 }) => `, ${when(keptAt)}`;
  const select = h("select", { id: "drafts" });
  listDrafts = () => {
    const others = allDrafts().filter((it) => it.key !== draft.key && !isUntouched(it));
    select.replaceChildren(
      ...[draft, ...others].map((it) => h("option", { value: it.key }, name(it), it !== draft && time(it))),
    );
  };
  listDrafts();
  select.addEventListener("change", () => turnTo(allDrafts().find(({ key }) => key === select.value)));
  const file = fileInput({ accept: ".json,.yaml,.yml,.zip", hidden: true }, (chosen) =>
    attempt(async () => keepAndShow(await draftFromFile(chosen, release.id, lang))),
  );
  const remove = () => {
    if (!isUntouched(draft)) deleted.push(draft);
    forget(draft);
    redraw();
  };
  const restore = () => {
    const last = deleted.pop();
    if (last) keepAndShow(last);
  };
  return h(
    "div",
    { class: "actions toolbar" },
    h("label", { for: select.id }, t("Draft")),
    select,
    button(t("New"), () => turnTo()),
    button(t("Open a file"), () => file.click()),
    file,
    button(t("Delete"), remove),
    deleted.length > 0 && button(t("Bring back the deleted draft"), restore),
  );
}

/** @param {Draft} draft */
function doubtsAboutFile(draft) {
  if (!draft.doubts?.length) return undefined;
  return notice(
    t("Some of the file’s text may have been cut short"),
    ...draft.doubts.map((it) => h("span", { lang: "en", dir: "ltr" }, withCode(it))),
    t("Complete it below, or correct the file and open it again."),
    button(t("I have checked it"), () => keepAndShow({ ...draft, doubts: [] })),
  );
}

/**
 * @param {Page} page
 * @param {Draft} draft
 * @param {(run: () => Promise<unknown>) => unknown} attempt
 */
function upgradeOffer({ defaults, release, lang }, draft, attempt) {
  const pin = draft.datachain.schema_version;
  const target = defaults.upgrade[pin.split("@")[0]] ?? release.id;
  if (target === pin || isUntouched(draft)) return undefined;
  const upgrade = async () => {
    const { datachain, changes } = await postJson(
      address(target, "upgrade", { locale: lang }),
      draft.datachain,
    );
    const upgraded = {
      ...draft,
      key: draftOf(datachain, lang).key,
      datachain,
      upgrade: { changes, asked: [] },
    };
    markChanged(upgraded);
    keepAndShow(upgraded);
  };
  const start = button(t("Upgrade to {0}", target), () => attempt(upgrade), "primary");
  return notice(
    t("This disclosure was written for {0}", pin),
    t("An upgrade makes a new draft, and asks only what is new. This one stays."),
    start,
  );
}

/**
 * @param {Page} page
 * @param {Draft} draft
 */
function versionNotice({ versions, release }, draft) {
  const pin = draft.datachain.schema_version;
  if (!versions.some(({ id }) => id === pin))
    return notice(
      t("This server does not have {0}", pin),
      t("Upgrade the draft, or have that version imported."),
    );
  if (pin === release.id) return undefined;
  return h(
    "p",
    { class: "actions finding" },
    t("This draft uses {0}, and not {1}, which is chosen at the top.", pin, release.id),
    button(t("Choose {0} at the top", pin), () => go(changed({ version: pin }), { replace: true })),
    button(t("Begin a draft in {0}", release.id), () => turnTo()),
  );
}

/** @param {Draft} draft */
function upgradeReport(draft) {
  const reworded = (draft.upgrade?.changes ?? [])
    .filter(({ code }) => code === "reworded")
    .map(({ message, before, after }) =>
      h(
        "details",
        {},
        h("summary", {}, withCode(message)),
        h("p", { dir: "auto" }, `${t("Before")}: ${before}`),
        h("p", { dir: "auto" }, `${t("After")}: ${after}`),
      ),
    );
  const whole = button(t("Show the whole form"), () => keepAndShow({ ...draft, upgrade: undefined }));
  const node = notice(
    t("Upgraded to {0}", draft.datachain.schema_version),
    t("Only the questions that the upgrade leaves to you are shown."),
    whole,
  );
  if (reworded.length)
    node.append(
      h(
        "details",
        {},
        h("summary", {}, t("Texts of the vocabulary that have new wording: {0}", reworded.length)),
        reworded,
      ),
    );
  return node;
}
