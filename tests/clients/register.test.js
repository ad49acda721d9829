// Keeps a register in the browser, and reads it as a resident does.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { byKeys, qrCodeOf } from "./pages.js";
import { SAMPLE, control, idle, inspect, press, ready, says, startTown, type } from "./town.js";

async function addElement(page, category, title) {
  const section = page.locator("section", { has: page.locator(`[id="findings-category:${category}"]`) });
  await idle(page);
  await byKeys(page, section.locator("summary"), "Enter");
  await byKeys(page, section.locator(".tiles button", { hasText: title }).first(), "Enter");
  await section.locator(".placed").waitFor();
  return section;
}

test("by keyboard from a first draft to retirement, with a sign that works throughout", async (t) => {
  const town = await startTown(t);
  const publisher = await town.open(town.firstLink);
  await says(publisher, "The register is empty");
  assert.ok(!publisher.url().includes("key="));
  await press(publisher, "Give it a name and an address");
  for (const locale of ["en", "fr"])
    await byKeys(publisher, publisher.locator(`#language-${locale}`), "Space");
  await type(publisher, "#name-en", "Riverton");
  await press(publisher, `Use ${town.url}/register/`);
  await type(publisher, "#contact-target", "desk@example.org");
  await inspect(publisher, "settings");
  await press(publisher, "Save the settings");
  await says(publisher, "Saved");
  await press(publisher, "Keys");
  await type(publisher, "#key-name", "parks office");
  await press(publisher, "Make the key");
  const link = await publisher.locator("#key-link").inputValue();
  await inspect(publisher, "keys");

  const editor = await town.open(`${town.url}/?view=register`);
  await says(editor, "Sign in to the register");
  await inspect(editor, "sign-in");
  await type(editor, "#key", `${link}\n`);
  await press(editor, "New disclosure");
  await type(editor, "#title-en", "Park gate");
  await type(editor, "#title-fr", "Portail du parc");
  await inspect(editor, "new");
  await press(editor, "Create the draft");
  await says(editor, "Left to do");
  await byKeys(editor, editor.locator("#personal_data-identifiable"), "Space");
  await addElement(editor, "purpose", "Crowd");
  const organization = await addElement(editor, "accountable", "City department");
  for (const box of await organization.locator(".placed textarea").all()) await type(editor, box, "Parks");
  await says(editor, "ready to publish");
  await inspect(editor, "form");
  await press(editor, "Review");
  await says(editor, "Send the link below to a publisher");
  assert.equal(await control(editor, "Publish").count(), 0);

  const reviewLink = await editor.locator("#review-link").inputValue();
  async function approve(...expected) {
    await publisher.goto(reviewLink);
    for (const words of expected) await says(publisher, words);
    await inspect(publisher, "review");
    await press(publisher, "Publish");
    await says(publisher, "It is published.");
  }
  await approve("Saved by parks office", "It has never been published.");
  await inspect(publisher, "published");
  const address = await qrCodeOf(publisher.locator("img.sign"));
  assert.equal(address, `${town.url}/register/park-gate`);
  const visitor = await town.open(address, { locale: "fr-CA", javaScriptEnabled: false });
  async function scan() {
    await visitor.goto(address);
    assert.equal(visitor.url(), `${address}.fr.html`);
    return visitor.locator("body").innerText();
  }
  assert.match(await scan(), /Portail du parc[^]*desk@example.org/);

  await editor.reload();
  await press(editor, "Edit");
  await type(editor, "#title-fr", " nord");
  // She leaves before the pause after which the form would save.
  await control(editor, "Review").focus();
  await editor.keyboard.press("Enter");
  await says(editor, "Changes not yet published");
  assert.doesNotMatch(await scan(), /parc nord/);
  await approve("Portail du parc nord", "Public now");
  assert.match(await scan(), /Portail du parc nord/);

  town.run("import", SAMPLE);
  await editor.goto(`${town.url}/?view=register&show=behind`);
  await press(editor, "Upgrade all into drafts");
  await says(editor, "Upgraded into drafts: 1");
  await inspect(editor, "list");
  await press(editor, "Park gate");
  await press(editor, "Edit");
  await idle(editor);
  await says(editor, "Your disclosure");
  while (await control(editor, "Go to the next").count()) {
    await press(editor, "Go to the next");
    const question = editor.locator("section:has(summary:focus) .findings[id^='findings-category']");
    if (await question.count())
      await addElement(editor, (await question.getAttribute("id")).split(":")[1], "");
    else await editor.keyboard.type("An answer");
    await idle(editor);
  }
  await says(editor, "ready to publish");
  await approve("demo@2026-06-01-beta");
  assert.match(await scan(), /demo@2026-06-01-beta/);

  await press(publisher, "Retire");
  await says(publisher, "Its page now says that it is retired.");
  assert.match(await scan(), /n’est plus (utilisé|en service)/);
  await byKeys(visitor, visitor.locator("nav a").first(), "Enter");
  await type(visitor, "#query", "portails\n");
  await visitor.waitForURL(/query=portails/);
  assert.deepEqual(await visitor.locator(".register h2").allInnerTexts(), ["Portail du parc nord"]);
  for (const [name, page] of [
    ["page", address],
    ["front", `${town.url}/register/?status=retired`],
    ["missing", `${address}-x`],
  ])
    await inspect(await town.open(page), name);
});

test("the static site is complete without its script, and searches and filters with it", async (t) => {
  const town = await startTown(t);
  const mill = { ...ready("mill", "Traffic watch"), places: [{ name: "Rue du Château" }], status: "planned" };
  mill.elements = [...mill.elements, { element_id: "camera" }];
  for (const it of [mill, ready("gate", "Park gate")]) await town.publish(it);
  town.run("register", "render", "--out", "site", "--register", "register.db");
  const address = pathToFileURL(join(town.folder, "site/index.html")).href;
  const shown = (page) => page.locator(".register li:visible h2").allInnerTexts();
  const plain = await town.open(address, { javaScriptEnabled: false });
  assert.deepEqual(
    [await shown(plain), await plain.locator("#query").isVisible()],
    [["Park gate", "Traffic watch"], false],
  );

  const page = await town.open(address);
  await type(page, "#query", "CAMERA chateau");
  assert.deepEqual(await shown(page), ["Traffic watch"]);
  await byKeys(page, page.locator("summary"), "Enter");
  await page.locator("#status").selectOption("in_use");
  assert.deepEqual([await shown(page), await page.locator("#nothing").isVisible()], [[], true]);
  await page.locator("#query").fill("");
  assert.deepEqual(await shown(page), ["Park gate"]);
  await inspect(page, "static");
});
