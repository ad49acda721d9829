// What is typed in the register's form is on the server, or visibly not.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { text } from "./support.js";
import { SAMPLE, control, idle, inspect, press, ready, says, startTown } from "./town.js";

const SAVES = /\/drafts\/gate(\/merge.*)?$/;
const PHONE = { viewport: { width: 360, height: 700 } };
const banner = (page) => page.locator(".unsaved");

async function openForm(town, options) {
  const page = await town.open(town.firstLink, options);
  await says(page, "Disclosures");
  await page.goto(`${town.url}/?view=register&page=edit&id=gate`);
  await says(page, "ready to publish");
  return page;
}

async function withDraft(t) {
  const town = await startTown(t);
  await town.call("PUT", "settings", { locales: ["en", "es"] });
  await town.save(ready("gate", "Gate"));
  const stored = async () => (await town.call("GET", "entries/gate")).datachain;
  async function colleague(change) {
    const { datachain, etag } = await town.call("GET", "entries/gate");
    change(datachain);
    await town.save(datachain, etag);
  }
  return { town, stored, colleague };
}

test("two people who keep typing in one draft both get all their words saved", async (t) => {
  const { town, stored } = await withDraft(t);
  const sentences = {
    en: "It counts the people who enter the park.",
    es: "Cuenta a las personas que entran en el parque.",
  };
  const pages = [await openForm(town), await openForm(town)];
  await Promise.all(
    Object.entries(sentences).map(async ([locale, sentence], at) => {
      await pages[at].locator(`#description-${locale}`).focus();
      for (const word of sentence.split(/(?= )/)) {
        await pages[at].keyboard.type(word, { delay: 15 });
        await pages[at].waitForTimeout(240 + 30 * at);
      }
      await says(pages[at], "Saved:");
    }),
  );
  const saved = (await stored()).description.map(({ locale, value }) => [locale, value]);
  assert.deepEqual(Object.fromEntries(saved), sentences);
  for (const page of pages) assert.equal(await page.locator(".conflict").count(), 0);
  assert.match(await pages[0].locator("#description-es").inputValue(), /^Cuenta/);
  assert.equal((await town.call("GET", "drafts")).meta.total, 1);
});

test("the caret stays in its answer when a colleague removes the element above", async (t) => {
  const { town, stored, colleague } = await withDraft(t);
  const page = await openForm(town);
  await page.locator('[id="1:name-en"]').fill("Parks ");
  await says(page, "Saved:");
  await colleague((draft) => (draft.elements = [...draft.elements.slice(1), { element_id: "wayfinding" }]));
  await page.keyboard.type("and ");
  await page.locator('[id="0:name-en"]').waitFor();
  await page.keyboard.type("Gardens");
  await says(page, "Saved:");
  assert.deepEqual((await stored()).elements[0].variables[0].value, text("Parks and Gardens"));
});

test("only a field that both have changed is asked about, while the colleague keeps saving", async (t) => {
  const { town, stored, colleague } = await withDraft(t);
  const page = await openForm(town);
  for (const [round, choice] of ["Go on with mine", "Go on with theirs"].entries()) {
    await colleague((draft) => (draft.title = text(`Theirs ${round}`)));
    await page.locator("#title-en").fill(`Mine ${round}`);
    const conflict = page.locator("fieldset:has(#title-en) .conflict");
    await conflict.getByText(`Theirs ${round}`).waitFor();
    await banner(page).getByText("not saved yet").waitFor();
    await page.locator("#description-en").fill(`Goes on ${round}`);
    await idle(page);
    const meanwhile = await stored();
    assert.deepEqual(
      [meanwhile.title, meanwhile.description],
      [text(`Theirs ${round}`), text(`Goes on ${round}`)],
    );
    assert.equal(await page.getByText("ready to publish").count(), 0);
    await inspect(page, "conflict");
    await colleague((draft) => (draft.status = ["planned", "in_use"][round]));
    await conflict.getByRole("button", { name: choice }).click();
    await says(page, "Saved:");
    const expected = ["Mine 0", "Theirs 1"][round];
    assert.deepEqual(
      [(await stored()).title, await page.locator("#title-en").inputValue()],
      [text(expected), expected],
    );
    assert.ok(await banner(page).isHidden());
  }

  await press(page, "Review");
  await says(page, "It has never been published.");
  await colleague((draft) => (draft.title = text("Unread")));
  await press(page, "Publish");
  await says(page, "The draft has changed since you opened this page.");
});

