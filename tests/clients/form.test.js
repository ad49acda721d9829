// Writes disclosures in the form. REAL_RELEASES and REAL_DISCLOSURES, each a list of paths like PATH, add runs on real data.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { after, test } from "node:test";

import { LANGUAGES } from "../../src/web/assets/shared/labels.js";
import { assertUsable, byKeys, qrCodeOf } from "./pages.js";
import { BINARY, disclosure, launchBrowser, startServer, text } from "./support.js";

const { REAL_RELEASES, REAL_DISCLOSURES } = process.env;
const SIGN_URL = "https://example.org/register/gate?from=sign";
const ASSETS = join(import.meta.dirname, "../../src/web/assets");

const server = await startServer();
const run = (...command) =>
  execFileSync(BINARY, [...command, "--db", server.database], { encoding: "utf8", stdio: "pipe" });
if (REAL_RELEASES) run("import", ...REAL_RELEASES.split(delimiter));
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  server.stop();
});

async function openForm(t, query, options) {
  const page = await browser.newPage({ locale: "en-GB", ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (sent) =>
      sent.url().startsWith(server.url) || /^(data|blob):/.test(sent.url()) || faults.push(sent.url()),
  );
  t.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(`${server.url}/?${query}`);
  return page;
}

const button = (page, name) => page.getByRole("button", { name }).first();
const ready = (page) => page.locator("iframe").waitFor();

/** Findings move the controls below them as they arrive, so a click must wait for them. */
const settled = (page) => page.locator('.outcome[aria-busy="false"]').waitFor();

async function assertAccessible(page) {
  await settled(page);
  await assertUsable(page);
}

async function downloaded(page, control) {
  const [file] = await Promise.all([page.waitForEvent("download"), byKeys(page, control, "Enter")]);
  const path = join(server.folder, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

async function openFile(page, path) {
  const before = await page.locator("#drafts").elementHandle();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    byKeys(page, button(page, "Open a file"), "Enter"),
  ]);
  await chooser.setFiles(path);
  await before.waitForElementState("hidden");
}

async function openDisclosure(page, datachain) {
  writeFileSync(join(server.folder, "opened.json"), JSON.stringify(datachain));
  await openFile(page, join(server.folder, "opened.json"));
}

async function typeAnswers(page, boxes) {
  for (const box of await boxes.all()) {
    await byKeys(page, box);
    await page.keyboard.type(`Gate ${await box.getAttribute("lang")}`);
  }
}

test("the short name catches up with the title after a reload", async (t) => {
  const page = await openForm(t, "view=write&version=demo@latest");
  await page.route("**/datachains/id", (route) => route.abort());
  await Promise.all([page.waitForEvent("requestfailed"), page.locator("#title-en").fill("North gate")]);
  await page.unroute("**/datachains/id");
  await page.reload();
  await page.waitForFunction(() =>
    [...globalThis.document.querySelectorAll("input")].some((box) => box.value === "north-gate"),
  );
});

for (const version of ["demo@latest", ...(REAL_RELEASES ? ["device@latest", "ai@latest", ""] : [])]) {
  test(`from an empty page to a sign by keyboard, on ${version || "the default release"}`, async (t) => {
    const page = await openForm(t, `view=write${version && "&version="}${version}`);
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
      if (await section.getByRole("radio").count())
        await byKeys(page, section.getByRole("radio").first(), "Space");
      await typeAnswers(page, section.locator("fieldset:has(.tag) textarea"));
    }
    await page.getByText("Left to settle before you publish: 2").waitFor();
    // From below, Tab reaches a group's last choice, and the arrow wraps round to its first.
    await byKeys(page, page.locator("#personal_data-none"), "ArrowDown");
    await byKeys(page, page.getByLabel("Email address"));
    await page.keyboard.type("desk@example.org");
    await page.getByText("Valid, and ready to publish").waitFor();
    await ready(page);
    const saved = await downloaded(page, button(page, "Save as YAML"));
    assert.match(
      run("validate", saved, "--strict", "--ready"),
      new RegExp(`gate-en.yaml: valid against ${version.split("@")[0] || "dtpr"}@`),
    );

    await byKeys(page, button(page, "Delete"), "Enter");
    await button(page, "Bring back").waitFor();
    await openFile(page, saved);
    await ready(page);
    assert.match(
      readFileSync(await downloaded(page, button(page, "Download in Français")), "utf8"),
      /<h1>Gate fr/,
    );
    await byKeys(page, page.locator("#sign-url"));
    await page.keyboard.type(SIGN_URL);
    await byKeys(page, button(page, "Make the sign"), "Enter");
    assert.equal(await qrCodeOf(page.locator(".sign")), SIGN_URL);
    await assertAccessible(page);

    const sheet = await browser.newPage();
    t.after(() => sheet.close());
    await sheet.goto(
      `file://${await downloaded(page, page.getByRole("link", { name: "Download the sign" }))}`,
    );
    const margin = { top: "10mm", right: "10mm", bottom: "10mm", left: "10mm" };
    for (const format of ["A4", "Letter"])
      assert.match((await sheet.pdf({ format, margin })).toString("latin1"), /\/Count 1\b/);
  });
}

