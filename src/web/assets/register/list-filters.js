// The controls above the staff's list: its search, its filters and its order.

import { statusChoices } from "../write/about.js";
import { h, placeholderInput } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { changed, go } from "../shared/state.js";

/**
 * @param {import("../shared/state.js").State} state
 * @param {Record<string, number>} organizations The number of matches for each name.
 * @param {string} lang
 */
export function filters(state, organizations, lang) {
  const states = {
    "": t("All"),
    draft: t("Drafts"),
    published: t("Public"),
    due: t("Due to be checked"),
    behind: t("Can be upgraded"),
  };
  const links = Object.entries(states).map(([value, label]) =>
    h("a", { href: changed({ show: value }), "aria-current": value === (state.show ?? "") && "true" }, label),
  );
  const input = placeholderInput(t("Find by any word"), {
    id: "find-entry",
    type: "search",
    value: state.q,
    maxlength: 512,
    dir: "auto",
  });
  const form = h("form", { role: "search", class: "actions" }, input, h("button", {}, t("Find")));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    go(changed({ q: input.value }), { keepFocus: true });
  });

  /** @type {(key: "organization" | "status" | "sort", label: string, choices: string[][]) => HTMLElement} */
  const choice = (key, label, choices) => {
    const select = h(
      "select",
      { id: `list-${key}` },
      choices.map(([value, name]) => h("option", { value, selected: value === state[key] }, name)),
    );
    select.addEventListener("change", () => go(changed({ [key]: select.value }), { keepFocus: true }));
    return h("div", { class: "which" }, h("label", { for: select.id }, label), select);
  };
  const names = [...new Set([...Object.keys(organizations), state.organization ?? ""])].filter(Boolean);
  names.sort(new Intl.Collator(lang).compare);
  const any = ["", t("All")];
  return [
    h(
      "div",
      { class: "title-row" },
      h("nav", { class: "pills", "aria-label": t("Disclosures") }, links),
      form,
    ),
    h(
      "div",
      { class: "side-by-side list-filters" },
      choice("organization", t("The accountable organization"), [
        any,
        ...names.map((name) => [name, `${name} (${organizations[name] ?? 0})`]),
      ]),
      choice("status", t("Is it in use?"), [
        any,
        ...statusChoices().map(({ id, name }) => [id, name[0].value]),
      ]),
      choice("sort", t("Order"), [
        ["", t("By title")],
        ["-updated_at", t("The latest change first")],
        ["updated_at", t("The oldest change first")],
      ]),
    ),
  ];
}