test("a save whose reply was lost is not taken for a colleague's", async (t) => {
  const { town, stored } = await withDraft(t);
  const page = await openForm(town);
  await page.route(SAVES, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await page.locator("#title-en").fill("Gate one");
  await banner(page).waitFor();
  await page.locator("#title-en").fill("Gate two");
  await says(page, "Saved:");
  assert.deepEqual([(await stored()).title, await page.locator(".conflict").count()], [text("Gate two"), 0]);
});

test("a failed save stops Publish, outlasts a reload, and is tried again by itself", async (t) => {
  const { town, stored } = await withDraft(t);
  const page = await openForm(town);
  await page.route(SAVES, (route) => route.abort());
  await page.locator("#title-en").fill("Corrected");
  await banner(page).getByText("The server cannot be reached.").waitFor();
  await page.reload();
  await says(page, "Your last change is not saved yet");
  assert.equal(await page.locator("#title-en").inputValue(), "Corrected");
  await press(page, "Review");
  await says(page, "This review does not have it");
  assert.equal(await control(page, "Publish").count(), 0);
  await inspect(page, "unsaved-review");
  await page.unroute(SAVES);
  await control(page, "Publish").waitFor();
  assert.deepEqual((await stored()).title, text("Corrected"));
});

test("a save that hangs shows on a phone, blocks nothing, and signing out leaves none of it", async (t) => {
  const { town } = await withDraft(t);
  const page = await openForm(town, PHONE);
  await page.route(SAVES, () => {});
  await page.locator("#new-places").fill("Quokka Street");
  await banner(page).getByText("The server is slow to answer.").waitFor();
  const { y, height } = await banner(page).boundingBox();
  assert.ok(y >= 0 && y + height < 200 && (await page.evaluate(() => scrollY)) > 700);
  await control(page, "Review").click();
  await says(page, "This review does not have it");

  const asked = page.waitForEvent("dialog");
  await press(page, "Sign out");
  assert.match((await asked).message(), /not saved, and would be lost: 1/);
  await says(page, "Sign in to the register");
  assert.doesNotMatch(await page.evaluate(() => JSON.stringify({ ...localStorage })), /Quokka|dtpr-key/);
  assert.ok(await banner(page).isHidden());
});

test("a draft that a colleague has deleted is called that, and can be saved again", async (t) => {
  const { town, stored } = await withDraft(t);
  for (const isPublished of [false, true]) {
    if (isPublished) {
      await town.call("POST", "drafts/gate/publish", undefined, (await town.call("GET", "drafts/gate")).etag);
      await town.save(ready("gate", "Changed"));
    }
    const page = await openForm(town);
    await town.call("DELETE", "drafts/gate", undefined, (await town.call("GET", "drafts/gate")).etag);
    await page.locator("#description-en").fill("Still wanted.");
    await banner(page).getByText("A colleague has deleted this draft.").waitFor();
    await control(page, "Save it again").click();
    await says(page, "Saved:");
    assert.deepEqual((await stored()).description, text("Still wanted."));
  }
});

test("typed places are saved without their button, and can be translated", async (t) => {
  const { town, stored } = await withDraft(t);
  const page = await openForm(town);
  await page.locator("#new-places").fill("Mill Street, 52.37, 4.89\nThe dock");
  await says(page, "Saved:");
  await page.reload();
  await page.locator('[id="places:1-name-es"]').fill("El muelle");
  await says(page, "Saved:");
  assert.deepEqual((await stored()).places, [
    { name: text("Mill Street"), latitude: 52.37, longitude: 4.89 },
    { name: [...text("The dock"), ...text("El muelle", "es")] },
  ]);
});

test("a duplicate is not retired, upgrading all spares a waiting draft, and a spare copy opens", async (t) => {
  const { town } = await withDraft(t);
  await town.publish({ ...ready("old", "Old"), status: "retired" });
  await town.save(ready("gate-copy-m1abcdef", "Spare"));
  const page = await town.open(town.firstLink);
  await press(page, "Spare");
  await says(page, "This copy was kept");
  await press(page, "Disclosures");
  await press(page, "Old");
  await press(page, "Duplicate");
  await page.locator("#title-en").fill("Fresh");
  await press(page, "Create the draft");
  await says(page, "ready to publish");
  assert.ok(await page.locator("#status-in_use").isChecked());

  town.run("import", join(SAMPLE, "2026-06-01-beta"));
  await page.goto(`${town.url}/?view=register&show=behind`);
  await press(page, "Upgrade all into drafts");
  await says(page, "Upgraded into drafts: 0. Left alone, as a draft is waiting: 3");
  await page.getByLabel("Also upgrade").check();
  await press(page, "Upgrade all into drafts");
  await says(page, "Upgraded into drafts: 3");
});
