import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

export default defineConfig(
  { ignores: ["engine"] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ["bench.js"], rules: { "no-undef": "off" } },
  { files: ["page/**"], rules: { "@typescript-eslint/explicit-function-return-type": "error" } },
);
