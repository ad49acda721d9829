// The view for writing a disclosure: choosing, opening and upgrading drafts, around the form.

import { address, json, loadRelease } from "./api.js";
import { button, failure, h, notice, withCode } from "./dom.js";
import { allDrafts, draftOf, emptyDraft, forget, isUntouched, keep } from "./drafts.js";
import { parseFile, readFile } from "./files.js";
import { keyOf } from "./findings.js";
import { editor } from "./form.js";
import { t } from "./labels.js";
import { changed, go } from "./state.js";
import { pick } from "./text.js";

/** @typedef {import("./drafts.js").Draft} Draft */
/** @typedef {import("./state.js").Page} Page */

/** The draft that was deleted last, for as long as the page lives. @type {Draft | undefined} */
let deleted;

/** @param {Draft} [draft] */
function turnTo(draft) {
  if (draft) keep(draft);
  go(changed({}), { replace: true });
}

/**
 * @param {Page} page
 * @returns {Promise<import("./state.js").View>}
 */
export async function write(page) {
  const { versions, release, lang } = page;
  // A draft that nothing was typed in follows the version and language at the top of the page.
  const [last] = allDrafts();
  if (last && isUntouched(last)) forget(last);
  const draft = last && !isUntouched(last) ? last : emptyDraft(release.id, lang);
  if (last && draft !== last) keep(draft);
  const pin = draft.datachain.schema_version;
  const trouble = h("div");
  const attempt = (/** @type {() => Promise<unknown>} */ run) => run().catch((error) => trouble.replaceChildren(failure(error)));
  const node = h(
    "div",
    {},
    h("h1", {}, t("Write a disclosure")),
    h("p", { class: "quiet" }, t("A disclosure tells the public what one system does. Your drafts stay in this browser, and the server keeps nothing.")),
    toolbar(page, draft, attempt),
    trouble,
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
  const drafts = [draft, ...allDrafts().filter((it) => it.key !== draft.key && !isUntouched(it))];
  const name = (/** @type {Draft} */ { datachain }) => `${pick(datachain.title ?? [], lang).value || t("Untitled")} (${datachain.schema_version})`;
  const select = h("select", { id: "drafts" }, drafts.map((it) => h("option", {}, name(it))));
  select.addEventListener("change", () => turnTo(drafts[select.selectedIndex]));
  const file = h("input", { type: "file", accept: ".json,.yaml,.yml", hidden: true });
  file.addEventListener("change", () => attempt(async () => file.files?.[0] && turnTo(await open(file.files[0], release.id, lang))));
  const remove = () => {
    forget((deleted = draft));
    turnTo();
  };
  const restore = () => {
    const back = deleted;
    deleted = undefined;
    turnTo(back);
  };
  return h(
    "div",
    { class: "actions toolbar" },
    h("label", { for: select.id }, t("Draft")),
    select,
    button(t("New"), () => turnTo(emptyDraft(release.id, lang))),
    button(t("Open a file"), () => file.click()),
    file,
    button(t("Delete"), remove),
    deleted && button(t("Bring back the deleted draft"), restore),
  );
}

/**
 * The form can only hold a file of the right shape. One that was saved with no element yet is one.
 * @param {File} file
 * @param {string} version
 * @param {string} lang
 */
async function open(file, version, lang) {
  const original = await readFile(file);
  const { datachain } = await parseFile(original);
  const { errors = [] } = await json(address(version, "validate"), { method: "POST", body: JSON.stringify(datachain) });
  const isEmpty = Array.isArray(datachain.elements) && !datachain.elements.length;
  const fault = errors.find((/** @type {any} */ it) => it.code === "parse_error" && !(isEmpty && it.path === "elements"));
  if (fault) throw new Error(t("This file is not a disclosure that the form can open."), { cause: `\`${fault.path}\`: ${fault.message} ${fault.fix_hint}` });
  return { ...draftOf(datachain, lang), original, hasOwnId: true };
}

/**
 * @param {Page} page
 * @param {Draft} draft
 * @param {(run: () => Promise<unknown>) => unknown} attempt
 */
function upgradeOffer({ versions, release, lang }, draft, attempt) {
  const pin = draft.datachain.schema_version;
  const target = versions.find(({ aliases }) => aliases.includes(`${pin.split("@")[0]}@latest`))?.id ?? release.id;
  if (target === pin || isUntouched(draft)) return undefined;
  const upgrade = async () => {
    const { datachain, changes, todo } = await json(address(target, "upgrade", { locale: lang }), { method: "POST", body: JSON.stringify(draft.datachain) });
    const asked = todo.map((/** @type {import("./findings.js").Finding} */ task) => keyOf(task, datachain));
    turnTo({ ...draft, key: draftOf(datachain, lang).key, datachain, isEdited: true, upgrade: { changes, asked } });
  };
  const start = button(t("Upgrade to {0}", target), () => attempt(upgrade), "primary");
  return notice(t("This disclosure was written for {0}", pin), t("An upgrade makes a new draft, and asks only what is new. This one stays."), start);
}

/** @param {Draft} draft */
function upgradeReport(draft) {
  const reworded = (draft.upgrade?.changes ?? []).filter(({ code }) => code === "reworded").map(({ message, before, after }) =>
    h("details", {}, h("summary", {}, withCode(message)), h("p", { dir: "auto" }, `${t("Before")}: ${before}`), h("p", { dir: "auto" }, `${t("After")}: ${after}`)),
  );
  const whole = button(t("Show the whole form"), () => turnTo({ ...draft, upgrade: undefined }));
  const node = notice(t("Upgraded to {0}", draft.datachain.schema_version), t("Only the questions that the upgrade leaves to you are shown."), whole);
  node.append(...reworded);
  return node;
}
