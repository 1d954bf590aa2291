import js from "@eslint/js";
import globals from "globals";

// The scripts of map.html are joined into one file, so they share names: each lists those that it uses and gives.
export default [
  js.configs.recommended,
  {
    languageOptions: { sourceType: "script", globals: { ...globals.browser, L: "readonly", map: "readonly" } },
    rules: { eqeqeq: "error", "no-var": "error", "no-eval": "error", "no-implied-eval": "error", "max-lines": ["error", 200] },
  },
  { files: ["src/radhaz_geo/editor/**"], languageOptions: { sourceType: "module" } },
];
