// Writes disclosures in the form. REAL_RELEASES and REAL_DISCLOSURES add runs on real data.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import axe from "axe-core";
import jsQR from "jsqr";

import { TRANSLATIONS } from "../../src/web/assets/translations.js";
import { BINARY, disclosure, launchBrowser, startServer, text } from "./support.js";

const { REAL_RELEASES, REAL_DISCLOSURES } = process.env;
const SIGN_URL = "https://example.org/register/gate?from=sign";
const ASSETS = join(import.meta.dirname, "../../src/web/assets");

const server = await startServer();
const run = (...command) => execFileSync(BINARY, [...command, "--db", server.database], { encoding: "utf8", stdio: "pipe" });
if (REAL_RELEASES) run("import", REAL_RELEASES);
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  server.stop();
});

async function openForm(t, query, options) {
  const page = await browser.newPage({ locale: "en-GB", ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (sent) => sent.url().startsWith(server.url) || /^(data|blob):/.test(sent.url()) || faults.push(sent.url()));
  t.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(`${server.url}/?${query}`);
  return page;
}

const button = (page, name) => page.getByRole("button", { name }).first();
const ready = (page) => page.locator("iframe").waitFor();

async function assertAccessible(page) {
  await page.locator('.outcome[aria-busy="false"]').waitFor();
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ iframes: false, preload: false }));
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "the page scrolls sideways");
}

/** Reaches a control with the Tab key alone, and presses a key on it. */
async function byKeys(page, control, key) {
  const node = await control.elementHandle();
  const way = () => node.evaluate((it) => it !== document.activeElement && (it.compareDocumentPosition(document.activeElement) & it.DOCUMENT_POSITION_FOLLOWING ? "Shift+Tab" : "Tab"));
  for (let step = await way(), count = 0; step; step = await way()) {
    assert.ok(count++ < 200, "the keyboard cannot reach it");
    await page.keyboard.press(step);
  }
  if (key) await page.keyboard.press(key);
}

async function downloaded(page, control) {
  const [file] = await Promise.all([page.waitForEvent("download"), byKeys(page, control, "Enter")]);
  const path = join(server.folder, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

async function openFile(page, path) {
  const before = await page.locator("#drafts").elementHandle();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), byKeys(page, button(page, "Open a file"), "Enter")]);
  await chooser.setFiles(path);
  await before.waitForElementState("hidden");
}

async function typeAnswers(page, boxes) {
  for (const box of await boxes.all()) {
    await byKeys(page, box);
    await page.keyboard.type(`Gate ${await box.getAttribute("lang")}`);
  }
}

async function qrCodeOf(image) {
  const [pixels, width, height] = await image.evaluate(async (picture) => {
    await picture.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 570, height: 720 });
    const drawing = canvas.getContext("2d");
    drawing.drawImage(picture, 0, 0, canvas.width, canvas.height);
    return [drawing.getImageData(0, 0, canvas.width, canvas.height).data.join(), canvas.width, canvas.height];
  });
  return jsQR(Uint8ClampedArray.from(pixels.split(",")), width, height)?.data;
}

for (const version of ["demo@latest", ...(REAL_RELEASES ? ["device@latest", "ai@latest"] : [])]) {
  test(`from an empty page to a sign by keyboard, on ${version}`, async (t) => {
    const page = await openForm(t, `view=write&version=${version}`);
    await assertAccessible(page);
    await byKeys(page, page.locator("#language-fr"), "Space");
    await page.locator("#title-fr").waitFor();
    await typeAnswers(page, page.locator("[id^=title-]"));
    await page.reload();
    assert.equal(await page.locator("#title-fr").inputValue(), "Gate fr");

    const required = page.locator(".fields > section:has(> .kicker .tag)");
    for (const section of await required.all()) {
      await byKeys(page, section.locator("summary"), "Enter");
      await section.locator(".tiles button").first().waitFor();
      await assertAccessible(page);
      await byKeys(page, section.locator(".tiles button").first(), "Enter");
      await section.locator(".placed").waitFor();
      if (await section.getByRole("radio").count()) await byKeys(page, section.getByRole("radio").first(), "Space");
      await typeAnswers(page, section.locator("fieldset:has(.tag) textarea"));
    }
    await ready(page);
    const saved = await downloaded(page, button(page, "Save as YAML"));
    assert.match(run("validate", saved, "--strict"), /gate-en\.yaml: valid/);

    await byKeys(page, button(page, "Delete"), "Enter");
    await button(page, "Bring back").waitFor();
    await openFile(page, saved);
    await ready(page);
    assert.match(readFileSync(await downloaded(page, button(page, "Download in Français")), "utf8"), /<h1>Gate fr/);
    await byKeys(page, page.locator("#sign-url"));
    await page.keyboard.type(SIGN_URL);
    await byKeys(page, button(page, "Make the sign"), "Enter");
    assert.equal(await qrCodeOf(page.locator(".sign")), SIGN_URL);
    await assertAccessible(page);

    const sheet = await browser.newPage();
    t.after(() => sheet.close());
    await sheet.goto(`file://${await downloaded(page, page.getByRole("link", { name: "Download the sign" }))}`);
    const margin = { top: "10mm", right: "10mm", bottom: "10mm", left: "10mm" };
    for (const format of ["A4", "Letter"]) assert.match((await sheet.pdf({ format, margin })).toString("latin1"), /\/Count 1\b/);
  });
}

