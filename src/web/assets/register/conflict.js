// Asks, beside a field that a colleague has changed too, which of the two values is to stay.

import { button, h } from "../shared/dom.js";
import { t } from "../shared/labels.js";
import { keyOf } from "../write/findings.js";
import { subjectOf } from "./parts.js";

/**
 * @param {HTMLElement} fields The element that holds the form's slots.
 * @param {import("./saving.js").Saver} saver
 */
export function showConflicts(fields, saver) {
  fields.querySelectorAll(".conflict").forEach((node) => node.remove());
  for (const conflict of saver.conflicts) {
    const { field, path, variable_id: variableId = "", ours, theirs } = conflict;
    const key = keyOf({ code: "", path, values: { variable_id: variableId } }, saver.draft.datachain);
    const slot = [key, key.split(/[.:]/)[0]]
      .map((name) => document.getElementById(`findings-${name}`))
      .find(Boolean);
    const choice = (
      /** @type {string} */ whose,
      /** @type {string | undefined} */ value,
      /** @type {string} */ label,
      /** @type {"keep_ours" | "take_theirs"} */ kind,
    ) => [
      h("p", { class: "quiet" }, whose),
      h("blockquote", { dir: "auto" }, value ?? t("Removed")),
      h(
        "p",
        {},
        button(label, () => saver.settle(field, kind)),
      ),
    ];
    const node = h(
      "div",
      { class: "conflict notice bad", tabindex: -1 },
      h("p", {}, h("strong", {}, t("A colleague has changed the same thing.")), " ", subjectOf(conflict)),
      choice(t("Their version"), theirs, t("Go on with theirs"), "take_theirs"),
      choice(t("Your version"), ours, t("Go on with mine"), "keep_ours"),
    );
    if (slot) slot.before(node);
    else fields.prepend(node);
  }
}
