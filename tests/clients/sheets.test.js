// From a spreadsheet to published disclosures. REAL_RELEASE and REAL_SHEET add a run on `dtpr` and Canada's register.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";

import { control, idle, inspect, ready, says, startTown } from "./town.js";

const { REAL_RELEASE, REAL_SHEET } = process.env;
const HEADER =
  "ai_register_id,name_ai_system_en,name_ai_system_fr,government_organization,description_ai_system_en,description_ai_system_fr";
const row = (at) =>
  `s${at},Counter ${at},Compteur ${at},Parks,Counts crowds in a queue.,Des foules.,In production,Y,,Ask at desk ${at}`;
const made = [
  `${HEADER},ai_system_status_en,involves_personal_information,vendor_information,remark`,
  ...Array.from({ length: 30 }, (_, at) => row(at)),
];
const runs = [
  {
    name: "a made-up sheet",
    file: { name: "made.csv", mimeType: "text/csv", buffer: Buffer.from(made.join("\n")) },
    rows: 30,
  },
];
if (REAL_SHEET)
  runs.push({ name: "Canada's register", release: resolve(REAL_RELEASE), file: REAL_SHEET, rows: 409 });

const COLUMNS = {
  ai_register_id: "id",
  name_ai_system_en: "title.en",
  name_ai_system_fr: "title.fr",
  government_organization: "organization",
  description_ai_system_en: "description.en",
  description_ai_system_fr: "description.fr",
  vendor_information: "vendor",
  ai_system_status_en: "status",
  involves_personal_information: "personal_data",
};
const VALUES = { "In production": "in_use", "In development": "planned", Y: "identifiable", N: "none" };

for (const { name, release, file, rows } of runs) {
  test(`twenty drafts go from ${name} to published in under a hundred clicks and entries`, async (t) => {
    const town = await startTown(t, release);
    await town.call("PUT", "settings", { contact: { type: "email", label: [], target: "desk@example.org" } });
    const page = await town.open(town.firstLink);
    let steps = 0;
    /** `cost` is 2 for what takes a person two clicks. */
    async function step(action, cost = 1) {
      await idle(page);
      steps += cost;
      await action();
      await idle(page);
    }
    const click = (label) =>
      step(() =>
        page
          .getByRole("button", { name: label })
          .or(page.getByRole("link", { name: label }))
          .first()
          .click(),
      );
    async function chooseFile() {
      await click("Import a spreadsheet");
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click("Choose a CSV")]);
      await step(() => chooser.setFiles(file));
      await says(page, "What is in each column?");
    }

    await chooseFile();
    for (const [label, choice] of Object.entries({ ...COLUMNS, ...VALUES })) {
      const select = page.getByLabel(label, { exact: true });
      if (label in COLUMNS || (await select.count())) await step(() => select.selectOption(choice), 2);
    }
    await says(page, `New drafts: ${rows}.`);
    await inspect(page, "import");
    await click(/^Import$/);
    await says(page, `Purpose (${rows})`);
    const before = (await town.call("GET", "drafts?whole=true")).drafts.map((it) => it.datachain);
    assert.ok(before.every((it) => it.title.map(({ locale }) => locale).join() === "en,fr"));

    await click(/^Purpose/);
    await page.locator(".suggestions button").first().waitFor();
    await inspect(page, "work");
    await step(() => page.locator(".suggestions button").first().click());
    await says(page, `Purpose (${rows - 1})`);
    await click("Undo");
    await says(page, `Purpose (${rows})`);
    assert.deepEqual(
      (await town.call("GET", "drafts?whole=true")).drafts.map((it) => it.datachain),
      before,
    );

    await click("Select those shown (20)");
    const [questions, panel] = [page.locator(".questions button"), page.locator(".work .outcome")];
    const answered = new Set();
    while (!(await control(page, "Ready to publish (20)").count())) {
      const next = (await questions.allInnerTexts())
        .map((it) => it.replace(/ \(\d+\)$/, ""))
        .find((it) => !answered.has(it));
      assert.notEqual(next, "Ready to publish", "some of the twenty lack what the work list does not ask");
      answered.add(next);
      await step(() =>
        questions
          .filter({ hasText: `${next} (` })
          .first()
          .click(),
      );
      if (await panel.getByText("selected drafts (0)").count()) continue;
      if (await panel.locator("summary").count()) {
        await step(() => panel.locator("summary").click());
        await step(() => panel.locator(".tiles button").first().click());
      }
      if (await panel.getByRole("radio").count()) await step(() => panel.getByRole("radio").first().check());
      for (const box of await panel.locator("textarea").all())
        await step(() => box.fill("A model-written answer."));
      await click("Give this answer");
      await says(page, "Answered for drafts");
    }
    await click("Ready to publish");
    await click("Select all (20)");
    await inspect(page, "ready");
    await click("Publish the selected drafts (20)");
    await says(page, "Published: 20.");
    // One more for the question whether to publish.
    t.diagnostic(`${++steps} clicks and entries`);
    assert.ok(steps < 100, `${steps} steps`);
    assert.equal((await town.call("GET", "disclosures")).meta.total, 20);

    await click("Disclosures");
    await chooseFile();
    await says(page, `New drafts: 0. Updated: 0. Unchanged: ${rows}.`);

    // A colleague needs no matching, and her language makes no difference, even if she matches again without the ids.
    const french = await town.open(town.firstLink.replace("#", "&lang=fr#"), { locale: "fr-CA" });
    await control(french, "Importer un tableur").click();
    await french.locator("input[type=file]").setInputFiles(file);
    await says(french, new RegExp(`: 0\\..*: 0\\..*: ${rows}\\.`));
    await french.getByLabel("ai_register_id", { exact: true }).selectOption("");
    await idle(french);
    assert.match(await french.locator(".fields .verdict").innerText(), /^\D*: 0\./);

    if (!release) return;
    await click("Work list");
    await step(() => page.locator("#find-draft").fill("Health Canada"));
    await click(/^Purpose/);
    await control(page, "Select all (6)").waitFor();
  });
}

