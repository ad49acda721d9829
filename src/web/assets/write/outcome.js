// What a draft in this browser comes to: its verdict, its public page, its files and its sign.

import { address, postJson, send } from "../shared/api.js";
import { button, download, failure, h } from "../shared/dom.js";
import { idHasFollowed, keep, markSaved } from "./drafts.js";
import { fileNameOf, fileText } from "./files.js";
import { t } from "../shared/labels.js";
import { preview } from "../shared/preview.js";
import { languageName } from "../shared/text.js";
import { verdictPanel } from "./verdict.js";

/**
 * @param {import("./placement.js").Form} form
 * @param {HTMLElement} fields The element that holds the form's slots.
 */
export function outcome(form, fields) {
  const { draft, release, lang } = form;
  const trouble = h("div");
  const saves = ["json", "yaml"].map((format) =>
    action(t("Save as {0}", format.toUpperCase()), async () => {
      const text = await fileText(await current(), format, draft.original);
      markSaved(draft);
      download(`${draft.datachain.id}.${format}`, text, `application/${format}`);
    }),
  );

  /**
   * @param {string} label
   * @param {() => Promise<unknown>} run
   * @param {string} [kind]
   */
  function action(label, run, kind) {
    return button(
      label,
      () =>
        run().then(
          () => trouble.replaceChildren(),
          (error) => trouble.replaceChildren(failure(error)),
        ),
      kind,
    );
  }

  /** An edited datachain's snapshot is taken anew, which an upgrade to its own release does. */
  async function current() {
    await idHasFollowed();
    const { datachain } = draft;
    if (!datachain.schema_snapshot || !draft.isEdited) return datachain;
    return (await postJson(address(release.id, "upgrade"), datachain)).datachain;
  }

  /**
   * @param {string} route
   * @param {Record<string, string>} [parameters]
   * @param {string} [body]
   */
  async function post(route, parameters, body) {
    body ??= JSON.stringify(await current());
    return send(address(release.id, route, parameters), { method: "POST", body });
  }

  /** @param {Response} reply */
  async function save(reply) {
    const content = await reply.blob();
    markSaved(draft);
    download(fileNameOf(reply), content, content.type);
  }

  /** The address of one page does not go along when the draft gets another id, and so becomes another system. */
  function typedAddress() {
    const [typed, id] = [draft.signUrl?.trim() ?? "", (draft.signId ??= draft.datachain.id)];
    if (id === draft.datachain.id || typed.endsWith("/")) return typed;
    return typed.endsWith(`/${id}.html`) ? typed.slice(0, -`${id}.html`.length) : "";
  }

  /**
   * Where the sign leads. An address that ends in a slash is the folder that the pages will be in.
   * @param {string} page The name of the main page's file.
   */
  function signAddress(page) {
    const typed = typedAddress();
    return typed.endsWith("/") ? typed + page : typed;
  }

  /** @param {string} page */
  function signPart(page) {
    const url = h("input", {
      type: "url",
      id: "sign-url",
      value: typedAddress(),
      placeholder: "https://",
      dir: "ltr",
      "aria-describedby": "sign-help",
    });
    const [drawn, help] = [h("div"), h("p", { id: "sign-help", class: "finding" })];
    const explain = () => {
      const leadsTo = signAddress(page);
      if (!leadsTo)
        help.textContent = t("Enter a folder’s address with a / at its end, or the address of {0}.", page);
      else if (leadsTo.endsWith(`/${page}`)) help.textContent = t("The sign will lead to {0}", leadsTo);
      else
        help.textContent = t(
          "Make sure that this address leads to {0}. If it is a folder, end it with a /.",
          page,
        );
    };
    explain();
    url.addEventListener("input", () => {
      [draft.signUrl, draft.signId] = [url.value, draft.datachain.id];
      keep(draft);
      explain();
      drawn.replaceChildren();
    });
    const draw = async () => {
      const asked = signAddress(page);
      const reply = await post("sign", { url: asked, locale: draft.languages.join() });
      const svg = await reply.text();
      if (asked !== signAddress(page)) return;
      markSaved(draft);
      const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
      const ways = [
        h("a", { href, download: fileNameOf(reply) }, t("Download the sign")),
        h("a", { href, target: "_blank" }, t("Open it to print")),
      ];
      drawn.replaceChildren(
        h("img", { class: "sign", src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: t("The sign") }),
        h("p", { class: "actions" }, ways),
      );
    };
    const label = h("label", { for: url.id }, t("The address where you will publish the page"));
    return [
      h("h3", {}, t("The sign")),
      label,
      h("p", { class: "actions" }, url, action(t("Make the sign"), draw)),
      help,
      drawn,
    ];
  }

  /** @param {string} page */
  function downloadPart(page) {
    const languages = draft.languages.join();
    const everything = async () => {
      const format = draft.original?.trimStart().startsWith("{") ? "json" : "yaml";
      const source = await fileText(await current(), format, draft.original);
      await save(await post("package", { url: signAddress(page), locale: languages }, source));
    };
    const single = (/** @type {string} */ locale) =>
      action(t("Download in {0}", languageName(locale)), async () =>
        save(await post("render", { locale, languages })),
      );
    return [
      h("h3", {}, t("Publish it")),
      h("p", { class: "actions" }, action(t("Download everything as a ZIP"), everything, "primary")),
      h(
        "p",
        { class: "finding" },
        t("The ZIP has the pages, the file to open here again, and the sign if you gave an address."),
        " ",
        t("Put its pages together in one folder of your web site."),
      ),
      h("h3", {}, t("The public page")),
      h("p", { class: "actions" }, draft.languages.map(single)),
    ];
  }

  const panel = verdictPanel(form, fields, [h("p", { class: "actions" }, saves), trouble], async (show) => {
    if (!show(await (await post("validate")).json())) return [];
    const reply = await post("render", {
      locale: draft.languages.includes(lang) ? lang : draft.languages[0],
    });
    const page = fileNameOf(reply);
    return [...signPart(page), ...downloadPart(page), preview(await reply.text())];
  });
  const refresh = () => {
    trouble.replaceChildren();
    panel.refresh();
  };
  return { node: panel.node, refresh };
}