test("an old disclosure is upgraded by its own questions only, and the old draft stays", async (t) => {
  const page = await openForm(t, "view=write", {
    viewport: { width: 360, height: 740 },
    colorScheme: "dark",
  });
  const old = { ...disclosure(), our_own: { note: 1 } };
  old.elements.push({
    element_id: "wifi_scanner",
    context_type_id: "masked",
    variables: [{ id: "details", value: text("Ours") }],
  });
  await openDisclosure(page, old);
  await assertAccessible(page);
  await button(page, "Upgrade to demo@2026-06-01-beta").click();
  await page.getByText("Left to do: 2").waitFor();
  assert.equal(await page.locator(".fields > section").count(), 2);
  await assertAccessible(page);
  await page.locator('.successors .tiles button:has(img[src*="phone_scanner"])').click();
  await page.getByText("Left to do: 1").waitFor();
  await page.locator("#add-retention").click();
  await page.locator(".picker input").fill("not kept");
  await page.locator('.tiles[aria-busy="false"] button:first-child:has(img[src*="not_kept"])').click();
  await ready(page);
  const upgraded = JSON.parse(readFileSync(await downloaded(page, button(page, "Save as JSON")), "utf8"));
  const [first, second, third] = old.elements;
  const elements = [first, second, { ...third, element_id: "phone_scanner" }, { element_id: "not_kept" }];
  const { updated_at } = upgraded;
  assert.deepEqual(upgraded, { ...old, schema_version: "demo@2026-06-01-beta", elements, updated_at });
  assert.ok(Math.abs(Date.parse(updated_at) - Date.now()) < 3_600_000);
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

test("an element with no successor shows its words, and they can be moved", async (t) => {
  const page = await openForm(t, "view=write");
  const old = disclosure();
  old.elements.push(
    { element_id: "qqq", variables: [{ id: "details", value: text("Our words") }] },
    { element_id: "not_kept" },
  );
  await openDisclosure(page, { ...old, schema_version: "demo@2026-06-01-beta" });
  await page.getByText("It has no successor").waitFor();
  await assertAccessible(page);
  await page.getByLabel("Where to move these words").selectOption({ index: 0 });
  await button(page, "Move the words there").click();
  await page.locator(".successors blockquote").waitFor({ state: "detached" });
  await settled(page);
  await button(page, "Remove: qqq").click();
  await ready(page);
  const { elements } = JSON.parse(readFileSync(await downloaded(page, button(page, "Save as JSON")), "utf8"));
  assert.deepEqual([elements.length, elements[0].variables[0].value], [3, text("Our words")]);
});

test("places, order and a logo go into a ZIP that the form opens again", async (t) => {
  const page = await openForm(t, "view=write&version=demo@stable", { viewport: { width: 360, height: 740 } });
  const own = disclosure();
  own.elements.push({ element_id: "wayfinding" });
  await openDisclosure(page, own);
  await page
    .locator("#new-places")
    .fill("Mill Street, 12, 14\nDock\t52,37\t4,89\n\nPark, north; -33.9, 151.2\n");
  await settled(page);
  await button(page, "Add to the list").click();
  await page.getByRole("group", { name: "Place 3" }).waitFor();
  await settled(page);
  await page.getByRole("button", { name: /^Move up/, disabled: false }).click();
  await settled(page);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Choose a picture").click(),
  ]);
  await chooser.setFiles(join(ASSETS, "icon.svg"));
  await page.locator("img.logo").waitFor();
  await assertAccessible(page);
  await page.locator("#sign-url").fill("https://example.org/r/");
  await button(page, "Make the sign").click();
  assert.equal(await qrCodeOf(page.locator(".sign")), "https://example.org/r/door-counter.html");
  const zip = await downloaded(page, button(page, "as a ZIP"));
  assert.match(
    readFileSync(zip, "latin1"),
    /door-counter\.svg.*door-counter\.html.*source\/door-counter\.json/s,
  );

  await openFile(page, zip);
  assert.equal(await page.locator("#sign-url").inputValue(), "https://example.org/r/door-counter.html");
  await page.locator("#language-fr").check();
  await page.locator("#title-fr").fill("Compteur");
  await page.locator("#first-language").selectOption("fr");
  await page.locator(".side-by-side > :first-child #title-fr").waitFor();
  await settled(page);
  const saved = JSON.parse(readFileSync(await downloaded(page, button(page, "Save as JSON")), "utf8"));
  assert.deepEqual(saved.places, [
    { name: text("Mill Street, 12, 14") },
    { name: text("Dock"), latitude: 52.37, longitude: 4.89 },
    { name: text("Park, north"), latitude: -33.9, longitude: 151.2 },
  ]);
  assert.deepEqual([saved.elements[0].priority, saved.elements[2].priority], [1, 0]);
  assert.equal(saved.title[0].locale, "fr");
  assert.match(saved.logo, /^data:image\/svg/);
});

