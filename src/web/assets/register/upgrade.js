// Moves one of the register's disclosures to the newest release, as a draft.

import { address, postJson } from "../shared/api.js";
import { now } from "../write/drafts.js";
import { t } from "../shared/labels.js";
import { saveDraft } from "./session.js";

/**
 * @param {import("./session.js").Review} entry
 * @param {string} lang
 */
export async function upgradeEntry(entry, lang, target = entry.upgrade_to) {
  if (!target) return;
  const dated = { ...entry.datachain, created_at: entry.datachain.created_at ?? now() };
  const { datachain, todo } = await postJson(address(target, "upgrade", { locale: lang }), dated);
  // A draft that has no element yet has nothing to carry over, and the server does not take it.
  const isBlank = !entry.datachain.elements?.length;
  if (datachain.schema_version !== target && !isBlank)
    throw new Error(t("It cannot be upgraded as it is."), { cause: todo[0]?.message });
  await saveDraft({ ...datachain, schema_version: target }, entry.etag);
}
