// usage: node pictures.js [FOLDER]
// Does the officer's walk-through on the demo, and takes the manual's pictures on the way. It names
// each button as the manual does, so it fails when the two part ways.

import { mkdirSync } from "node:fs";
import { join } from "node:path";

import { launchBrowser, startServer } from "./support.js";

const ROOT = join(import.meta.dirname, "../..");
const folder = process.argv[2] ?? join(ROOT, "docs/pictures");
mkdirSync(folder, { recursive: true });

const server = await startServer("--demo");
const browser = await launchBrowser();
const page = await browser.newPage({ locale: "en-GB", viewport: { width: 1200, height: 760 } });
page.on("dialog", (dialog) => dialog.accept());

const idle = () => page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
const section = (words) => page.locator(".fields > section", { hasText: words }).last();

async function choose(name, within = page) {
  await idle();
  const named = { name, exact: true };
  await within.getByRole("button", named).or(within.getByRole("link", named)).first().click();
}

async function picture(name, atTop) {
  await idle();
  // Previews are drawn a moment after the last change, and icons load when they come into view.
  await page.waitForTimeout(1000);
  await (atTop ?? page.locator("body")).evaluate((it) => it.scrollIntoView());
  await page.screenshot({ path: join(folder, `${name}.png`) });
}

async function pick(list, title) {
  await idle();
  await list.getByRole("button", { name: title }).first().click();
  await page.locator(".placed", { hasText: title }).waitFor();
}

async function add(category, title) {
  await idle();
  await page.locator(`#add-${category}`).click();
  await pick(page.locator(`details:has(#add-${category})`), title);
}

try {
  await page.goto(server.firstLink);
  await page.getByText("River level gauge").waitFor();
  await picture("list");

  await choose("New disclosure");
  await page.locator("#title-en").fill("Bicycle counter");
  await choose("Create the draft");
  await page.locator("#description-en").fill("A wire under the cycle path counts passing bicycles.");
  await page.locator("#personal_data-none").check();
  await page
    .getByLabel("Describe the system in your own words")
    .fill("An induction loop counts bicycles, so that we can plan public transport and cycle routes.");
  await choose("Suggest answers");
  await page.locator(".suggested").first().waitFor();
  await picture("suggestions", page.locator(".own-words"));

  await pick(page.locator(".suggested"), "Transit planning");
  await pick(page.locator(".suggested"), "Road loop");
  await add("accountable", "City department");
  const department = page.locator(".placed", { hasText: "City department" });
  await department.getByRole("radio").first().check();
  await department.locator("textarea").first().fill("Roads Department");
  await page.getByLabel("Email address").fill("roads@example.org");
  await add("retention", "Kept for a set time");
  await page.locator(".placed", { hasText: "Kept for a set time" }).locator("textarea").fill("two years");
  await page.locator("#new-places").fill("Canal Street");
  await choose("Add to the list", section("Where is it?"));
  await page.getByText("Valid, and ready to publish").waitFor();
  await picture("form", department);

  await choose("Review");
  await page.getByRole("button", { name: "Publish", exact: true }).waitFor();
  await page.setViewportSize({ width: 1200, height: 1000 });
  await picture("review");
  await page.setViewportSize({ width: 1200, height: 760 });
  await choose("Publish");
  await page.getByRole("link", { name: "Open it to print" }).waitFor();

  await page.goto(`${server.url}/register/`);
  await page.getByText("Bicycle counter").waitFor();
  await picture("register");
  await page.setViewportSize({ width: 720, height: 910 });
  await page.goto(`${server.url}/register/bicycle-counter.svg`);
  await page.screenshot({ path: join(folder, "sign.png") });

  await page.setViewportSize({ width: 1200, height: 760 });
  await page.goto(`${server.url}/?view=register`);
  await choose("Import a spreadsheet");
  await page.locator("input[type=file]").setInputFiles(join(ROOT, "examples/systems.csv"));
  await page.getByText("What is in each column?").waitFor();
  for (const [header, target] of [
    ["Number", "id"],
    ["Name", "title.en"],
    ["Department", "organization"],
  ]) {
    await idle();
    await page.getByLabel(header, { exact: true }).selectOption(target);
  }
  await picture("spreadsheet", page.getByText("What is in each column?"));
} finally {
  await browser.close();
  server.stop();
}
