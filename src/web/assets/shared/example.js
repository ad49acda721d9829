// A disclosure that is valid in any release, to try things with.

import { address, json } from "./api.js";

/**
 * It answers each required category with that category's first element.
 * @param {import("./api.js").Release} release
 * @param {string} lang
 */
export async function exampleDisclosure(release, lang) {
  const text = (/** @type {string} */ value) => [{ locale: lang, value }];
  const placements = release.categories
    .filter((it, at) => it.required || at === 0)
    .map(async (category) => {
      const { elements } = await json(
        address(release.id, "elements", { category_id: category.id, limit: 1, fields: "context" }),
      );
      return elements.map((/** @type {import("./api.js").Item} */ item) => ({
        element_id: item.id,
        context_type_id: (item.context ?? category.element_context)?.values[0].id,
        variables: category.element_variables
          .filter(({ required }) => required)
          .map(({ id, options }) => {
            const option = options?.find((it) => it.applies_to.includes(item.id));
            return { id, value: option ? [option.id] : text("Your own words go here") };
          }),
      }));
    });
  const elements = (await Promise.all(placements)).flat();
  const head = {
    id: "example",
    title: text("An example system"),
    schema_version: release.id,
    created_at: new Date().toISOString(),
  };
  return { ...head, elements };
}
