// Searches and filters the list of a static site. Without this script the form stays hidden.

const form = /** @type {HTMLFormElement} */ (document.querySelector(".find"));
const query = /** @type {HTMLInputElement} */ (document.getElementById("query"));
const [total, nothing] = ["total", "nothing"].map(
  (id) => /** @type {HTMLElement} */ (document.getElementById(id)),
);
const filters = [...form.querySelectorAll("select")];

/** Without case and accents. @param {string} text */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
/** An option's words without its count. @param {HTMLOptionElement} option */
const nameOf = (option) => option.text.replace(/ \(\d+\)$/, "");

const topics = new Map([...form.querySelectorAll("option")].map((it) => [it.value, nameOf(it)]));
const entries = [...document.querySelectorAll("li")].map((node) => {
  /** @type {Record<string, string[]>} */
  const values = JSON.parse(node.dataset.find ?? "{}");
  const titles = values.element_id.map((id) => topics.get(id));
  const words = [node.querySelector("h2")?.textContent, ...values.words, ...values.organization, ...titles];
  return { node, values, text: folded(words.join(" ")) };
});

function narrow() {
  // Without a last "s", most plurals find their singular too.
  const words = folded(query.value)
    .split(/[\s,]+/)
    .map((word) => word.replace(/(?<=...)s$/, ""));
  const shown = entries.filter(({ node, values, text }) => {
    const passes = filters.every(({ name, value }) => !value || values[name].includes(value));
    node.hidden = !passes || !words.every((word) => text.includes(word));
    return !node.hidden;
  });
  total.textContent = String(shown.length);
  nothing.hidden = shown.length > 0 || !entries.length;
  for (const { name, options } of filters) {
    const counts = new Map();
    for (const value of shown.flatMap(({ values }) => values[name]))
      counts.set(value, (counts.get(value) ?? 0) + 1);
    for (const option of [...options].slice(1))
      option.text = `${nameOf(option)} (${counts.get(option.value) ?? 0})`;
  }
}

form.addEventListener("input", narrow);
form.addEventListener("submit", (event) => event.preventDefault());
// After Back, the browser puts the visitor's choices into the form again.
addEventListener("pageshow", narrow);
form.hidden = false;
