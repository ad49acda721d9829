// Drives the pages in headless Chromium, through a proxy that puts them under a path prefix.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import axe from "axe-core";

import { BINARY, disclosure, launchBrowser, startServer, text } from "./support.js";

const PREFIX = "/city/dtpr";
const MARKUP = "<img src=x onerror=alert(1)><script>alert(1)</script> [link](javascript:alert(1))";

const server = await startServer();
const proxy = createServer((incoming, outgoing) => {
  if (!incoming.url.startsWith(`${PREFIX}/`)) return outgoing.writeHead(404).end();
  const options = { method: incoming.method, headers: incoming.headers };
  const relay = (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
  incoming.pipe(
    request(server.url + incoming.url.slice(PREFIX.length), options, relay).on("error", () =>
      outgoing.destroy(),
    ),
  );
}).listen(0, "127.0.0.1");
await once(proxy, "listening");
const base = `http://127.0.0.1:${proxy.address().port}${PREFIX}/`;
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  proxy.close();
  server.stop();
});

/** Runs a test on a new page, and fails it on any console error, dialog or outside request. */
function scenario(name, address, run, { expectsError = false, ...context } = {}) {
  test(name, async (t) => {
    const page = await browser.newPage({ locale: "en-GB", ...context });
    t.after(() => page.close());
    const faults = [];
    page.on(
      "console",
      (message) => message.type() === "error" && !expectsError && faults.push(message.text()),
    );
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push("a script ran") && dialog.dismiss());
    page.on(
      "request",
      (sent) => sent.url().startsWith(base) || /^(data|blob):/.test(sent.url()) || faults.push(sent.url()),
    );
    await page.goto(base + address);
    await run(page);
    await assertAccessible(page);
    assert.deepEqual(faults, []);
  });
}

async function assertAccessible(page) {
  await page.locator('[aria-busy="true"]').waitFor({ state: "detached" });
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ iframes: false, preload: false }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    "the page scrolls sideways",
  );
}

const heading = (page, name) => page.getByRole("heading", { name }).first().waitFor();
const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };

scenario("search as you type, by keyboard, with Back", "", async (page) => {
  await heading(page, /^Purpose 15/);
  await assertAccessible(page);
  await page.keyboard.press("/");
  await page.keyboard.type("termal cam");
  await heading(page, /results for “termal cam”/);
  assert.deepEqual(await page.locator(".card h3").first().locator("mark").allTextContents(), [
    "Thermal",
    "camera",
  ]);
  await page.locator(".card a").first().focus();
  await page.keyboard.press("Enter");
  await heading(page, "Icons to download");
  await page.goBack();
  await heading(page, /results for/);
  assert.equal(await page.getByRole("searchbox").inputValue(), "termal cam");
  await page.goBack();
  await heading(page, /^Purpose 15/);
});

scenario("more results come by cursor, each once", "?q=a", async (page) => {
  const total = parseInt(await page.getByRole("heading", { name: /results for/ }).textContent());
  for (let shown = 24; shown < total; shown += 24) {
    await page.getByRole("button", { name: /Show more/ }).click();
    await page.locator(".card").nth(shown).waitFor();
  }
  assert.ok(total > 48);
  assert.equal(
    new Set(await page.locator(".card a").evaluateAll((links) => links.map((link) => link.href))).size,
    total,
  );
});

scenario(
  "the language and version switches live in the address",
  "?category=technology",
  async (page) => {
    await heading(page, "Drone");
    await page.getByLabel("Language").selectOption("fr");
    await heading(page, "Caméra vidéo");
    await page.getByLabel("Version").selectOption("demo@2026-01-15");
    await heading(page, "Balise radio");
    await page.reload();
    await heading(page, "Balise radio");
  },
  phone,
);

scenario(
  "an element offers its icons and its curl command",
  "?element=camera",
  async (page) => {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("link", { name: "Masked, dark" }).click(),
    ]);
    assert.match(readFileSync(await download.path(), "utf8"), /fill="#24568F"/);
    assert.equal(
      await page.locator("pre").textContent(),
      `curl '${base}api/v2/schemas/demo@2026-06-01-beta/elements/camera'`,
    );
  },
  phone,
);