test("an old disclosure is upgraded by its own questions only, and the old draft stays", async (t) => {
  const page = await openForm(t, "view=write", { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  const old = { ...disclosure(), our_own: { note: 1 } };
  old.elements.push({ element_id: "wifi_scanner", context_type_id: "masked", variables: [{ id: "details", value: text("Ours") }] });
  writeFileSync(join(server.folder, "old.json"), JSON.stringify(old));
  await openFile(page, join(server.folder, "old.json"));
  await assertAccessible(page);
  await button(page, "Upgrade to demo@2026-06-01-beta").click();
  await page.getByText("Left to do: 2").waitFor();
  assert.equal(await page.locator(".fields > section").count(), 2);
  await assertAccessible(page);
  await button(page, /in its place/).click();
  await page.getByText("Left to do: 1").waitFor();
  await page.locator("#add-retention").click();
  await page.locator(".picker input").fill("not kept");
  await page.locator('.tiles[aria-busy="false"] button:first-child:has(img[src*="not_kept"])').click();
  await ready(page);
  const upgraded = JSON.parse(readFileSync(await downloaded(page, button(page, "Save as JSON")), "utf8"));
  const [first, second, third] = old.elements;
  const elements = [first, second, { ...third, element_id: "phone_scanner" }, { element_id: "not_kept" }];
  assert.deepEqual(upgraded, { ...old, schema_version: "demo@2026-06-01-beta", elements });
  assert.equal(await page.locator("#drafts option").count(), 2);
});

test("a verdict goes with the first key, stands at its field in the page's language, and a removal is undone", async (t) => {
  const page = await openForm(t, "version=demo@stable&lang=fr&element=crowd_management");
  await button(page, "Ajouter à ma fiche").click();
  await page.locator("#add-accountable").click();
  await page.locator(".tiles button").first().click();
  const name = page.locator('[id="1:name-fr"]');
  await name.fill("Ville");
  await ready(page);
  await name.fill("");
  assert.equal(await page.locator("iframe, .verdict.good").count(), 0);
  await page.locator('[id="findings-1:name"]').getByText("Une réponse est nécessaire.").waitFor();
  await name.fill("Ville");
  await button(page, /^Retirer/).click();
  await button(page, "Annuler").click();
  await ready(page);
  assert.equal(await name.inputValue(), "Ville");
});

for (const name of REAL_DISCLOSURES ? readdirSync(REAL_DISCLOSURES) : []) {
  test(`${name} is saved as it was opened`, async (t) => {
    const page = await openForm(t, "view=write");
    await openFile(page, join(REAL_DISCLOSURES, name));
    await ready(page);
    await openFile(page, await downloaded(page, button(page, "Save as YAML")));
    const read = (path) => JSON.parse(readFileSync(path, "utf8"));
    assert.deepEqual(read(await downloaded(page, button(page, "Save as JSON"))), read(join(REAL_DISCLOSURES, name)));
  });
}

test("every label has its three translations", () => {
  const source = readdirSync(ASSETS).map((name) => readFileSync(join(ASSETS, name), "utf8")).join();
  const labels = [...source.matchAll(/(?:\bt\(|data-label=)"([^"]+)"/g)].map(([, label]) => label);
  assert.ok(labels.length > 100);
  assert.deepEqual(labels.filter((label) => TRANSLATIONS[label]?.length !== 3), []);
});
