// A disclosure's file, in and out.

import { json } from "./api.js";
import { download } from "./dom.js";
import { t } from "./labels.js";

/** @param {File} file */
export async function readFile(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(t("This file is not UTF-8 text."), { cause: t("Save it as UTF-8, and try again.") });
  }
}

/**
 * @param {string} original
 * @returns {Promise<{datachain: import("./drafts.js").Datachain, format: string}>}
 */
export function parseFile(original) {
  return json("api/v2/datachains/read", { method: "POST", body: original });
}

/**
 * @param {import("./drafts.js").Datachain} datachain
 * @param {string} format
 * @param {string} [original] The text that it was opened from, whose comments then stay.
 */
export async function saveFile(datachain, format, original) {
  const { text } = await json("api/v2/datachains/write", { method: "POST", body: JSON.stringify({ datachain, format, original }) });
  download(`${datachain.id}.${format}`, text, `application/${format}`);
}
