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

// A simpler form of the server's rules for streets, from the same lists of words.
/** @type {Record<"kinds" | "others" | "endings" | "particles", string[]>} */
const lists = JSON.parse(document.getElementById("street-words")?.textContent ?? "");
const usual = new Map(
  [...lists.kinds, ...lists.others].flatMap((line) => line.split(" ").map((word, _, all) => [word, all[0]])),
);
const ending = new RegExp(`(?<=\\p{L}{3})(${lists.endings.join("|")})(?!\\p{L})`, "gu");

/** Each in its usual form. @param {string} text */
function streetWords(text) {
  const plain = folded(text)
    .replaceAll("ß", "ss")
    .replace(/(?<=\b\d{1,3})(st|nd|rd|th)\b/g, "")
    .replace(ending, " $1");
  const words = (plain.match(/\p{N}+|[\p{L}\p{M}]+/gu) ?? []).map((word) => usual.get(word) ?? word);
  return words.filter((word) => !lists.particles.includes(word));
}

/**
 * Whether some neighbouring words of a name spell this when they are joined.
 * @param {string[]} words
 * @param {string} joined
 */
const hasRun = (words, joined) =>
  words.some((_, start) => {
    let run = "";
    return words.slice(start).some((word) => (run += word) === joined);
  });

const topics = new Map([...form.querySelectorAll("option")].map((it) => [it.value, nameOf(it)]));
const entries = [...document.querySelectorAll("li")].map((node) => {
  /** @type {Record<string, string[]>} */
  const values = JSON.parse(node.dataset.find ?? "{}");
  const titles = values.element_id.map((id) => topics.get(id));
  const words = [
    node.querySelector("h2")?.textContent,
    values.words,
    values.places,
    values.organization,
    titles,
  ];
  const shownPlaces = node.querySelector("[data-of=places] dd");
  const places = values.places.map(streetWords);
  return {
    node,
    values,
    places,
    shownPlaces,
    usualPlaces: shownPlaces?.innerHTML,
    text: folded(words.flat().join(" ")),
  };
});

/**
 * The typed words as a run that some place has, with its house number or else without.
 * @param {string[]} words
 */
function knownStreet(words) {
  const withoutNumber = words
    .join(" ")
    .replace(/^\d+( [a-z]\b)? | \d+( [a-z])?$/, "")
    .split(" ");
  const runs = [words, ...(withoutNumber.length > 1 ? [withoutNumber] : [])].map((some) => some.join(""));
  return runs.find((run) => entries.some(({ places }) => places.some((place) => hasRun(place, run)))) ?? "";
}

function narrow() {
  // Without a last "s", most plurals find their singular too.
  const words = folded(query.value)
    .split(/[\s,]+/)
    .map((word) => word.replace(/(?<=...)s$/, ""));
  const typed = streetWords(query.value);
  const street = knownStreet(typed);
  const found = entries.filter(({ node, values, places, shownPlaces, usualPlaces, text }) => {
    const there = values.places.filter((_, at) => hasRun(places[at], street));
    if (shownPlaces && there.length)
      shownPlaces.textContent = there.slice(0, 3).join("; ") + (there.length < places.length ? "; …" : "");
    else if (shownPlaces) shownPlaces.innerHTML = usualPlaces ?? "";
    node.hidden = true;
    // One word, such as "school", need not mean the street.
    return there.length > 0 || (!(street && typed.length > 1) && words.every((word) => text.includes(word)));
  });
  const passing = (/** @type {HTMLSelectElement[]} */ some) =>
    found.filter(({ values }) => some.every(({ name, value }) => !value || values[name].includes(value)));
  const shown = passing(filters);
  shown.forEach(({ node }) => (node.hidden = false));
  total.textContent = String(shown.length);
  nothing.hidden = shown.length > 0 || !entries.length;
  // A filter's choices are counted without that filter.
  for (const filter of filters) {
    const counts = new Map();
    for (const value of passing(filters.filter((other) => other !== filter)).flatMap(
      ({ values }) => values[filter.name],
    ))
      counts.set(value, (counts.get(value) ?? 0) + 1);
    for (const option of [...filter.options].slice(1))
      option.text = `${nameOf(option)} (${counts.get(option.value) ?? 0})`;
  }
}

form.addEventListener("input", narrow);
form.addEventListener("submit", (event) => event.preventDefault());
// After Back, the browser puts the visitor's choices into the form again.
addEventListener("pageshow", narrow);
form.hidden = false;
