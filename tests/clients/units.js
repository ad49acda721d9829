// The parts of the browser's code that need neither a page nor a server.

import assert from "node:assert/strict";
import { test } from "node:test";

import { aroundChange, differences } from "../../src/web/assets/browse/differences.js";
import { statements } from "../../src/web/assets/register/statements.js";
import { address, iconAddress, ownVariant } from "../../src/web/assets/shared/api.js";
import { pick } from "../../src/web/assets/shared/text.js";
import { languagesIn, markChanged, place } from "../../src/web/assets/write/drafts.js";
import { keyOf, remarks } from "../../src/web/assets/write/findings.js";

// One module that this imports reads the page's address as it loads.
globalThis.location = new URL("http://localhost/");
const { openQuestions } = await import("../../src/web/assets/register/questions.js");

const text = (value, locale = "en") => [{ locale, value }];
const name = { id: "name", label: text("Name"), required: true };
const owner = { id: "owner", name: text("Owner"), required: true, element_variables: [name] };
const city = { id: "city", category_id: "owner", title: text("City"), variables: [name] };
const vocabulary = {
  release: { id: "t@1", categories: [owner] },
  items: new Map([["city", city]]),
  lang: "en",
};

test("an address keeps its @, escapes the rest, and leaves out empty parameters", () => {
  assert.equal(
    address("a/b@1", "elements", { query: "x&y", cursor: "" }),
    "api/v2/schemas/a%2Fb@1/elements?query=x%26y",
  );
  assert.equal(iconAddress("t@1", "city", "dark"), "api/v2/schemas/t@1/elements/city/icon.dark.svg");
});

test("an element's own icon is that of its context only if that has one value", () => {
  assert.equal(ownVariant({ icon_variants: ["default", "dark", "red", "red.dark"] }), "red");
  assert.equal(ownVariant({ icon_variants: ["default", "red", "blue"] }), "default");
});

test("a blank translation gives way to the fallback, and then to any other", () => {
  assert.equal(pick([...text(" ", "fr"), ...text("Tor", "de"), ...text("Gate")], "fr").value, "Gate");
  assert.equal(pick(text("Tor", "de"), "fr").locale, "de");
});

test("only the author's own texts count as her languages", () => {
  const datachain = { title: text("Porte", "fr"), elements: [{ variables: [{ value: text("Parks") }] }] };
  const others = { schema_snapshot: { title: text("Tor", "de") }, places: [{ name: text("Dam", "nl") }] };
  assert.deepEqual(languagesIn({ ...datachain, ...others }), ["fr", "en"]);
});

test("a change is an update only once the draft has left the browser", () => {
  const [fresh, saved] = [false, true].map((isSaved) => ({ isSaved, datachain: { created_at: "old" } }));
  [fresh, saved].forEach(markChanged);
  assert.ok(fresh.datachain.created_at !== "old" && !fresh.datachain.updated_at);
  assert.ok(saved.datachain.created_at === "old" && saved.datachain.updated_at);
});

test("a new placement comes last, and takes its context's only value unless that is optional", () => {
  const draft = { datachain: { elements: [{ element_id: "first", priority: 2 }] } };
  for (const required of [true, false])
    place(draft, { id: "city", context: { required, values: [{ id: "only" }] } });
  assert.deepEqual(draft.datachain.elements.slice(1), [
    { element_id: "city", priority: 2, context_type_id: "only" },
    { element_id: "city", priority: 2 },
  ]);
});

test("a finding is put beside its question by its path and values, whatever its message says", () => {
  const datachain = { elements: [{ element_id: "city", variables: [{ id: "name" }] }] };
  const key = (code, path, values) =>
    keyOf({ code, path: `instance.${path}`, values, message: "`a` `b`" }, datachain);
  assert.equal(
    key("REQUIRED_CATEGORY_MISSING", "elements[].category_id", { category_id: "owner" }),
    "category:owner",
  );
  assert.equal(key("UNFILLED_VARIABLE", "elements[0].variables", { variable_id: "days" }), "0:days");
  assert.equal(key("BLANK_TEXT", "elements[0].variables[0].value"), "0:name");
  assert.equal(key("CONTACT_MISSING", "elements[0].actions"), "0.actions");
  assert.equal(key("INVALID_VALUE", "places[3].latitude"), "places:3");
});

test("a contradiction names the other element by its title", () => {
  const advice = [{ code: "CONTRADICTION", path: "instance.elements[0]", values: { element_id: "city" } }];
  const [remark] = remarks({ advice }, { ...vocabulary, draft: { datachain: { elements: [{}] } } });
  assert.match(remark.text, /contradicts “City”/);
});

test("a draft's open questions follow from what it lacks", () => {
  const kinds = (elements, lacks) =>
    openQuestions({ datachain: { elements, personal_data: "none" }, lacks }, vocabulary).map(
      ({ kind }) => kind,
    );
  assert.deepEqual(kinds([], []), ["ready"]);
  assert.deepEqual(kinds([], [{ code: "parse_error", path: "elements" }]), ["category"]);
  assert.deepEqual(kinds([], [{ code: "parse_error", path: "title" }]), ["other"]);
  const noContact = { code: "CONTACT_MISSING", path: "instance.elements[0].actions" };
  assert.deepEqual(kinds([{ element_id: "city" }], [noContact]), ["variable"]);
  const ofOperator = { ...noContact, values: { operator_index: "0" } };
  assert.deepEqual(kinds([{ element_id: "city" }], [ofOperator]), ["variable", "contact"]);
});

test("a draft's statements have its answers and its unknown keys, but not its dates", () => {
  const elements = [{ element_id: "city", variables: [{ id: "name", value: text("Parks") }] }];
  const said = statements({ elements, created_at: "today", budget: 7 }, vocabulary);
  assert.deepEqual(
    [said.get("City: Name"), said.get("budget"), said.has("created_at")],
    ["English: Parks", "7", false],
  );
});

test("a changed field is broken down by id and by language", () => {
  const variable = (french, required) => ({
    id: "name",
    required,
    label: [...text("Name"), ...text(french, "fr")],
  });
  const other = { id: "other" };
  assert.deepEqual(
    differences(["variables"], [variable("Nom", false), other], [other, variable("Titre", true)]),
    [
      { path: ["variables", "name", "required"], before: "false", after: "true" },
      { path: ["variables", "name", "label"], locale: "fr", before: "Nom", after: "Titre" },
      { path: ["variables", "order"], before: "name, other", after: "other, name" },
    ],
  );
  assert.deepEqual(differences(["title"], null, text("New")), [
    { path: ["title"], locale: "en", before: "", after: "New" },
  ]);
  assert.deepEqual(differences(["locales"], ["en"], ["en", "fr"]), [
    { path: ["locales"], before: "en", after: "en, fr" },
  ]);
});

test("only the words that differ are marked", () => {
  assert.deepEqual(aroundChange("Captures still images.", "Captures no images."), [
    "Captures ",
    "still",
    " images.",
  ]);
  assert.deepEqual(aroundChange("a a", "a a a"), ["a a", "", ""]);
});
