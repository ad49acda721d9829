// A JSON Schema as a short outline, in the manner of a TypeScript type.

/**
 * The schema, then each named schema that it leads to.
 * @param {any} root
 * @param {Record<string, any>} schemas
 */
export function outline(root, schemas) {
  /** @type {Set<string>} */
  const named = new Set();

  /**
   * @param {any} schema
   * @param {string} indent
   * @returns {string}
   */
  function type(schema, indent) {
    if (schema.$ref) {
      const name = schema.$ref.split("/").pop();
      named.add(name);
      return name;
    }
    const each = (/** @type {any[]} */ parts) => parts.map((part) => type(part, indent));
    if (schema.anyOf ?? schema.oneOf) return each(schema.anyOf ?? schema.oneOf).join(" | ");
    if ("const" in schema) return JSON.stringify(schema.const);
    if (schema.enum)
      return schema.enum.map((/** @type {unknown} */ value) => JSON.stringify(value)).join(" | ");
    if (schema.items) return `${type(schema.items, indent)}[]`;
    if (schema.properties) {
      const fields = Object.entries(schema.properties).map(([name, field]) => {
        const note = field.description ? `  // ${field.description.replaceAll("\n", " ")}` : "";
        return `${indent}  ${name}${schema.required?.includes(name) ? "" : "?"}: ${type(field, `${indent}  `)}${note}\n`;
      });
      return `{\n${fields.join("")}${indent}}`;
    }
    if (typeof schema.additionalProperties === "object")
      return `{[key]: ${type(schema.additionalProperties, indent)}}`;
    return [schema.type ?? "any"].flat().join(" | ");
  }

  const parts = [type(root, "")];
  for (const name of named) parts.push(`${name} = ${type(schemas[name], "")}`);
  return parts.join("\n\n");
}