test("a ZIP keeps typed places and ticked languages, and a new short name gets a new address", async (t) => {
  const page = await openForm(t, "view=write&version=demo@stable");
  const own = { ...disclosure(), personal_data: "identifiable" };
  own.elements[1].actions = [{ type: "email", label: [], target: "desk@example.org" }];
  await openDisclosure(page, own);
  await page.locator("#new-places").fill("Mill Street");
  await page.locator("#language-fr").check();
  await page.locator("#title-fr").waitFor();
  assert.equal(await page.locator("#new-places").inputValue(), "Mill Street");
  await ready(page);
  await page.locator("#sign-url").fill("https://example.org/r/");
  await openFile(page, await downloaded(page, button(page, "as a ZIP")));
  assert.ok(await page.locator("#language-fr").isChecked());
  assert.equal(await page.locator('[id="places:0-name-en"]').inputValue(), "Mill Street");
  await page.locator("#disclosure-id").fill("gate");
  await button(page, "Make the sign").click();
  assert.equal(await qrCodeOf(page.locator(".sign")), "https://example.org/r/gate.html");

  await page.locator('[id="places:0-latitude"]').fill("north");
  await page.getByText("Left to settle before you publish: 1").waitFor();

  const drafts = page.locator("#drafts option");
  for (const [label, counts] of [
    ["Delete", [1, 1]],
    ["Bring back the deleted draft", [1, 2]],
  ])
    for (const count of counts) {
      const old = await page.locator("#drafts").elementHandle();
      await page.getByRole("button", { name: label, exact: true }).click();
      await old.waitForElementState("hidden");
      assert.equal(await drafts.count(), count);
    }
});

test("an id follows the title in any script, is distinct, and stays once it is saved", async (t) => {
  const page = await openForm(t, "view=write");
  const ids = [];
  for (const title of ["Камера 1", "Датчик 1", "Gate", "Gate"]) {
    const old = await page.locator("#title-en").elementHandle();
    await button(page, "New").click();
    await old.waitForElementState("hidden");
    const first = await page.locator("#disclosure-id").inputValue();
    await page.locator("#title-en").fill(title);
    await page.waitForFunction((id) => document.querySelector("#disclosure-id").value !== id, first);
    ids.push(await page.locator("#disclosure-id").inputValue());
  }
  assert.deepEqual([new Set(ids).size, ids[0], ids[2]], [4, "камера-1", "gate"]);
  await downloaded(page, button(page, "Save as JSON"));
  await page.locator("#title-en").fill("Other");
  assert.equal(await page.locator("#disclosure-id").inputValue(), ids[3]);
  await page.locator("#version").selectOption("demo@2026-01-15");
  await page.getByText(/This draft uses .*, and not demo@2026-01-15/).waitFor();
});

