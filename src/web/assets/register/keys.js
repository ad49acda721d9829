// The keys of the staff: who has one, adding one, and removing one.

import { h, notice } from "../shared/dom.js";
import { choiceList, group, plainChoice } from "../write/fields.js";
import { t } from "../shared/labels.js";
import { actions, done, linkToCopy } from "./parts.js";
import { call } from "./session.js";
import { when } from "../shared/text.js";

/** @typedef {import("./session.js").Holder} Holder */

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function keys({ lang }) {
  const [removing, rows, made] = [actions(), h("ul", { class: "rows entries" }), h("div", { tabindex: -1 })];
  const row = (/** @type {Holder} */ { name, role, created_at: time }) => {
    const remove = removing.button(t("Remove"), async () => {
      if (!confirm(t("Remove the key of {0}? It stops working at once.", name))) return;
      await call("DELETE", `keys/${encodeURIComponent(name)}`);
      done(t("The key is removed."));
    });
    remove.ariaLabel = `${t("Remove")}: ${name}`;
    const facts = `${role === "publisher" ? t("Publisher") : t("Editor")} · ${when(time)}`;
    return h(
      "li",
      {},
      h("div", {}, h("strong", { dir: "auto" }, name), h("p", { class: "quiet" }, facts)),
      remove,
    );
  };
  const load = async () => rows.replaceChildren(...(await call("GET", "keys")).keys.map(row));
  await load();

  const name = h("input", {
    id: "key-name",
    required: true,
    maxlength: 100,
    dir: "auto",
    "aria-label": t("Who is it for?"),
  });
  let role = "editor";
  const roles = [
    plainChoice("editor", t("Editor"), t("Writes and deletes drafts.")),
    plainChoice(
      "publisher",
      t("Publisher"),
      t("Also publishes and retires, and keeps the settings and the keys."),
    ),
  ];
  const add = async () => {
    const added = await call("POST", "keys", { name: name.value, role });
    const shown = notice(
      t("The key for {0}", added.name),
      t("It is shown only now. Anyone who has this link can sign in, so send it privately."),
    );
    shown.append(linkToCopy("key-link", t("The link to sign in with"), `./?view=register#key=${added.key}`));
    made.replaceChildren(shown);
    made.focus();
    name.value = "";
    await load();
  };
  const form = actions().form(
    add,
    h("h2", {}, t("Add a key")),
    group("key-name", t("Who is it for?"), name),
    group(
      "role",
      t("What may they do?"),
      choiceList("radio", "role", roles, [role], lang, (id) => (role = id)),
    ),
    h("p", { class: "more" }, h("button", { class: "primary" }, t("Make the key"))),
  );
  const intro = h(
    "p",
    { class: "quiet" },
    t("Give each person a key of their own. The public never sees these names."),
  );
  return {
    title: t("Keys"),
    node: h("div", { class: "narrow" }, h("h1", {}, t("Keys")), intro, rows, removing.trouble, form, made),
  };
}
