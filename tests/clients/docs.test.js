// Runs every curl line of /docs as it is printed.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";

import { SAMPLE, inspect, startTown } from "./town.js";

const EXAMPLE = join(import.meta.dirname, "../../src/cli/demo/square-cameras.yaml");
// A person must first finish the example draft, or import a sheet twice. These get as far as saying so.
const NEEDS_A_PERSON = {
  "POST /api/register/drafts/{id}/publish": 422,
  "POST /api/register/disclosures/{id}/retire": 404,
  "POST /api/register/disclosures/{id}/confirm": 404,
  "POST /api/register/questions/settle": 409,
};

test("every curl line works as printed, on a server without the examples' own release", async (t) => {
  const town = await startTown(t, join(SAMPLE, "2026-06-01-beta"));
  town.run("register", "import", EXAMPLE, "--publish", "--register", "register.db");
  await town.call("PUT", "settings", { base_url: `${town.url}/register/` });
  const page = await town.open(`${town.url}/docs`);
  await page.locator("input[name=key]").fill(town.firstLink.split("#key=")[1]);

  const routes = new Map();
  for (const node of await page.locator("details").all())
    routes.set(
      await node
        .locator("summary")
        .evaluate((it) => `${it.firstChild.textContent} ${it.children[1].textContent}`),
      node,
    );
  // What is saved must come before what reads it, and a deletion after both.
  const turn = (name) => ({ PUT: 0, DELETE: 2 })[name.split(" ")[0]] ?? 1;
  let etag;
  for (const name of [...routes.keys()].sort((one, other) => turn(one) - turn(other))) {
    const node = routes.get(name);
    await node.locator("summary").click();
    const command = node.locator("form pre").first();
    await command.waitFor();
    if (etag && (await node.locator("input[name=If-Match]").count()) && name.includes("/drafts/"))
      await node.locator("input[name=If-Match]").fill(etag);
    const line = `${await command.textContent()} -s --noproxy '*' -w '\\n%{http_code}'`;
    const printed = execFileSync("sh", ["-c", line], { cwd: town.folder, encoding: "utf8" });
    const [body, status] = [printed.slice(0, -4), Number(printed.slice(-3))];
    assert.equal(status, NEEDS_A_PERSON[name] ?? 200, `${line}\n${body}`);
    if (status === 200) assert.doesNotMatch(body, /^\{"ok":false/, line);
    if (status === 200 && /^(PUT|POST) .*\/drafts\//.test(name)) etag = JSON.parse(body).etag;
    await node.locator("summary").click();
  }
  assert.ok(routes.size > 60);

  const me = routes.get("GET /api/register/me");
  await me.locator("summary").click();
  await me.getByRole("button", { name: "Send" }).click();
  await me.getByText('"role": "publisher"').waitFor();
  await inspect(page, "docs");
});
