// A rendered disclosure, in a frame where nothing can run.

import { h } from "./dom.js";
import { t } from "./labels.js";

/** @param {string} html */
export function preview(html) {
  const sandbox = "allow-same-origin allow-popups allow-popups-to-escape-sandbox";
  const frame = h("iframe", { title: t("The public page"), sandbox, srcdoc: html });
  frame.addEventListener("load", () => {
    const body = frame.contentDocument?.body;
    if (!body) return;
    for (const link of body.querySelectorAll("a")) link.target = "_blank";
    new ResizeObserver(() =>
      requestAnimationFrame(() => (frame.height = String(body.offsetHeight + 2))),
    ).observe(body);
  });
  return frame;
}
