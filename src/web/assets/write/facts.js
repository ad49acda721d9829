// The form's list of facts: what the public should know, and DTPR has no question for.

import { button, h } from "../shared/dom.js";
import { group, textBoxes } from "./fields.js";
import { t } from "../shared/labels.js";

/** @typedef {import("./drafts.js").Fact} Fact */
/** @typedef {import("./placement.js").Form} Form */

/** @returns {Record<string, string>} By id, the facts whose labels a page has in every language. */
export function factNames() {
  return {
    legal_basis: t("Legal basis"),
    impact_assessment: t("Impact assessment"),
    risk_class: t("Risk class"),
    in_use_since: t("In use since"),
    human_oversight: t("Human oversight"),
    appeal: t("How to appeal"),
    method: t("Method"),
    data_sources: t("Data sources"),
    more_information: t("More information"),
  };
}

/**
 * @param {Form} form
 * @param {Fact[]} facts
 * @param {number} at
 */
function factRow(form, facts, at) {
  const [fact, key] = [facts[at], `facts:${at}`];
  const ours = factNames()[fact.id ?? ""];
  const boxes = (/** @type {"label" | "value"} */ field) => {
    const text = Array.isArray(fact[field]) ? fact[field] : [];
    return textBoxes(`${key}-${field}`, text, form.draft.languages, (entries) => {
      fact[field] = entries;
      form.edited();
    });
  };
  const part = (/** @type {"label" | "value"} */ field, /** @type {string} */ legend) =>
    h("fieldset", {}, h("legend", {}, legend), boxes(field));
  const name = ours ?? t("Fact {0}", at + 1);
  const remove = button(t("Remove"), () => form.reshape(() => facts.splice(at, 1), "undo"));
  remove.ariaLabel = `${t("Remove")}: ${name}`;
  // A label in a file is published even beside an id, so it must be seen.
  const texts =
    ours && !fact.label?.length
      ? boxes("value")
      : [part("label", t("Its heading on the page")), part("value", t("What it says"))];
  return h("div", { class: "placed" }, group(key, name, texts, h("p", { class: "fact-actions" }, remove)));
}

/** @param {Form} form */
export function factsPart(form) {
  const { datachain, languages } = form.draft;
  const facts = Array.isArray(datachain.facts) ? datachain.facts : [];
  const add = (/** @type {string} */ id) =>
    form.reshape(
      () => (datachain.facts = [...facts, id ? { id, value: [] } : { label: [], value: [] }]),
      `facts:${facts.length}-${id ? "value" : "label"}-${languages[0]}`,
    );
  const unused = Object.entries(factNames()).filter(([id]) => !facts.some((fact) => fact?.id === id));
  const choices = [...unused, ["", t("Something else")]].map(([id, name]) => button(name, () => add(id)));
  return h(
    "section",
    {},
    h("h2", {}, t("What else should the public know?")),
    h("p", { class: "quiet" }, t("These facts stand on the public page. A web address becomes a link.")),
    facts.map((fact, at) => fact && typeof fact === "object" && factRow(form, facts, at)),
    group("facts", t("Add a fact"), h("p", { class: "actions" }, choices)),
  );
}