scenario("the changes between two versions", "?view=changes", async (page) => {
  await heading(page, "Can break a disclosure 3");
  await page.locator("summary", { hasText: "Directions" }).click();
  await page.getByRole("cell", { name: "Directions" }).locator("mark").waitFor();

  const diff = await (await page.request.get(`${base}api/v2/schemas/demo@stable/diff/demo@latest`)).json();
  await heading(page, `Changed elements ${diff.elements.changed.length}`);
  await heading(page, `Successors ${diff.elements.removed.length}`);
});

scenario("an element leads back to its comparison", "?view=changes", async (page) => {
  for (const section of ["Added elements", "Removed elements"]) {
    await page.locator("section", { hasText: section }).locator(".card a").first().click();
    await page.getByRole("link", { name: "Back to the list" }).click();
    await heading(page, "Can break a disclosure 3");
    assert.equal(await page.locator("#changes-from").inputValue(), "demo@2026-01-15");
    assert.equal(await page.locator("#changes-version").inputValue(), "demo@2026-06-01-beta");
  }
});

scenario("a datachain gets findings, then an inert page", "?view=datachain", async (page) => {
  await page
    .getByRole("textbox")
    .fill(JSON.stringify({ ...disclosure(), elements: [{ element_id: "camra" }] }));
  await page.getByRole("button", { name: "Check", exact: true }).click();
  await page.getByText("Did you mean camera").waitFor();
  await assertAccessible(page);

  const dataTransfer = await page.evaluateHandle(
    (json) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([json], "a.json"));
      return dropped;
    },
    JSON.stringify(disclosure(MARKUP)),
  );
  await page.dispatchEvent(".drop", "drop", { dataTransfer });
  const frame = page.frameLocator("iframe");
  assert.match(await frame.locator("h1").textContent(), /^<img src=x/);
  assert.equal(await frame.locator("a, img, script").count(), 0);
  assert.equal(await frame.locator(".kicker").evaluate((node) => getComputedStyle(node).fontWeight), "600");

  await page.getByRole("button", { name: "Try an example" }).click();
  await heading(page, "Valid against demo@2026-06-01-beta");
});

scenario(
  "a rendered disclosure is accessible on a phone",
  "docs",
  async (page) => {
    const html = await (
      await page.request.post(`${base}api/v2/schemas/demo@stable/render?locale=fr`, { data: disclosure() })
    ).text();
    await page.goto("about:blank");
    await page.setContent(html);
    await heading(page, "En bref");
  },
  phone,
);

scenario("the MCP viewer shows the result that its host hands it", "docs", async (page) => {
  const rpc = async (method, params) =>
    (
      await (
        await page.request.post(`${base}mcp`, { data: { jsonrpc: "2.0", id: 1, method, params } })
      ).json()
    ).result;
  const result = await rpc("tools/call", {
    name: "render_datachain",
    arguments: { version: "demo@stable", datachain: disclosure() },
  });
  const { contents } = await rpc("resources/read", { uri: result._meta.ui.resourceUri });
  await page.goto("about:blank");
  await page.setContent(
    '<html lang="en"><title>Host</title><iframe title="Viewer" sandbox="allow-scripts"></iframe>',
  );
  await page.evaluate(
    ([viewer, params]) => {
      addEventListener("message", ({ data, source }) => {
        if (data.method === "ui/initialize")
          source.postMessage({ jsonrpc: "2.0", id: data.id, result: {} }, "*");
        if (data.method === "ui/notifications/initialized")
          source.postMessage({ jsonrpc: "2.0", method: "ui/notifications/tool-result", params }, "*");
      });
      document.querySelector("iframe").srcdoc = viewer;
    },
    [contents[0].text, result],
  );
  assert.equal(await page.frameLocator("iframe").locator("h1").textContent(), "Door counter");
});

