// The register's settings: its name, its public address, its languages, its contact and its logo.

import { button, h } from "../shared/dom.js";
import { contactKinds, group, languageBoxes, lineInput, logoPicker, textBoxes } from "../write/fields.js";
import { t } from "../shared/labels.js";
import { actions, done } from "./parts.js";
import { call } from "./session.js";
import { languageName } from "../shared/text.js";

/** @typedef {import("./session.js").Settings} Settings */

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function settings({ settings: stored, release, lang }) {
  const [edited, fields] = [structuredClone(stored), h("div")];
  const reshape = (/** @type {() => unknown} */ change, /** @type {string} */ focus) => {
    change();
    draw();
    document.getElementById(focus)?.focus();
  };
  const chooseLanguage = (/** @type {string} */ locale, /** @type {boolean} */ isOn) =>
    reshape(
      () => (edited.locales = [...edited.locales.filter((it) => it !== locale), ...(isOn ? [locale] : [])]),
      `language-${locale}`,
    );
  const help = (/** @type {string} */ text) => h("small", { class: "quiet" }, text);

  function draw() {
    const languages = [...new Set([...edited.locales, ...edited.name.map((it) => it.locale)])];
    const order = edited.locales.length
      ? t("In this order: {0}", edited.locales.map(languageName).join(", "))
      : t("With none ticked, they are those that the disclosures are written in.");
    const own = new URL("register/", location.href).href;
    fields.replaceChildren(
      group(
        "locales",
        t("The languages of the public pages"),
        languageBoxes(release.locales, edited.locales, chooseLanguage),
        help(order),
      ),
      group(
        "name",
        t("The name of your city or organization"),
        textBoxes("name", edited.name, languages.length ? languages : [lang], (text) => (edited.name = text)),
      ),
      group(
        "base_url",
        t("The public address"),
        h(
          "div",
          { class: "side-by-side" },
          lineInput(
            "base-url",
            t("Where the public finds the register"),
            edited.base_url,
            (url) => (edited.base_url = url || undefined),
            "url",
          ),
        ),
        help(t("Every sign’s address begins with this one, so choose one that will last.")),
        edited.base_url !== own &&
          button(t("Use {0}", own), () => reshape(() => (edited.base_url = own), "base-url")),
      ),
      group(
        "contact",
        t("Where can people ask a question, or object?"),
        contactPart(edited),
        help(t("It is shown for each disclosure that names no contact of its own.")),
      ),
      group(
        "review_months",
        t("How often must each disclosure be checked?"),
        h(
          "div",
          { class: "side-by-side" },
          lineInput(
            "review-months",
            t("Months"),
            edited.review_months ?? 12,
            (months) => (edited.review_months = months ? Number(months) : undefined),
            "number",
          ),
        ),
      ),
      group(
        "logo",
        t("Your logo, for the front page and the signs"),
        logoPicker(edited.logo, (logo) => reshape(() => (edited.logo = logo), "choose-logo")),
        help(
          t(
            "On signs it appears beside the accountable organization. If that is another body, add its logo in the disclosure.",
          ),
        ),
      ),
    );
  }

  const save = async () => {
    const hasMoved = stored.base_url && edited.base_url !== stored.base_url;
    if (
      hasMoved &&
      !confirm(
        t(
          "Signs that are already printed lead to {0}. That address must keep working. Change it?",
          stored.base_url ?? "",
        ),
      )
    )
      return;
    if (
      stored.contact &&
      !edited.contact &&
      !confirm(t("Published pages that have no contact of their own will then have none. Remove it?"))
    )
      return;
    await call("PUT", "settings", edited, { "If-Match": stored.etag });
    done(t("Saved"));
  };
  draw();
  const form = actions().form(
    save,
    fields,
    h("p", { class: "more" }, h("button", { class: "primary" }, t("Save the settings"))),
  );
  return { title: t("Settings"), node: h("div", { class: "narrow" }, h("h1", {}, t("Settings")), form) };
}

/** @param {Pick<Settings, "contact">} edited */
export function contactPart(edited) {
  const contact = edited.contact ?? { type: "email", label: [], target: "" };
  const select = h(
    "select",
    { id: "contact-type" },
    Object.entries(contactKinds()).map(([value, label]) =>
      h("option", { value, selected: value === contact.type }, label),
    ),
  );
  const target = lineInput("contact-target", t("The address or number"), contact.target, (text) => {
    contact.target = text;
    edited.contact = text ? contact : undefined;
  });
  // The browser then refuses to save an email address or a web address that is none.
  const checkAsKind = () =>
    target
      .querySelector("input")
      ?.setAttribute("type", ["email", "url"].includes(contact.type) ? contact.type : "text");
  checkAsKind();
  select.addEventListener("change", () => {
    contact.type = /** @type {typeof contact.type} */ (select.value);
    checkAsKind();
  });
  return h(
    "div",
    { class: "side-by-side" },
    h("div", {}, h("label", { for: select.id }, t("Kind")), select),
    target,
  );
}
