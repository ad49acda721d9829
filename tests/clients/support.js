// Starts the binary that DTPR_BINARY names on a new database, which so holds the sample.

import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const BINARY =
  process.env.DTPR_BINARY ?? fileURLToPath(new URL("../../target/debug/dtpr-catalog", import.meta.url));

export async function startServer(...flags) {
  const folder = mkdtempSync(join(tmpdir(), "dtpr-"));
  const database = join(folder, "catalog.db");
  const options = {
    cwd: folder,
    env: { ...process.env, RUST_LOG: "warn" },
    stdio: ["ignore", "ignore", "pipe"],
  };
  const child = spawn(BINARY, ["serve", "--listen", "127.0.0.1:0", "--db", database, ...flags], options);
  const stop = () => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true });
  };
  let firstLink;
  for await (const line of createInterface({ input: child.stderr })) {
    if (line.includes("#key=")) firstLink = line.trim().split(" ").at(-1);
    if (line.startsWith("Listening on "))
      return { url: line.split(" ")[2], folder, database, firstLink, stop };
  }
  throw new Error("The server did not start.");
}

export const text = (value, locale = "en") => [{ locale, value }];

export function disclosure(title = "Door counter") {
  return {
    id: "door-counter",
    title: text(title),
    schema_version: "demo@2026-01-15",
    created_at: "2026-09-01T10:00:00Z",
    elements: [
      {
        element_id: "crowd_management",
        actions: [{ type: "url", label: text(title), target: "javascript:alert(1)" }],
      },
      {
        element_id: "city_department",
        context_type_id: "operator",
        variables: [{ id: "name", value: text(title) }],
      },
    ],
  };
}

export function launchBrowser() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
