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
    // These show students' text, and standalone.py joins each page's modules into one script.
    files: ["**/grading/scripts/*.js"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Use textContent, or showTypeset for HTML that typesetting.py made.",
        })),
      ],
      "no-restricted-syntax": [
        "error",
        {
          selector: [
            "ImportExpression",
            "ImportDefaultSpecifier",
            "ImportNamespaceSpecifier",
            "ExportDefaultDeclaration",
            "ExportAllDeclaration",
            "ExportSpecifier",
          ].join(),
          message: "Only named imports and exported declarations can be joined into one script.",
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
