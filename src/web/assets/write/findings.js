// The server's findings, in plain words, each with the part of the form that it concerns.

import { t } from "../shared/labels.js";
import { plain } from "../shared/text.js";

/**
 * @typedef {import("../shared/api.js").Schemas} Schemas
 * @typedef {Schemas["Finding"]} Finding
 * @typedef {Schemas["Verdict"] & {errors?: Finding[]}} Verdict
 * @typedef {{key: string, text: string, blocks: boolean, isOnChecklist?: boolean}} Remark
 */

/** @type {Record<string, () => string>} */
const PLAIN_WORDS = {
  REQUIRED_CATEGORY_MISSING: () => t("Add at least one."),
  INSTANCE_ELEMENT_UNKNOWN: () => t("This version no longer has this element."),
  CONTEXT_TYPE_UNKNOWN: () => t("The earlier choice no longer exists. Choose again."),
  CONTEXT_TYPE_MISSING: () => t("Choose one, if you can."),
  INSTANCE_VARIABLE_UNKNOWN: () => t("This question is no longer asked. Move your answer, or remove it."),
  INSTANCE_REQUIRED_VARIABLE_MISSING: () => t("This needs an answer."),
  INSTANCE_VARIABLE_VALUE_EMPTY: () => t("This needs an answer."),
  INSTANCE_VARIABLE_VALUE_SHAPE: () => t("This needs an answer."),
  INSTANCE_VARIABLE_OPTION_UNKNOWN: () => t("The earlier choice no longer exists. Choose again."),
  INSTANCE_VARIABLE_OPTION_NOT_APPLICABLE: () => t("The earlier choice no longer exists. Choose again."),
  BLANK_TEXT: () => t("This needs an answer."),
  UNFILLED_VARIABLE: () => t("Readers would see a blank here. Fill it in."),
  TRANSLATION_MISSING: () => t("A translation is missing."),
  TITLE_MISSING: () => t("Give it a name before you publish."),
  CONTACT_MISSING: () => t("Give a contact before you publish."),
  PERSONAL_DATA_UNANSWERED: () => t("The public would read “Not stated”. Settle this before you publish."),
  INVALID_VALUE: () => t("This cannot be published as it is written."),
  INSTANCE_VARIABLE_VALUE_DUPLICATE: () => t("The same choice is made twice."),
  NOT_CHECKED: () => t("It could not be checked just now. Try again later."),
  UNKNOWN_RELEASE: () => t("Upgrade the draft, or have that version imported."),
  NOT_A_LANGUAGE_TAG: () => t("One of the languages has no proper code, such as es or pt-BR."),
};

/**
 * The key of the form's part: `title`, `category:ID`, `3`, `3.context` or `3:VARIABLE`.
 * @param {Pick<Finding, "code" | "path" | "values">} finding
 * @param {import("./drafts.js").Datachain} datachain
 */
export function keyOf({ code, path, values }, datachain) {
  if (code === "REQUIRED_CATEGORY_MISSING") return `category:${values?.category_id}`;
  const [first, index, field, at] = path.replace(/^instance\./, "").split(/[.[\]]+/);
  if (["places", "facts"].includes(first) && index) return `${first}:${index}`;
  if (first !== "elements" || !/^\d/.test(index)) return first;
  if (code === "CONTACT_MISSING" || field === "actions") return `${index}.actions`;
  if (field === "context_type_id") return `${index}.context`;
  if (field !== "variables") return index;
  return `${index}:${at ? datachain.elements[Number(index)].variables?.[Number(at)].id : values?.variable_id}`;
}

/**
 * The finding that keeps the form from holding a datachain. An empty list of elements is no such fault.
 * @param {Finding[]} findings
 * @param {unknown} elements
 */
export function shapeFault(findings, elements) {
  const isBlank = Array.isArray(elements) && !elements.length;
  return findings.find(({ code, path }) => code === "parse_error" && !(isBlank && path === "elements"));
}

/**
 * @param {Verdict} verdict
 * @param {import("./placement.js").Form} form
 * @returns {Remark[]}
 */
export function remarks({ errors = [], warnings = [], advice = [], checklist = [] }, form) {
  const [{ datachain }, { release }] = [form.draft, form];
  // The server judges nothing more of a datachain with no element.
  if (!datachain.elements.length) {
    const asked = release.categories.filter(({ required }) => required);
    const first = asked.length ? asked : release.categories.slice(0, 1);
    return first.map(({ id }) => ({ key: `category:${id}`, text: t("Add at least one."), blocks: true }));
  }
  // There is no box for a contact until an organization is placed, which is asked for already.
  const open = checklist.filter(({ path }) => !errors.length || !path.includes("[]"));
  return [...errors, ...warnings, ...advice, ...open].map((finding) => ({
    key: keyOf(finding, datachain),
    text: plainWords(finding, form),
    blocks: finding.severity === "error",
    // Without a register this is only advice, but what loses a value is not ready to publish.
    isOnChecklist: finding.severity === "checklist" || finding.code === "INVALID_VALUE",
  }));
}

/**
 * @param {Finding} finding
 * @param {import("./placement.js").Form} form
 */
function plainWords({ code, message, path, values }, { items, lang }) {
  if (code === "UNKNOWN_KEY") return t("The file has “{0}”, which is kept but not published.", path);
  if (code === "INVALID_VALUE" && /^instance\.facts\[\d+\]\.label$/.test(path))
    return t("Give it a heading before you publish.");
  const other = code === "CONTRADICTION" && items.get(values?.element_id ?? "");
  if (other) return t("This contradicts “{0}”, which you have also chosen.", plain(other.title, lang));
  return PLAIN_WORDS[code]?.() ?? message;
}
