// What a draft comes to: its verdict, its public page, its files and its sign.

import { address, json, send } from "./api.js";
import { button, download, failure, h } from "./dom.js";
import { keep } from "./drafts.js";
import { saveFile } from "./files.js";
import { remarks } from "./findings.js";
import { t } from "./labels.js";
import { preview } from "./preview.js";
import { languageName } from "./text.js";

const TYPING_PAUSE_MS = 250;

/**
 * `refresh` takes down all that is shown at once, so that nothing stale can be read or saved.
 * @param {import("./placement.js").Form} form
 * @param {HTMLElement} fields The element that holds the form's slots.
 */
export function outcome(form, fields) {
  const { draft, release, lang } = form;
  const status = h("p", { class: "verdict", role: "status" });
  const [general, trouble, results] = [h("div"), h("div"), h("div")];
  const saves = ["json", "yaml"].map((format) => action(t("Save as {0}", format.toUpperCase()), async () => saveFile(await current(), format, draft.original)));
  const node = h("section", { class: "outcome" }, h("h2", {}, t("Your disclosure")), status, general, h("p", { class: "actions" }, saves), trouble, results);
  let [latest, timer] = [0, 0];

  /**
   * @param {string} label
   * @param {() => Promise<unknown>} run
   * @param {string} [kind]
   */
  function action(label, run, kind) {
    return button(label, () => run().then(() => trouble.replaceChildren(), (error) => trouble.replaceChildren(failure(error))), kind);
  }

  /** An edited datachain's snapshot is taken anew, which an upgrade to its own release does. */
  async function current() {
    const { datachain } = draft;
    if (!datachain.schema_snapshot || !draft.isEdited) return datachain;
    return (await json(address(release.id, "upgrade"), { method: "POST", body: JSON.stringify(datachain) })).datachain;
  }

  /**
   * @param {string} route
   * @param {Record<string, string>} [parameters]
   */
  async function post(route, parameters) {
    return (await send(address(release.id, route, parameters), { method: "POST", body: JSON.stringify(await current()) })).text();
  }

  /** @param {import("./findings.js").Remark[]} found */
  function showRemarks(found) {
    const slots = new Map([...fields.querySelectorAll(".findings")].map((it) => [it.id, it]));
    for (const place of [general, ...slots.values()]) place.replaceChildren();
    const lines = found.map(({ key, text, blocks }) => {
      const line = h("p", { class: blocks ? "finding blocks" : "finding", tabindex: -1 }, text);
      (slots.get(`findings-${key}`) ?? slots.get(`findings-${key.split(/[.:]/)[0]}`) ?? general).append(line);
      return line;
    });
    const blocking = lines.filter((_, at) => found[at].blocks);
    status.textContent = blocking.length ? t("Left to do: {0}", blocking.length) : t("Valid, and ready to publish");
    status.className = blocking.length ? "verdict" : "verdict good";
    const goToNext = () => (blocking[0].closest("fieldset, section")?.querySelector("textarea, input:not([type=search]), summary") ?? blocking[0]);
    if (blocking.length) general.append(h("p", {}, button(t("Go to the next"), () => /** @type {HTMLElement} */ (goToNext()).focus())));
    return !blocking.length;
  }

  function signPart() {
    const url = h("input", { type: "url", id: "sign-url", value: draft.signUrl, placeholder: "https://", dir: "ltr" });
    const drawn = h("div");
    url.addEventListener("input", () => {
      draft.signUrl = url.value;
      keep(draft);
      drawn.replaceChildren();
    });
    const draw = async () => {
      const asked = url.value;
      const svg = await post("sign", { url: asked, locale: draft.languages.join() });
      if (asked !== url.value) return;
      const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
      const ways = [h("a", { href, download: `${draft.datachain.id}.svg` }, t("Download the sign")), h("a", { href, target: "_blank" }, t("Open it to print"))];
      drawn.replaceChildren(h("img", { class: "sign", src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: t("The sign") }), h("p", { class: "actions" }, ways));
    };
    const label = h("label", { for: url.id }, t("The address where you will publish the page"));
    return [h("h3", {}, t("The sign")), label, h("p", { class: "actions" }, url, action(t("Make the sign"), draw, "primary")), drawn];
  }

  /** @param {number} turn */
  async function check(turn) {
    const verdict = JSON.parse(await post("validate"));
    if (turn !== latest || !showRemarks(remarks(verdict, form))) return;
    const html = await post("render", { locale: draft.languages.includes(lang) ? lang : draft.languages[0] });
    const page = (/** @type {string} */ locale) =>
      action(t("Download in {0}", languageName(locale)), async () => download(`${draft.datachain.id}.${locale}.html`, await post("render", { locale }), "text/html"));
    if (turn === latest) results.replaceChildren(...signPart(), h("h3", {}, t("The public page")), h("p", { class: "actions" }, draft.languages.map(page)), preview(html));
  }

  function refresh() {
    const turn = ++latest;
    [status.textContent, status.className, node.ariaBusy] = [t("Checking…"), "verdict", "true"];
    for (const part of [general, trouble, results]) part.replaceChildren();
    clearTimeout(timer);
    timer = window.setTimeout(async () => {
      await check(turn).catch((error) => turn === latest && results.replaceChildren(failure(error, button(t("Try again"), refresh))));
      if (turn === latest) node.ariaBusy = "false";
    }, TYPING_PAUSE_MS);
  }

  return { node, refresh };
}
