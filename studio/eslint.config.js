// `make check-eslint` runs this from the root of the repository, so that it reaches tests/studio/.
import js from "@eslint/js";
import typescript from "typescript-eslint";

const MARKUP_SINKS = "/^(dangerouslySetInnerHTML|innerHTML|outerHTML|insertAdjacentHTML)$/";

export default typescript.config(
  { ignores: ["studio/.bundles"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: "error",
      "max-len": ["error", { code: 100, ignoreStrings: true, ignoreTemplateLiterals: true }],
      "no-restricted-syntax": [
        "error",
        {
          selector: `:matches(Identifier, JSXIdentifier)[name=${MARKUP_SINKS}]`,
          message: "Users' text stays text: build elements, not markup.",
        },
      ],
    },
  },
  {
    files: ["studio/src/**/*.ts", "studio/src/**/*.tsx"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
);
