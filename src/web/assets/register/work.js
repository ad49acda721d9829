// The work list: drafts grouped by what they lack, and one answer for many of them.

import { button, h, notice, placeholderInput } from "../shared/dom.js";
import { languagesIn } from "../write/drafts.js";
import { t } from "../shared/labels.js";
import { loadDrafts, takeStored } from "./batch.js";
import { batchRunner } from "./batch-runner.js";
import { done } from "./parts.js";
import { answerControls, openQuestions } from "./questions.js";
import { loadEntry } from "./session.js";
import { sheetQuestions } from "./sheet-questions.js";
import { withWords } from "./work-filter.js";
import { rememberPlace, workRow } from "./work-row.js";

/** @typedef {import("./batch.js").Entry} Entry */
/** @typedef {import("./questions.js").Answer} Answer */
/** @typedef {{question: import("./questions.js").Question, entries: Entry[]}} Group */

const ROWS_AT_A_TIME = 20;

/**
 * @param {import("./session.js").StaffPage} page
 * @returns {Promise<import("../shared/state.js").View>}
 */
export async function work(page) {
  const { lang, me } = page;
  const { entries, vocabularies } = await loadDrafts(page);
  /** It stays from one question to the next, so that the same drafts can be finished. @type {Set<Entry>} */
  const selected = new Set();
  const [menu, panel, rows] = [h("ul"), h("section", { class: "outcome" }), h("div")];
  const body = h("div");
  const prepare = () => {
    const restorePlace = rememberPlace(rows);
    return () => {
      draw();
      return restorePlace();
    };
  };
  const runner = batchRunner({ body, lang, prepare });
  const filter = placeholderInput(t("Only drafts with these words"), {
    type: "search",
    id: "find-draft",
    dir: "auto",
  });
  const node = h("div", {}, h("h1", {}, t("Work list")), runner.nodes);
  let [shownKey, drawnKey, rowCount, countSelected] = ["", "", ROWS_AT_A_TIME, () => {}];

  /** By question, its size when it was first seen, so that it keeps its place. @type {Map<string, number>} */
  const weights = new Map();

  /** The largest comes first, and the ready ones last. */
  function groups() {
    /** @type {Map<string, Group>} */
    const all = new Map();
    for (const entry of entries)
      for (const question of openQuestions(entry, vocabularies.get(entry.datachain.schema_version))) {
        if (!all.has(question.key)) all.set(question.key, { question, entries: [] });
        all.get(question.key)?.entries.push(entry);
      }
    for (const [key, { entries: own }] of all)
      weights.set(key, weights.get(key) ?? (key === "ready" ? -1 : own.length));
    const weight = (/** @type {Group} */ it) => weights.get(it.question.key) ?? 0;
    return [...all.values()].sort((a, b) => weight(b) - weight(a));
  }

  /** @param {Group} group */
  function matching(group) {
    return withWords(group.entries, filter.value);
  }

  /** @param {string} id */
  async function reload(id) {
    const [stored, entry] = [await loadEntry(id), entries.find((each) => each.id === id)];
    // A published disclosure has just got a draft, which this list has not loaded.
    if (!entry) return done(t("Saved"));
    takeStored(entry, stored);
    runner.forgetAnswers();
    draw();
  }

  /** @param {Entry} entry */
  const drop = (entry) => entries.splice(entries.indexOf(entry), 1);

  /** @param {Group} group */
  function drawPanel(group) {
    const { question } = group;
    const chosen = () => matching(group).filter((it) => selected.has(it));
    /** @type {Answer | undefined} */
    let answer;
    const isReady = question.kind === "ready";
    const apply = button(
      "",
      () => (isReady ? runner.publish(chosen(), drop) : answer && runner.give(chosen(), answer)),
      "primary",
    );
    countSelected = () => {
      const count = chosen().length;
      apply.textContent = isReady
        ? t("Publish the selected drafts ({0})", count)
        : t("Give this answer to the selected drafts ({0})", count);
      apply.disabled = !count || !(isReady || answer);
    };
    const languages = languagesIn(group.entries.map((it) => it.datachain.title));
    const controls = answerControls(question, languages.length ? languages : [lang], lang, (given) => {
      answer = given;
      countSelected();
    });
    const canAct = isReady ? me.role === "publisher" : question.kind !== "other";
    const remark =
      isReady && (canAct ? t("Read each one before you publish it.") : t("A publisher can publish these."));
    panel.replaceChildren(
      h("h2", {}, question.label),
      h("div", {}, controls, remark && h("p", {}, remark), canAct && h("p", { class: "more" }, apply)),
    );
  }

  /** @param {Group} group */
  function drawRows(group) {
    const all = matching(group);
    const select = (/** @type {Entry[]} */ some) => {
      const focused = document.activeElement?.id;
      selected.clear();
      some.forEach((it) => selected.add(it));
      drawRows(group);
      document.getElementById(focused ?? "")?.focus();
    };
    const shown = all.slice(0, rowCount);
    const showMore = () => {
      rowCount += ROWS_AT_A_TIME;
      drawRows(group);
      rows.querySelectorAll("input")[shown.length]?.focus();
    };
    const ways = [
      all.length > shown.length && button(t("Select those shown ({0})", shown.length), () => select(shown)),
      button(t("Select all ({0})", all.length), () => select(all)),
      button(t("Select none"), () => select([])),
    ];
    ways.forEach((it, at) => it && (it.id = `select-${at}`));
    const row = (/** @type {Entry} */ entry) =>
      workRow(entry, group.question, {
        lang,
        selected,
        vocabulary: vocabularies.get(entry.datachain.schema_version),
        onSelect: countSelected,
        onSuggestion: (answer) => runner.give([entry], answer),
      });
    rows.replaceChildren(
      h("p", { class: "actions" }, ways),
      all.length
        ? h("ul", { class: "rows" }, shown.map(row))
        : h("p", {}, t("No draft here has these words.")),
      h("p", { class: "more" }, all.length > shown.length && button(t("Show more"), showMore)),
    );
    countSelected();
  }

  function draw() {
    const all = groups();
    const group = all.find((it) => it.question.key === shownKey) ?? all.at(0);
    if (!group)
      return body.replaceChildren(
        notice(t("There are no drafts"), t("Everything in the register is published.")),
      );
    // What is to be published is selected anew, by someone who has it before her.
    if (group.question.kind === "ready" && drawnKey !== "ready") selected.clear();
    shownKey = drawnKey = group.question.key;
    const choice = (/** @type {Group} */ { question, entries: own }, /** @type {number} */ at) => {
      const version =
        vocabularies.size > 1 && question.vocabulary && question.category
          ? ` · ${question.vocabulary.release.id}`
          : "";
      const choose = button(`${question.label}${version} (${own.length})`, () => {
        [shownKey, rowCount] = [question.key, ROWS_AT_A_TIME];
        draw();
        document.getElementById(choose.id)?.focus();
      });
      Object.assign(choose, { id: `question-${at}`, ariaPressed: String(question.key === shownKey) });
      return h("li", {}, choose);
    };
    menu.replaceChildren(...all.map(choice));
    drawPanel(group);
    drawRows(group);
    filter.oninput = () => {
      // What the filter hides must not come back selected in another group, or when the filter is cleared.
      const found = new Set(withWords([...selected], filter.value));
      [...selected].filter((entry) => !found.has(entry)).forEach((entry) => selected.delete(entry));
      drawRows(group);
    };
  }

  body.append(
    h(
      "p",
      { class: "quiet" },
      t("Choose what is missing, select drafts, and answer for all of them at once."),
    ),
    h("div", { class: "questions" }, menu),
    h("div", { class: "work fields" }, h("div", {}, panel), h("div", {}, filter, rows)),
  );
  node.append(await sheetQuestions(page, reload), body);
  draw();
  return { title: t("Work list"), node };
}
