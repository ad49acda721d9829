// Run from the project's root, so that it covers the pages' scripts too.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  // Prettier does not break long strings and comments.
  { languageOptions: { globals: globals.browser }, rules: { "max-len": ["error", 130] } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