scenario(
  "the API can be read and tried",
  "docs",
  async (page) => {
    await page.getByText("Search, filter, sort and page").click();
    await page.locator("input[name=query]").fill("drone");
    await page.locator("input[name=filters]").fill("shape[eq]=hexagon");
    await page.getByRole("button", { name: "Send" }).click();
    await page.getByText('"id": "drone"').waitFor();
  },
  phone,
);

scenario(
  "empty and error states lead somewhere",
  "?q=zzzzqq",
  async (page) => {
    await heading(page, /Nothing matches/);
    await page.goto(`${base}?element=camra`);
    await page.getByRole("alert").getByText("Did you mean camera").waitFor();
    await assertAccessible(page);
    await page.getByRole("link", { name: "Go to the catalog" }).click();
    await heading(page, /^Purpose/);
  },
  { expectsError: true },
);

scenario("catalog text stays text, and Arabic runs right to left", "docs", async (page) => {
  const folder = join(server.folder, "release");
  execFileSync(BINARY, ["export", "demo@stable", "--out", folder, "--db", server.database]);
  const edit = (name, change) => {
    const json = JSON.parse(readFileSync(join(folder, name), "utf8"));
    change(json);
    writeFileSync(join(folder, name), JSON.stringify(json));
  };
  edit("manifest.json", (manifest) =>
    Object.assign(manifest, {
      version: "demo@2020-01-01",
      content_hash: "",
      locales: [...manifest.locales, "ar"],
    }),
  );
  edit("elements.json", ([first]) =>
    Object.assign(first, {
      title: text(`كاميرا ${MARKUP}`, "ar"),
      description: text(MARKUP, "ar"),
      sources: [{ type: "other", title: MARKUP, url: "javascript:alert(1)" }],
    }),
  );
  execFileSync(BINARY, ["import", folder, "--db", server.database], { stdio: "ignore" });

  await page.goto(`${base}?version=demo@2020-01-01&lang=ar&q=كاميرا`);
  await page.locator(".card a").click();
  await heading(page, "Sources");
  assert.match(await page.locator("h1").textContent(), /<script>/);
  assert.equal(await page.locator("html").getAttribute("dir"), "rtl");
  assert.equal(await page.locator('main script, img[src="x"], a[href^="javascript"]').count(), 0);
});

test("a phone's first screen answers, and many places do not lengthen the page", async (t) => {
  const page = await browser.newPage(phone);
  t.after(() => page.close());
  const heightWith = async (count) => {
    const places = Array.from({ length: count }, (_, at) => ({ name: `${at} Mill Street` }));
    const description = text("It counts people. ".repeat(100));
    const body = JSON.stringify({ ...disclosure(), description, places });
    const reply = await fetch(`${server.url}/api/v2/schemas/demo@2026-01-15/render`, {
      method: "POST",
      body,
    });
    await page.setContent(await reply.text());
    return page.evaluate(() => globalThis.document.documentElement.scrollHeight);
  };
  assert.equal(await heightWith(6), await heightWith(149));
  const { y, height } = await page.locator(".contact").boundingBox();
  assert.ok(y + height < phone.viewport.height, `the contact ends at ${y + height}`);
  await page.getByText("Where it is (149)").click();
  assert.ok(await page.getByText("148 Mill Street").isVisible());
});

test("a register works from a disk, on a phone, and axe finds nothing", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "register-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const run = (...command) =>
    execFileSync(BINARY, [...command, "--db", join(folder, "c.db")], { stdio: "pipe" });
  run("import", join(import.meta.dirname, "../../seed/demo"));
  writeFileSync(join(folder, "a.json"), JSON.stringify(disclosure()));
  run("render", join(folder, "a.json"), "--out", join(folder, "site"), "--locale", "en", "--locale", "fr");
  const page = await browser.newPage(phone);
  t.after(() => page.close());
  await page.goto(`file://${folder}/site/index.html`);
  for (const name of ["Door counter", "Français", "Registre public", "English"]) {
    await page.evaluate(axe.source);
    assert.deepEqual(
      (await page.evaluate(() => globalThis.axe.run())).violations.map(({ id }) => id),
      [],
    );
    await page.getByRole("link", { name }).click();
    await page.waitForLoadState();
  }
  assert.equal(await page.title(), "Public register");
});
