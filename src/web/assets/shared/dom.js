// Builds the page from nodes. Strings become text nodes, so catalog text is never parsed as HTML.

import { t } from "./labels.js";

/** @typedef {Node | string | number | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined>} attributes
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) node.setAttribute(name, "");
    else if (value || value === 0 || value === "") node.setAttribute(name, String(value));
  }
  for (const child of children.flat()) {
    if (child || child === 0) node.append(typeof child === "number" ? child.toLocaleString("en") : child);
  }
  return node;
}

/**
 * @param {string} label
 * @param {(button: HTMLButtonElement) => unknown} onClick
 * @param {string} [kind]
 */
export function button(label, onClick, kind) {
  const node = h("button", { type: "button", class: kind }, label);
  node.addEventListener("click", () => onClick(node));
  return node;
}

/**
 * @param {string} id
 * @returns {any}
 */
export function byId(id) {
  return document.getElementById(id);
}

/**
 * An empty state.
 * @param {Child} title
 * @param {...Child} explanation
 */
export function notice(title, ...explanation) {
  return h(
    "div",
    { class: "notice" },
    h("h2", {}, title),
    explanation.map((part) => part && h("p", {}, part)),
  );
}

/**
 * An error state.
 * @param {unknown} error
 * @param {...Child} ways
 */
export function failure(error, ...ways) {
  const { message, cause } = error instanceof Error ? error : new Error(String(error));
  const node = notice(withCode(message), typeof cause === "string" && withCode(cause), ...ways);
  node.classList.add("bad");
  node.setAttribute("role", "alert");
  return node;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return t(`{0} ${noun}${count === 1 ? "" : "s"}`, count);
}

/**
 * @param {string} src
 * @param {number} size
 * @param {"lazy"} [loading]
 */
export function icon(src, size, loading) {
  return h("img", { class: "icon", src, alt: "", width: size, height: size, loading });
}

/**
 * An input whose only visible label is its placeholder.
 * @param {string} label
 * @param {Record<string, string | number | undefined>} attributes
 */
export function placeholderInput(label, attributes) {
  return h("input", { ...attributes, "aria-label": label, placeholder: label });
}

/** @param {string} text */
export function codeBlock(text) {
  return h("pre", { tabindex: 0, dir: "ltr" }, h("code", {}, text));
}

/**
 * A message from the server, with its `ids` set as code.
 * @param {string} message
 */
export function withCode(message) {
  return h(
    "span",
    { dir: "ltr" },
    message.split("`").map((part, at) => (at % 2 ? h("code", {}, part) : part)),
  );
}

/**
 * @param {string} name
 * @param {string | Blob} content
 * @param {string} type
 */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A file chooser. It forgets each choice, or choosing a mended file again would do nothing.
 * @param {Record<string, string | boolean>} attributes
 * @param {(file: File) => unknown} onChoice
 */
export function fileInput(attributes, onChoice) {
  const input = h("input", { type: "file", ...attributes });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    if (file) onChoice(file);
    input.value = "";
  });
  return input;
}
