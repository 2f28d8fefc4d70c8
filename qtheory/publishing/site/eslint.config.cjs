// CommonJS, because only require() finds packages through NODE_PATH, and ours are in a cache.
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  {
    files: ["**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  {
    files: ["**/static/*.js"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: ":matches(AwaitExpression, ForOfStatement[await=true]):not(:function *)",
          message: "WebKit hangs when two modules import one that has a top-level await.",
        },
      ],
    },
  },
  {
    // It has to run in a browser that is too old for the rest.
    files: ["**/watchdog.js"],
    languageOptions: { ecmaVersion: 2015, sourceType: "script" },
  },
];
