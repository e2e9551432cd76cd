import js from "@eslint/js";
import globals from "globals";

// The pages load plain scripts, so that a replay can inline them. Each names what it shares in its first comments.
export default [js.configs.recommended, { languageOptions: { sourceType: "script", globals: globals.browser } }];