test("two tabs keep to their own drafts, and share one without losing a word", async (t) => {
  const context = await browser.newContext({ locale: "en-GB" });
  t.after(() => context.close());
  const [first, second] = [await context.newPage(), await context.newPage()];
  await first.goto(`${server.url}/?view=write`);
  await first.locator("#title-en").fill("Gate");
  await second.goto(`${server.url}/?view=write`);
  await second.locator("#description-en").fill("Counts.");
  await first.locator("#description-en", { hasText: "Counts." }).waitFor();
  await button(second, "New").click();
  await second.locator("#description-en:empty").waitFor();
  await second.locator("#title-en").fill("Pier");
  await first.locator("#drafts option", { hasText: "Pier" }).waitFor({ state: "attached" });
  await first.reload();
  assert.equal(await first.locator("#title-en").inputValue(), "Gate");
});

test("a file whose text YAML has cut short is opened with a notice", async (t) => {
  const page = await openForm(t, "view=write");
  const rest = Object.entries({ ...disclosure(), title: undefined }).filter(([, value]) => value);
  const yaml = rest.map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`).join("");
  writeFileSync(join(server.folder, "cut.yaml"), `${yaml}title:\n  - locale: en\n    value: Gate #3\n`);
  await openFile(page, join(server.folder, "cut.yaml"));
  await page.getByText('value: "Gate #3"').waitFor();
  await assertAccessible(page);
  await button(page, "I have checked it").click();
  await page.getByText("may have been cut short").waitFor({ state: "detached" });
});

test("an optional context can be left unstated, and an unreviewed or missing language is pointed out", async (t) => {
  const page = await openForm(t, "view=write");
  const own = { ...disclosure(), schema_version: "demo@2026-06-01-beta" };
  own.elements.push({ element_id: "not_kept" }, { element_id: "forecasting", context_type_id: "checked" });
  await openDisclosure(page, {
    ...own,
    title: [...own.title, ...text("Porte", "fr"), ...text("Deur", "nl")],
  });
  await page.getByText("No review by a person is recorded for this version’s terms in Français").waitFor();
  await page.getByText("This version has no Nederlands").waitFor();
  assert.equal(await page.getByText("terms in English").count(), 0);
  await settled(page);
  const forecasting = page.locator(".placed", { has: page.locator('img[src*="/forecasting/"]') });
  await forecasting.getByRole("radio", { name: "Not stated" }).check();
  await ready(page);
  assert.equal(await page.getByText("Choose one, if you can").count(), 0);
  const { elements } = JSON.parse(readFileSync(await downloaded(page, button(page, "Save as JSON")), "utf8"));
  assert.deepEqual(elements.at(-1), { element_id: "forecasting" });
});

test("a choice that overrules “no personal data” is pointed out, and can be taken back", async (t) => {
  const page = await openForm(t, "view=write");
  const own = { ...disclosure(), personal_data: "none" };
  own.elements.push({ element_id: "air_sensor", context_type_id: "anonymous" });
  await openDisclosure(page, own);
  const contradiction = page.getByText("This contradicts").first();
  await contradiction.waitFor();
  await settled(page);
  const sensor = page.locator(".placed", { has: page.locator('img[src*="/air_sensor/"]') });
  await sensor.getByRole("radio", { name: "Not stated" }).check();
  await contradiction.waitFor({ state: "hidden" });
  await page.frameLocator("iframe").getByText("No, it uses no personal data").waitFor();
});

test(
  "a camera of the device vocabulary is carried to dtpr, and stays identifiable",
  { skip: !REAL_RELEASES },
  async (t) => {
    const page = await openForm(t, "view=write");
    const organization = { element_id: "institution", variables: [{ id: "title", value: text("Parks") }] };
    const elements = [{ element_id: "safety_security" }, organization, { element_id: "identifiable_video" }];
    await openDisclosure(page, { ...disclosure(), schema_version: "device@2025-08-29-beta", elements });
    await button(page, "Upgrade to dtpr@").click();
    await page.getByText("DTPR’s stewards put this in its place").waitFor();
    await assertAccessible(page);
    await page.locator('.successors .tiles button:has(img[src*="/camera/"])').click();
    await page.getByText("Which data is it true of?").waitFor();
    await settled(page);
    await button(page, "Media and documents").click();
    await page.getByRole("radio", { name: /^Identifiable/, checked: true }).waitFor();
    await assertAccessible(page);
    // Each request to choose stands beside its choices.
    const requests = page.getByText("Choose one, if you can");
    assert.deepEqual(
      [
        await requests.count(),
        await page.locator("fieldset:has([type=radio])").filter({ has: requests }).count(),
      ],
      [2, 2],
    );
    await typeAnswers(page, page.locator("fieldset:has(.tag) textarea"));
    await ready(page);
    assert.match(
      run("render", await downloaded(page, button(page, "Save as JSON"))),
      /Can people be identified\? <strong>Yes</,
    );
  },
);

