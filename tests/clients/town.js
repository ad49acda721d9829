// A server with a register, and what the tests do in its views. With PICTURES set to a folder, each view is saved there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after } from "node:test";

import { assertUsable, byKeys } from "./pages.js";
import { BINARY, disclosure, launchBrowser, startServer } from "./support.js";

export const SAMPLE = join(import.meta.dirname, "../../seed/demo");
const browser = await launchBrowser();
after(() => browser.close());

export async function startTown(t, release = join(SAMPLE, "2026-01-15")) {
  const server = await startServer("--register", "register.db", "--import", release);
  t.after(server.stop);
  const run = (...command) =>
    execFileSync(BINARY, [...command, "--db", server.database], { cwd: server.folder, stdio: "pipe" });
  async function call(method, path, body, etag) {
    const headers = {
      Authorization: `Bearer ${server.firstLink.split("#key=")[1]}`,
      ...(etag && { "If-Match": etag }),
    };
    const reply = await fetch(`${server.url}/api/register/${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    assert.equal(reply.status, 200, await reply.clone().text());
    return reply.json();
  }
  const save = (draft, etag) => call("PUT", `drafts/${draft.id}`, draft, etag);
  const publish = async (draft) =>
    call("POST", `drafts/${draft.id}/publish`, undefined, (await save(draft)).etag);
  async function open(address, options) {
    const page = await browser.newPage({ locale: "en-GB", ...options });
    const faults = [];
    page.setDefaultTimeout(15_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "request",
      (sent) =>
        sent.url().startsWith(server.url) || /^(data|file):/.test(sent.url()) || faults.push(sent.url()),
    );
    page.on("dialog", (dialog) => dialog.accept());
    t.after(() => page.close().then(() => assert.deepEqual(faults, [])));
    await page.goto(address);
    return page;
  }
  return { ...server, run, call, save, publish, open };
}

export function ready(id, title) {
  const made = { ...disclosure(title), id, personal_data: "identifiable" };
  made.elements[1].actions = [{ type: "email", label: [], target: "desk@example.org" }];
  return made;
}

export const control = (page, name) =>
  page
    .getByRole("button", { name, exact: true })
    .or(page.getByRole("link", { name, exact: true }))
    .first();
export const says = (page, words) => page.locator("#view").getByText(words).first().waitFor();
export const idle = (page) => page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));

export async function press(page, name) {
  await idle(page);
  await byKeys(page, control(page, name), "Enter");
}

export async function type(page, box, words) {
  await byKeys(page, typeof box === "string" ? page.locator(box) : box, "End");
  await page.keyboard.type(words);
}

/** On a desktop in light colours, and on a phone in dark ones. */
export async function inspect(page, name) {
  await idle(page);
  for (const [width, colorScheme] of [
    [360, "dark"],
    [1280, "light"],
  ]) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await assertUsable(page);
    if (process.env.PICTURES)
      await page.screenshot({
        path: join(process.env.PICTURES, `${name}-${colorScheme}.png`),
        fullPage: true,
      });
  }
}