const sheet = (...lines) => ({ name: "s.csv", mimeType: "text/csv", buffer: Buffer.from(lines.join("\n")) });

async function importInto(page, file) {
  await control(page, "Disclosures").click();
  await control(page, "Import a spreadsheet").click();
  await page.locator("input[type=file]").setInputFiles(file);
  await control(page, "Import").click();
  await says(page, "Choose what is missing");
}

test("the work list settles what a second import could not decide", async (t) => {
  const town = await startTown(t);
  const page = await town.open(town.firstLink);
  const header = "title.en,description.en,organization";
  await importInto(page, sheet(header, "Gate,Old,Parks", "Bin sensors,Bins,Waste", "Drone,Flies,Police"));
  const { datachain, etag } = await town.call("GET", "drafts/gate");
  await town.save({ ...datachain, description: [{ locale: "en", value: "By hand" }] }, etag);
  await importInto(page, sheet(header, "Gate,New,Parks", "Smart bin sensors,Bins,Waste"));
  await says(page, "Questions from spreadsheets (3)");
  await inspect(page, "sheet-questions");
  for (const [left, answer] of [
    "Yes, it was renamed",
    "Delete the draft",
    "Take the spreadsheet’s",
  ].entries()) {
    await control(page, answer).click();
    if (left < 2) await says(page, `Questions from spreadsheets (${2 - left})`);
  }
  await page.locator(".sheet-questions").waitFor({ state: "hidden" });
  const { drafts } = await town.call("GET", "drafts?whole=true");
  assert.deepEqual(
    drafts.map(
      ({ id, title, datachain: { description } }) => `${id}: ${title[0].value}: ${description[0].value}`,
    ),
    ["bin-sensors: Smart bin sensors: Bins", "gate: Gate: New"],
  );
});

test("a batch that fails partway says what was done, and changes no hidden draft", async (t) => {
  const town = await startTown(t);
  const page = await town.open(town.firstLink);
  const rows = ["A,Health Canada", "B,Health Canada", "C,Health Canada", "D,Public Health Agency of Canada"];
  await importInto(page, sheet("title.en,organization,personal_data", ...rows.map((row) => `${row},Maybe`)));
  await page.getByRole("button", { name: /^Can people be identified/ }).click();
  await control(page, "Select all (4)").click();
  await page.locator("#find-draft").fill("health canada");
  await page.locator("#find-draft").fill("");
  await page.locator("#personal_data-none").check();
  await page.route("**/drafts/a", (route) => route.fetch().then(() => route.abort()));
  await page.route("**/drafts/b", (route) => route.abort());
  await control(page, "Give this answer to the selected drafts (3)").click();
  await says(page, "Answered for drafts: 1. Not done, because of the fault below: 2.");
  await says(page, "The server cannot be reached.");
  const answered = async () =>
    (await town.call("GET", "drafts?whole=true")).drafts
      .filter((it) => it.datachain.personal_data === "none")
      .map(({ id }) => id);
  assert.deepEqual(await answered(), ["a"]);
  await control(page, "Undo").click();
  await says(page, "Undone for drafts: 1.");
  assert.deepEqual(await answered(), []);
});

test("retiring a system whose row has gone also retires its waiting draft", async (t) => {
  const town = await startTown(t);
  await town.publish(ready("gate", "Gate"));
  const page = await town.open(town.firstLink);
  await importInto(page, sheet("id,title.en,description.en", "gate,Gate,Waiting", "door,Door,"));
  await importInto(page, sheet("id,title.en,description.en", "door,Door,"));
  await control(page, "Retire").click();
  await says(page, "Its page now says that it is retired.");
  const { status, datachain, open_questions: open } = await town.call("GET", "entries/gate");
  assert.deepEqual([status, datachain.status, open], ["retired", "retired", 0]);
});

