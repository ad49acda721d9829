// A disclosure's file, in and out.

import { address, json, postJson } from "../shared/api.js";
import { draftOf } from "./drafts.js";
import { t } from "../shared/labels.js";
import { shapeFault } from "./findings.js";

/** @typedef {import("../shared/api.js").Schemas["ReadFileReply"] & {datachain: import("./drafts.js").Datachain}} ReadFile */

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
 * The form can only hold a file of the right shape. One that was saved with no element yet is one.
 * @param {File} file JSON, YAML, or the ZIP that the form gives.
 * @param {string} version
 * @param {string} lang
 */
export async function draftFromFile(file, version, lang) {
  /** @type {ReadFile} */
  const read = await json("api/v2/datachains/read", { method: "POST", body: file });
  const { datachain, advice, text: original, sign_url: signUrl, languages = [] } = read;
  const { errors = [] } = await postJson(address(version, "validate"), datachain);
  const fault = shapeFault(errors, datachain.elements);
  if (fault)
    throw new Error(t("This file is not a disclosure that the form can open."), {
      cause: `\`${fault.path}\`: ${fault.message} ${fault.fix_hint}`,
    });
  const doubts = advice.map((doubt) => `${doubt.message} ${doubt.fix_hint}`);
  const draft = draftOf(datachain, lang);
  draft.languages = [...new Set([...languages, ...draft.languages])];
  return { ...draft, original, doubts, signUrl, signId: datachain.id, hasOwnId: true };
}

/**
 * @param {import("./drafts.js").Datachain} datachain
 * @param {string} format
 * @param {string} [original] The text that it was opened from, whose comments then stay.
 * @returns {Promise<string>}
 */
export async function fileText(datachain, format, original) {
  return (await postJson("api/v2/datachains/write", { datachain, format, original })).text;
}

/**
 * The name that the server gives a page, a sign or a ZIP.
 * @param {Response} reply
 */
export function fileNameOf(reply) {
  return reply.headers.get("Content-Disposition")?.split('"')[1] ?? "";
}
