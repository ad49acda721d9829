// A register of 400 disclosures a year on: a department is renamed, pages are confirmed, and signs are printed again.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { qrCodeOf } from "./pages.js";
import { control, idle, inspect, ready, says, startTown } from "./town.js";

const BASE_URL = "https://town.example/register/";
const en = (value) => [{ locale: "en", value }];

/** The first `ofRoads` belong to one department. The last three are two years old. */
async function filledTown(t, count, ofRoads) {
  const town = await startTown(t);
  const folder = join(town.folder, "files");
  mkdirSync(folder);
  for (let at = 0; at < count; at++) {
    const made = ready(`s${at}`, `System ${at}`);
    const [name, mailbox] = at < ofRoads ? ["Roads", "roads"] : [`Office ${at % 9}`, `office${at % 9}`];
    made.elements[0].actions = [];
    made.elements[1].variables[0].value = en(name);
    made.elements[1].actions[0].target = `${mailbox}@example.org`;
    made.created_at = new Date(Date.now() - (at < count - 3 ? 30 : 730) * 86_400_000).toISOString();
    writeFileSync(join(folder, `${at}.json`), JSON.stringify(made));
  }
  await town.call("PUT", "settings", { base_url: BASE_URL });
  town.run("register", "import", "files", "--publish", "--register", "register.db");
  const page = await town.open(town.firstLink);
  page.setDefaultTimeout(60_000);
  const published = async () => {
    const { disclosures } = await town.call("GET", "export.json");
    return JSON.stringify(disclosures.map((it) => ({ ...it, updated_at: undefined })));
  };
  return { town, page, published };
}

const renamed = (text) => text.replaceAll("Roads", "Streets").replaceAll("roads@", "streets@");

async function click(page, name) {
  await idle(page);
  await control(page, name).click();
}

test("a department and its mailbox are renamed in 77 of 400 in under 15 actions, and their signs print as one job", async (t) => {
  const { page, published } = await filledTown(t, 400, 77);
  const before = await published();
  let actions = 0;
  const act = async (action, cost = 1) => {
    await idle(page);
    actions += cost;
    await action();
  };
  const press = (name, cost) => act(() => control(page, name).click(), cost);
  await act(() => page.getByLabel("The accountable organization").selectOption("Roads"), 2);
  await press("Select all (77)");
  await control(page, "Change or review (77)").waitFor();
  await inspect(page, "staff-list");
  await press("Change or review (77)");
  await act(() => page.locator("#new-name-en").fill("Streets"));
  await press("Make this change in drafts");
  await says(page, "Answered for drafts: 77.");
  await press("A contact");
  await act(() => page.getByLabel("The address or number").fill("streets@example.org"));
  await press("Make this change in drafts");
  await page.locator(".grouped > li").nth(1).waitFor();
  await idle(page);
  assert.deepEqual(await page.locator(".grouped summary").allInnerTexts(), ["Drafts: 77", "Drafts: 77"]);
  await says(page, "Signs that will change: 77");
  await inspect(page, "many");
  // One more for the question whether to publish.
  await press("Publish the selected drafts (77)", 2);
  await says(page, "Published: 77.");
  t.diagnostic(`${actions} actions`);
  assert.ok(actions < 15);
  assert.equal(await published(), renamed(before));

  await click(page, "Print the signs that changed (77)");
  await page.evaluate(() => (window.print = () => (document.body.dataset.printed = "yes")));
  await click(page, "Print (77)");
  await page.locator("body[data-printed]").waitFor();
  for (const sign of await page.locator(".signs img").all())
    assert.equal(await qrCodeOf(sign), `${BASE_URL}s${(await sign.getAttribute("alt")).split(" ")[1]}`);
  for (const format of ["A4", "Letter"]) {
    const pdf = (await page.pdf({ format })).toString("latin1");
    assert.equal(pdf.match(/\/Type \/Page\b/g).length, 77, format);
  }
});

test("the same rename works through the register's own export", async (t) => {
  const { town, page, published } = await filledTown(t, 400, 77);
  const before = await published();
  const sheet = renamed(await (await fetch(`${town.url}/api/register/export.csv`)).text());
  await click(page, "Import a spreadsheet");
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "r.csv", mimeType: "text/csv", buffer: Buffer.from(sheet) });
  await says(page, "New drafts: 0. Updated: 77.");
  for (const name of ["Import", "Disclosures", "Drafts", "Select all (77)", "Change or review (77)"]) {
    await click(page, name);
    if (name === "Import") await says(page, "Choose what is missing");
  }
  await click(page, "Publish the selected drafts (77)");
  await control(page, "Print the signs that changed (77)").waitFor();
  assert.equal(await published(), renamed(before));
});

test("those that are due are listed, read and confirmed", async (t) => {
  const { town, page } = await filledTown(t, 10, 0);
  await click(page, "Due to be checked");
  await says(page, "Found: 3");
  await click(page, "System 7");
  await inspect(page, "confirm");
  await click(page, "Confirm that it is still true");
  await says(page, "Found: 2");
  await page.goto(`${town.url}/register/s7`);
  await page.getByText(`Last checked ${new Date().toISOString().slice(0, 10)}`).waitFor();
});

test("a waiting draft keeps its edits, and is published only once they are ticked", async (t) => {
  const { town, page, published } = await filledTown(t, 5, 5);
  const { datachain, etag } = await town.call("GET", "entries/s1");
  await town.save({ ...datachain, description: en("Half a thought") }, etag);
  await town.save(ready("new", "Brand new"));
  await page.reload();
  for (const name of ["Select all (6)", "Change or review (6)", "A fact"]) await click(page, name);
  await page.locator("#change-which").selectOption("appeal");
  await page.locator("#fact-value-en").fill("Write to the ombudsman.");
  await click(page, "Make this change in drafts");
  await says(page, "something in them is not ticked: 2");
  await click(page, "Publish the selected drafts (4)");
  await says(page, "Published: 4.");
  assert.doesNotMatch(await published(), /Half a thought|Brand new/);
  await idle(page);
  await page.getByRole("checkbox", { name: /^Description/ }).check();
  await click(page, "Publish the selected drafts (1)");
  await says(page, "Published: 1.");
  const { datachain: last } = await town.call("GET", "disclosures/s1");
  assert.deepEqual([last.description, last.facts[0].id], [en("Half a thought"), "appeal"]);
});

test("a failure partway names those that were done, and an undo leaves no draft behind", async (t) => {
  const { town, page } = await filledTown(t, 4, 4);
  for (const name of ["Select all (4)", "Change or review (4)", "Is it in use?"]) await click(page, name);
  await page.locator("#status-pilot").check();
  await page.route("**/drafts/s2", (route) => route.abort());
  await click(page, "Make this change in drafts");
  await says(page, "Not done, because of the fault below: 2.");
  const named = (summary) => page.locator("details", { hasText: summary }).locator("code").allTextContents();
  assert.deepEqual(
    [await named("These were done"), await named("These were not")],
    [
      ["s0", "s1"],
      ["s2", "s3"],
    ],
  );
  await click(page, "Undo");
  await says(page, "Undone for drafts: 2.");
  assert.equal((await town.call("GET", "drafts")).meta.total, 0);
});
