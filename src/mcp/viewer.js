// Runs inside an MCP host's frame, and shows the page in the tool result that the host hands it.

/** @param {object} message */
function send(message) {
  window.parent.postMessage({ jsonrpc: "2.0", ...message }, "*");
}

/** @param {{content?: {type: string, resource?: {text?: string}}[]}} result */
function show(result) {
  const html = result.content?.find((part) => part.type === "resource")?.resource?.text;
  if (!html) {
    document.body.textContent = "The datachain has errors, so there is no page to show.";
    return;
  }
  const page = new DOMParser().parseFromString(html, "text/html");
  document.documentElement.lang = page.documentElement.lang;
  document.documentElement.dir = page.documentElement.dir;
  document.head.replaceChildren(...page.head.childNodes);
  document.body.replaceChildren(...page.body.childNodes);
}

window.addEventListener("message", ({ source, data }) => {
  if (source !== window.parent) return;
  if (data?.id === "start" && data.result) send({ method: "ui/notifications/initialized" });
  else if (data?.method === "ui/notifications/tool-result") show(data.params ?? {});
  else if (data?.method && data.id !== undefined && data.id !== "start") send({ id: data.id, result: {} });
});

// The frame may not navigate, so the host opens links.
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  send({ id: `link-${event.timeStamp}`, method: "ui/open-link", params: { url: link.href } });
});

new ResizeObserver(() => {
  send({ method: "ui/notifications/size-changed", params: { height: document.body.scrollHeight } });
}).observe(document.body);

send({
  id: "start",
  method: "ui/initialize",
  params: {
    protocolVersion: "2026-01-26",
    appInfo: { name: "dtpr-catalog-viewer", version: "1" },
    appCapabilities: {},
  },
});