test("an untidy list of places is imported with its accents, and its bad rows can be downloaded", async (t) => {
  const town = await startTown(t);
  const page = await town.open(town.firstLink);
  const lines = [
    "Rue;Nord;Est;Année;Loi",
    "Marché;48,1;2,3;2026;Code",
    "École;481;2,3;2026;Code",
    "Gare;48;2;2025;Code",
  ];
  await control(page, "Import a spreadsheet").click();
  await page
    .locator("input[type=file]")
    .setInputFiles({ ...sheet(), buffer: Buffer.from(lines.join("\n"), "latin1") });
  await page.getByLabel("Encoding").selectOption("windows-1251");
  await says(page, "Annйe");
  await page.getByLabel("Encoding").selectOption("windows-1252");
  await says(page, "Année");
  for (const [header, target] of Object.entries({
    Rue: "place",
    Nord: "latitude",
    Est: "longitude",
    Loi: "fact.en",
  }))
    await page.getByLabel(header, { exact: true }).selectOption(target);
  await page.getByRole("textbox", { name: "Its heading on the page" }).fill("Law");
  for (const [button, choice, value] of [
    ["Add a value", "title.en", "Speed cameras"],
    ["Add a condition", "Année", "2026"],
  ]) {
    await control(page, button).click();
    await page.locator("select:focus").selectOption(choice);
    await page.keyboard.press("Tab");
    await page.keyboard.type(value);
    await page.keyboard.press("Tab");
  }
  await says(page, "That leaves out 1.");
  await says(page, "Rows that were set aside: 1");
  await inspect(page, "untidy-import");
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    control(page, "Download those rows, with the reasons").click(),
  ]);
  assert.match(readFileSync(await saved.path(), "utf8"), /\n3,.*is not a latitude.*,École,481,/);
  await control(page, "Import").click();
  await says(page, "Choose what is missing");
  const { datachain } = await town.call("GET", "drafts/speed-cameras");
  assert.deepEqual(
    [datachain.places.map(({ name }) => name[0].value), datachain.facts[0].label[0].value],
    [["Marché"], "Law"],
  );
});

test("a row with only a vendor, or with no title, is finished in the work list", async (t) => {
  const town = await startTown(t);
  const page = await town.open(town.firstLink);
  await importInto(
    page,
    sheet("id,title.en,vendor,purpose,personal_data", "gate,,Locks Ltd,wayfinding,none"),
  );
  const panel = page.locator(".work .outcome");
  async function answer(question, fill) {
    await page.locator(".questions button").filter({ hasText: question }).click();
    await control(page, "Select all (1)").click();
    await fill();
    await control(page, "Give this answer to the selected drafts (1)").click();
    await idle(page);
  }
  await answer("What is it called?", () => panel.locator("textarea").fill("Gate"));
  await answer(/^Who is accountable/, async () => {
    await panel.locator("summary").click();
    await panel.locator(".tiles button").first().click();
    await panel.locator("#answer-context-operator").check();
    await panel.locator("textarea").fill("Parks");
  });
  await answer("A contact for the public", () => panel.locator("input").last().fill("parks@example.org"));
  await control(page, "Ready to publish (1)").waitFor();
});

test("after an answer, the next draft stands where the answered one stood, and has the focus", async (t) => {
  const town = await startTown(t);
  const page = await town.open(town.firstLink, { viewport: { width: 1280, height: 600 } });
  const text = "Reports full bins so that garbage trucks collect the waste.";
  const rows = Array.from({ length: 40 }, (_, at) => `d${at + 10},Bins ${at},${text} ${"More. ".repeat(at)}`);
  await importInto(
    page,
    sheet("id,title.en,description.en", ...rows, "a,Helper,Restores a file from the bin."),
  );
  await page.getByRole("button", { name: /^Purpose/ }).click();
  await control(page, "Show more").click();
  const row = (id) => page.locator(`li[data-id=${id}]`);
  await row("d48").locator(".suggestions button").waitFor();
  assert.equal(await row("a").locator(".suggestions button").count(), 0);
  await row("d35").locator(".suggestions button").focus();
  const { y } = await row("d35").boundingBox();
  await page.keyboard.press("Enter");
  await says(page, "Answered for drafts: 1.");
  assert.ok(Math.abs((await row("d36").boundingBox()).y - y) < 2);
  assert.equal(await row("d36").locator("input:focus").count(), 1);
  const undo = await control(page, "Undo").boundingBox();
  assert.ok(undo.y >= 0 && undo.y < 600, "Undo is in view");
});

test("facts are written in the form, and published with the draft", async (t) => {
  const town = await startTown(t);
  await town.save(ready("gate", "Gate"));
  const page = await town.open(town.firstLink);
  await control(page, "Gate").click();
  await control(page, "Edit").click();
  await control(page, "Legal basis").click();
  await page.locator("[id='facts:0-value-en']:focus").fill("See https://example.org/act");
  await control(page, "Something else").click();
  await page.locator("[id='facts:1-value-en']").fill("Until 2028");
  await says(page, "Give it a heading before you publish.");
  await inspect(page, "facts");
  await page.locator("[id='facts:1-label-en']").fill("Contract");
  await says(page, "Valid, and ready to publish");
  await town.call("POST", "drafts/gate/publish", undefined, (await town.call("GET", "drafts/gate")).etag);
  await page.goto(`${town.url}/register/gate.en.html`);
  assert.equal(await page.getByRole("link", { name: "https://example.org/act" }).count(), 1);
  await page.getByRole("heading", { name: "Contract" }).waitFor();
});