for (const path of REAL_DISCLOSURES?.split(delimiter).flatMap((folder) =>
  readdirSync(folder).map((name) => join(folder, name)),
) ?? []) {
  test(`${basename(path)} is saved as it was opened`, async (t) => {
    const page = await openForm(t, "view=write");
    await openFile(page, path);
    await ready(page);
    await openFile(page, await downloaded(page, button(page, "Save as YAML")));
    const read = (file) => JSON.parse(readFileSync(file, "utf8"));
    assert.deepEqual(read(await downloaded(page, button(page, "Save as JSON"))), read(path));
  });
}

test("every label is in every language, with the same blanks", () => {
  const source = readdirSync(ASSETS, { recursive: true })
    .filter((name) => /\.(js|html)$/.test(name))
    .map((name) => readFileSync(join(ASSETS, name), "utf8"))
    .join();
  const labels = [...source.matchAll(/(?:\bt\(\s*|data-label=)"([^"]+)"/g)].map(([, label]) => label);
  assert.ok(labels.length > 100);
  const blanks = (label) => label.match(/\{\d\}/g)?.sort();
  for (const language of LANGUAGES) {
    const translated = JSON.parse(readFileSync(join(ASSETS, `labels/${language}.json`), "utf8"));
    for (const label of new Set([...labels, ...Object.keys(translated)])) {
      assert.ok(translated[label], `${language} lacks: ${label}`);
      assert.deepEqual(blanks(translated[label]), blanks(label), `${language}: ${label}`);
    }
  }
});

for (const [lang, finding] of [
  ["nl", "Voeg er minstens één toe."],
  ["de", "Fügen Sie mindestens eines hinzu."],
]) {
  test(`the form's labels and findings are in ${lang}`, async (t) => {
    const edition = join(server.folder, `town_${lang}`);
    mkdirSync(edition);
    writeFileSync(join(edition, "edition.yaml"), `name: town_${lang}\nextends: demo\n`);
    mkdirSync(join(edition, "translations"));
    const entry = `msgctxt "elements.drone.title"\nmsgid "Drone"\nmsgstr "Drohne"\n`;
    writeFileSync(join(edition, "translations", `${lang}.po`), entry);
    const own = await startServer("--import", join(ASSETS, "../../../seed/demo"), "--import", edition);
    t.after(own.stop);
    const page = await browser.newPage({ locale: lang });
    t.after(() => page.close());
    await page.goto(`${own.url}/?view=write&version=town_${lang}@latest`);
    await page.getByText(finding).first().waitFor();
    assert.equal(await page.locator("html").getAttribute("lang"), lang);
  });
}

test("a description leads to suggestions under each question, and places nothing by itself", async (t) => {
  const page = await openForm(t, "view=write&version=demo@latest");
  await byKeys(page, button(page, "Suggest answers"), "Enter");
  await page.getByText("Write a few sentences first.").waitFor();
  await byKeys(page, page.getByLabel("Describe the system in your own words"));
  await page.keyboard.type("A quadcopter looks for garbage in the dunes.");
  await byKeys(page, button(page, "Suggest answers"), "Enter");
  await page.getByText("Suggestions now appear under the questions below.").waitFor();
  const first = await page.locator(".suggested button:first-child strong").allTextContents();
  assert.ok(first.includes("Waste collection") && first.includes("Drone"), first.join());
  assert.equal(await page.locator(".placed").count(), 0);
  await assertAccessible(page);

  const drone = page.locator(".suggested button", { hasText: "Drone" });
  await byKeys(page, drone, "Enter");
  await page.locator(".placed", { hasText: "Drone" }).waitFor();
  assert.equal(await drone.count(), 0);
  assert.match(await page.locator("#own-words").inputValue(), /quadcopter/);
});
