// The official SDK and the official conformance suite, against the real binary.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { after, test } from "node:test";
import { promisify } from "node:util";

import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";

import { BINARY, disclosure, startServer } from "./support.js";

const server = await startServer();
after(server.stop);

const transports = {
  http: () => new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`)),
  stdio: () => new StdioClientTransport({ command: BINARY, args: ["mcp", "--db", server.database] }),
};

for (const [name, transport] of Object.entries(transports)) {
  test(`the SDK lists the tools, pages through a search and renders over ${name}`, async (t) => {
    const client = new Client({ name: "test", version: "0" });
    await client.connect(transport());
    t.after(() => client.close());
    assert.equal((await client.listTools()).tools.length, 15);

    const found = [];
    let cursor;
    do {
      const request = { version: "demo@latest", query: "data", limit: 4, cursor };
      const { data, meta } = (await client.callTool({ name: "list_elements", arguments: request }))
        .structuredContent;
      found.push(...data.elements);
      cursor = meta.next_cursor;
    } while (cursor);
    const whole = await (
      await fetch(`${server.url}/api/v2/schemas/demo@latest/elements?query=data&limit=200`)
    ).json();
    assert.ok(found.length > 8);
    assert.deepEqual(found, whole.elements);

    const prompt = await client.getPrompt({
      name: "write_disclosure",
      arguments: { description: "A door counter" },
    });
    assert.match(prompt.messages[0].content.text, /A door counter$/);

    const page = await client.callTool({
      name: "render_datachain",
      arguments: { version: "demo@stable", datachain: disclosure() },
    });
    const viewer = await client.readResource({ uri: page._meta.ui.resourceUri });
    assert.equal(viewer.contents[0].mimeType, "text/html;profile=mcp-app");
  });
}

// The other scenarios need capabilities that the server does not offer (logging, completion, subscriptions
// and elicitation), or call the test tools, prompts and resources of the suite's own example server.
for (const scenario of [
  "server-initialize",
  "ping",
  "tools-list",
  "resources-list",
  "prompts-list",
  "server-sse-multiple-streams",
  "dns-rebinding-protection",
]) {
  test(`conformance: ${scenario}`, async () => {
    const suite = new URL("node_modules/@modelcontextprotocol/conformance/dist/index.js", import.meta.url)
      .pathname;
    const flags = [suite, "server", "--url", `${server.url}/mcp`, "--scenario", scenario];
    const { stdout } = await promisify(execFile)(process.execPath, flags, { cwd: server.folder });
    assert.match(stdout, /Passed: (\d+)\/\1, 0 failed/);
  });
}
